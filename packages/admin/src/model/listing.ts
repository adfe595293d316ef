import type { Type } from '@nestjs/common';
import type { EntityDescriptor, EntityMetaOptions, FieldSettings } from '@nestwright/field';
import { declaredEntities, overlay } from '@nestwright/field/internal';
import { NestwrightError } from '@nestwright/kit';
import type { EntitySchema } from 'typeorm';

/** An entity as TypeORM takes it. */
export type EntityType = Type | EntitySchema;

/** An entry of the option `entities` that says what `@EntityMeta()` and `@Field()` would. */
export interface AdminEntity extends EntityMetaOptions {
  entity: EntityType;
  /**
   * A list names the only fields. An object changes the settings of some, adds a secret one, or
   * leaves one out with `false`. A field in an embedded object is named by its path.
   */
  fields?: readonly string[] | Readonly<Record<string, FieldSettings | false>>;
}

const META_KEYS = ['icon', 'iconClass', 'order', 'group', 'label', 'description', 'adminBrowsable'];

// TypeORM's own test, which holds across copies of the package.
const isEntityType = (value: unknown): value is EntityType =>
  typeof value === 'function' ||
  (value as Record<string, unknown> | null)?.['@instanceof'] === Symbol.for('EntitySchema');

export const nameOf = (entity: EntityType): string =>
  typeof entity === 'function' ? entity.name : entity.options.name;

export const invalidEntity = (message: string): NestwrightError =>
  new NestwrightError('ADMIN_ENTITY_INVALID', message);

/** An entry of the option `entities` in its long form. */
export function listingOf(entry: EntityType | AdminEntity, index: number): AdminEntity {
  if (isEntityType(entry)) return { entity: entry };
  if (!isEntityType((entry as AdminEntity | undefined)?.entity)) {
    throw invalidEntity(
      `entities[${index}] is no class, EntitySchema or { entity }. Check for a circular import.`,
    );
  }
  const unknown = Object.keys(entry).find(
    (key) => !['entity', 'fields', ...META_KEYS].includes(key),
  );
  if (!unknown) return entry;
  throw invalidEntity(
    `The entry of ${nameOf(entry.entity)} has the unknown key "${unknown}". Use fields, ${META_KEYS.join(', ')}.`,
  );
}

/** `UserEntity` gives `User`. */
export const withoutSuffix = (name: string): string => name.replace(/(?<=.)Entity$/, '');

/** How a listed entity appears in the menu. What its `@EntityMeta()` says wins. */
export function metaOf(listing: AdminEntity, type: Type): EntityDescriptor {
  const { name } = type;
  const label = withoutSuffix(name);
  const defaults = { type, name, label, group: 'General', order: 100, adminBrowsable: true };
  const given = Object.entries(listing).filter(([key]) => META_KEYS.includes(key));
  return overlay(
    overlay<EntityDescriptor>(defaults, Object.fromEntries(given)),
    declaredEntities.get(type),
  );
}
