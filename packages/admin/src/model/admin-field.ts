import type { Type } from '@nestjs/common';
import type { FieldDescriptor, FieldFacts, FieldReader, FieldSettings } from '@nestwright/field';
import { factsOfColumn } from '@nestwright/field/internal';
import { formControlOf, type FormControl, type FormControlFactory } from '@nestwright/ui';
import type { EntityMetadata } from 'typeorm';
import { isTextual } from './column-types';
import { storedDay } from './transformed';

export type Column = EntityMetadata['columns'][number];
export type Relation = EntityMetadata['relations'][number];
type Embedded = EntityMetadata['embeddeds'][number];

/** A field, tied to what TypeORM knows of it. One with no column is computed. */
export interface AdminField {
  /** Its property, or its path in an embedded object: `address.city`. */
  name: string;
  descriptor: FieldDescriptor;
  /** The class that has each property of that path. */
  holders: Type[];
  /** For a relation, its one join column. */
  column?: Column;
  /** Set for a `@VirtualColumn()`, which the database computes. */
  virtualColumn?: Column;
  relation?: Relation;
  /** From `@EditWith()`. */
  control?: FormControl | FormControlFactory;
  /** The embedded object that it is declared through, and whose settings it has. */
  partOf?: AdminField;
  label(locale?: string): string;
  read(record: object): unknown;
}

/** A field that is a relation. */
export type RelationField = AdminField & { relation: Relation };

/** An entity, or an embedded object in one. */
export interface FieldOwner {
  reader: FieldReader;
  type: Type;
  metadata: EntityMetadata;
  parent?: AdminField;
}

/** The class of an entity or an embedded object. One of an `EntitySchema` gets an empty stand-in. */
export function classOf(target: unknown): Type {
  if (typeof target === 'function') return target as Type;
  return Object.defineProperty(class {}, 'name', { value: String(target) });
}

/** What no decorator may tell: an `EntitySchema` has none, and some types have no property type. */
function knownFacts(column?: Column, relation?: Relation): FieldFacts {
  if (relation)
    return isToMany(relation)
      ? { type: 'array' }
      : { type: 'relation', required: !relation.isNullable };
  if (!column) return {};
  return { ...factsOfColumn(column), ...(isTextual(column) && { type: 'string' }) };
}

function fieldOf(owner: FieldOwner, property: string, settings: FieldSettings = {}): AdminField {
  const { reader, type, metadata, parent } = owner;
  const name = parent ? `${parent.name}.${property}` : property;
  const relation = metadata.findRelationWithPropertyPath(name);
  const columns =
    relation?.joinColumns ?? metadata.columns.filter(({ propertyPath }) => propertyPath === name);
  const only = columns.length === 1 && !(relation && isToMany(relation)) ? columns[0] : undefined;
  const column = only?.isVirtualProperty ? undefined : only;
  const descriptor = reader.describe(type, property, {
    ...knownFacts(only, relation),
    ...settings,
  });
  return {
    name,
    descriptor,
    holders: [...(parent?.holders ?? []), type],
    relation,
    column,
    virtualColumn: only?.isVirtualProperty ? only : undefined,
    control: formControlOf(type, property),
    label: (locale) =>
      [parent?.label(locale), descriptor.getLabel(locale)].filter(Boolean).join(' '),
    read(record) {
      // The property of a lazy relation would start a query and give a promise.
      if (relation?.isLazy) return relation.getEntityValue(record) as unknown;
      const holder = parent ? parent.read(record) : record;
      const value = holder ? descriptor.read(holder) : null;
      return column?.transformer && descriptor.type === 'date' ? storedDay(column, value) : value;
    },
  };
}

function ownerOf(owner: FieldOwner, whole: AdminField, embedded: Embedded): FieldOwner {
  return { ...owner, type: classOf(embedded.type), parent: whole };
}

/** The field at a path such as `address.city`. `settings` hold unless its `@Field()` says otherwise. */
export function fieldAt(owner: FieldOwner, path: string, settings?: FieldSettings): AdminField {
  const [property = '', ...rest] = path.split('.');
  if (rest.length === 0) return fieldOf(owner, property, settings);
  const whole = fieldOf(owner, property);
  const embedded = owner.metadata.findEmbeddedWithPropertyPath(whole.name) as Embedded;
  return fieldAt(ownerOf(owner, whole, embedded), rest.join('.'), settings);
}

function expand(owner: FieldOwner, whole: AdminField, embedded: Embedded): AdminField[] {
  const inner = ownerOf(owner, whole, embedded);
  if (owner.reader.getDescriptors(inner.type).length > 0) return declaredFields(inner);
  const { writeOnly } = whole.descriptor;
  const parts = embedded.columns
    .filter(({ relationMetadata, isSelect }) => isSelect && !relationMetadata)
    .map(({ propertyName }) => ({ ...fieldOf(inner, propertyName, { writeOnly }), partOf: whole }));
  return [whole, ...parts];
}

function isToMany({ isOneToMany, isManyToMany }: Relation): boolean {
  return isOneToMany || isManyToMany;
}

export function isCollection(field: AdminField): field is RelationField {
  return field.relation !== undefined && isToMany(field.relation);
}

/**
 * The `@Field()`s of an entity. An embedded object gives its own, or else itself and its columns.
 * `settingsAt` gives what holds for a path unless its `@Field()` says otherwise.
 */
export function declaredFields(
  owner: FieldOwner,
  settingsAt?: (name: string) => FieldSettings | undefined,
): AdminField[] {
  return owner.reader.getDescriptors(owner.type).flatMap(({ name }) => {
    const field = fieldOf(owner, name, settingsAt?.(name));
    const embedded = owner.metadata.findEmbeddedWithPropertyPath(field.name);
    return embedded ? expand(owner, field, embedded) : field;
  });
}
