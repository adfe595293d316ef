import { Injectable } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import { isWriteOnly } from '@nestwright/kit/internal';
import { splitFacts, type FieldFacts } from '../decorators/field-facts';
import { fieldSettingsOf } from '../decorators/field-settings';
import type { FieldSettings } from '../decorators/field.decorator';
import { overlay, type Class } from '../decorators/member-store';
import { FieldOptions } from '../field.options';
import type { FieldSource } from '../sources/field-source';
import { gatherFacts } from '../sources/gather-facts';
import { FieldDescriptor } from './field.descriptor';

function checked(type: Class): Class {
  if (typeof type === 'function') return type;
  throw new NestwrightError(
    'FIELD_INVALID',
    `FieldReader needs a class, and got a value of the type ${typeof type}. Pass the class, not ` +
      `an instance or a name, and check for a circular import.`,
  );
}

/** Reads the fields of classes. Inject it, or use `new FieldReader()` outside an app. */
@Injectable()
export class FieldReader {
  private readonly sources: FieldSource[];
  private cache = new WeakMap<Class, readonly FieldDescriptor[]>();

  constructor(private readonly options: FieldOptions = new FieldOptions()) {
    this.sources = [...options.sources];
  }

  /** The declared fields, by `order` and then as written, inherited ones first. */
  getDescriptors(type: Class): readonly FieldDescriptor[] {
    let descriptors = this.cache.get(checked(type));
    if (!descriptors) {
      const all = [...fieldSettingsOf(type).keys()].map((name) => this.describe(type, name));
      descriptors = Object.freeze(all.sort((a, b) => a.order - b.order));
      this.cache.set(type, descriptors);
    }
    return descriptors;
  }

  /** One declared field, or undefined. So it is safe to pass a name from a request. */
  getDescriptor(type: Class, name: string): FieldDescriptor | undefined {
    return this.getDescriptors(type).find((descriptor) => descriptor.name === name);
  }

  /**
   * A descriptor for any member, with `@Field()` or without. It is not cached. `defaults` hold where
   * the class says nothing.
   */
  describe(type: Class, name: string, defaults: FieldSettings & FieldFacts = {}): FieldDescriptor {
    const declared = fieldSettingsOf(checked(type)).get(name);
    const implied = overlay(defaults, { writeOnly: isWriteOnly(type, name) || undefined });
    const [givenFacts, givenSettings] = splitFacts(implied);
    const settings = overlay(givenSettings, declared);
    const facts = gatherFacts(type, name, this.sources, givenFacts);
    return new FieldDescriptor(name, facts, settings, this.options.translator);
  }

  /** Adds a source after all others, as a module does for a column type of its own. */
  addSource(source: FieldSource): void {
    this.sources.push(source);
    this.cache = new WeakMap();
  }
}
