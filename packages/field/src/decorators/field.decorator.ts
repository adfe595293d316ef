import { markWriteOnly } from '@nestwright/kit/internal';
import { MemberStore, type MemberDecorator } from './member-store';
import type { Widget } from './widget';

/** What `@Field()` takes. */
export interface FieldSettings {
  /** The label's translation key. Default: the field's name. */
  transKey?: string;
  /** A text search looks in it. */
  searchable?: boolean;
  sortable?: boolean;
  /** Default: true for a facet, else false. */
  filterable?: boolean;
  /** Default: inferred from the type if the field is filterable, else none. */
  widget?: Widget;
  /** Its values are listed with counts. */
  facet?: boolean;
  /** Whether a grid shows it at first. Default true. */
  visible?: boolean;
  /** Lower comes first. Default 100. */
  order?: number;
  /** A CSS width, such as `8rem`. */
  width?: string;
  /** The name of a display format, such as `currency`. */
  format?: string;
  /** It can be set, but is never shown, searched or exported. A password control implies it. */
  writeOnly?: boolean;
}

export const declaredFields = new MemberStore<FieldSettings>('Field');

/** Declares a property, getter or method as a field, and says how it is shown and searched. */
export function Field(settings: FieldSettings = {}): MemberDecorator {
  const declare = declaredFields.decorate(settings);
  return (prototype, name) => {
    declare(prototype, name);
    if (settings.writeOnly !== undefined) markWriteOnly(prototype, name, settings.writeOnly);
  };
}
