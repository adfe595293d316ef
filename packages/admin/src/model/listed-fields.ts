import type { FieldDescriptor, FieldSettings } from '@nestwright/field';
import { listProblems } from '@nestwright/kit';
import { isNamedLikePassword, isNamedLikeSecret } from '@nestwright/kit/internal';
import type { EntityMetadata } from 'typeorm';
import {
  fieldAt,
  type AdminField,
  type Column,
  type FieldOwner,
  type Relation,
} from './admin-field';
import { isBinary } from './column-types';
import { invalidEntity, type AdminEntity } from './listing';
import { isExcluded } from './serialization';

/** More columns than this start hidden, so that a grid fits its page. */
const VISIBLE_FIELDS = 8;
const SETTINGS = [
  'transKey',
  'searchable',
  'sortable',
  'filterable',
  'widget',
  'facet',
  'visible',
  'order',
  'width',
  'format',
  'writeOnly',
];

export interface ListedFields {
  fields: AdminField[];
  /** The paths that were left out because they may hold a secret. */
  secrets: string[];
}

/** The paths of an entity's columns and relations. */
function pathsOf({ columns, relations }: EntityMetadata): string[] {
  const own = columns.filter((one) => !one.isVirtual && !one.isDiscriminator && !one.isDeleteDate);
  return [...new Set([...own, ...relations].map(({ propertyPath }) => propertyPath))];
}

const isWithin = (path: string, name: string): boolean =>
  path === name || path.startsWith(`${name}.`);

function maybeSecret(field: AdminField): boolean {
  const { name, descriptor, column } = field;
  if (column?.isSelect === false || isExcluded(field)) return true;
  // `passwordChangedAt` and `hasToken` give nothing away.
  if (['boolean', 'date', 'datetime'].includes(descriptor.type)) return false;
  return isNamedLikeSecret(name) || isNamedLikeSecret(column?.databaseName ?? '');
}

function relationSettings(relation: Relation): FieldSettings {
  return { sortable: relation.isWithJoinColumn, facet: relation.isManyToOne };
}

function columnSettings({ type, enum: choices }: FieldDescriptor, column?: Column): FieldSettings {
  const isLong =
    /^(medium|long)?text$/.test(String(column?.type)) || type === 'object' || type === 'array';
  // What a transformer stores, such as a cipher, may not be what people look for.
  const isPlain = !column?.transformer;
  const isKey = column?.isPrimary === true || column?.relationMetadata !== undefined;
  return {
    searchable: isPlain && type === 'string' && !choices && column?.type !== 'uuid',
    sortable: true,
    filterable: isPlain && !isLong && !isKey,
    facet: isPlain && (type === 'boolean' || (choices !== undefined && type !== 'array')),
    visible:
      (!isLong || /name|title|label/i.test(String(column?.propertyName))) &&
      !column?.relationMetadata,
  };
}

function givenSettings({ fields = {} }: AdminEntity): Map<string, FieldSettings | false> {
  if (Array.isArray(fields)) return new Map(fields.map((name: string) => [name, {}]));
  return new Map(Object.entries(fields as Record<string, FieldSettings | false>));
}

function assertKnown(
  owner: FieldOwner,
  given: Map<string, FieldSettings | false>,
  paths: string[],
): void {
  const { name: entity } = owner.type;
  const problems = [...given].flatMap(([name, settings]) => {
    const isKnown =
      paths.some((path) => isWithin(path, name)) ||
      name in owner.type.prototype ||
      owner.metadata.columns.some(({ propertyPath }) => propertyPath === name);
    if (!isKnown) return `${entity} has no field "${name}". It has ${paths.join(', ')}.`;
    const unknown = Object.keys(settings).find((key) => !SETTINGS.includes(key));
    return unknown
      ? `${entity}.${name} has the unknown setting "${unknown}". Use ${SETTINGS.join(', ')}.`
      : [];
  });
  if (problems.length > 0) throw invalidEntity(listProblems(problems));
}

/**
 * The fields of an entity in the option `entities`, besides those that it declares with `@Field()`.
 * `hasPages` tells whether the admin shows another entity.
 */
export function listedFields(
  owner: FieldOwner,
  listing: AdminEntity,
  declared: readonly AdminField[],
  hasPages: (metadata: EntityMetadata) => boolean,
): ListedFields {
  const [all, given] = [pathsOf(owner.metadata), givenSettings(listing)];
  assertKnown(owner, given, all);
  // A class that has chosen its fields shows no others unasked.
  const takesAll = declared.length === 0 && !Array.isArray(listing.fields);
  const named = [...given.keys()].flatMap((name) => {
    const within = all.filter((path) => isWithin(path, name));
    return within.length > 0 ? within : name;
  });
  const result: ListedFields = { fields: [], secrets: [] };
  let visibleCount = 0;

  for (const path of new Set(takesAll ? [...all, ...named] : named)) {
    const settings = given.get(path) ?? [...given].find(([name]) => isWithin(path, name))?.[1];
    if (settings === false || declared.some(({ name }) => isWithin(path, name))) continue;
    const plain = fieldAt(owner, path);
    const { descriptor, column, relation, virtualColumn } = plain;
    if (!given.has(path) && !descriptor.writeOnly && maybeSecret(plain)) {
      result.secrets.push(path);
      continue;
    }
    const isOthersData =
      relation && !relation.isOwning && !hasPages(relation.inverseEntityMetadata);
    if (!settings && (isOthersData || (column && isBinary(column)))) continue;

    const defaults = relation
      ? relationSettings(relation)
      : columnSettings(descriptor, column ?? virtualColumn);
    const takesRoom =
      defaults.visible !== false && !relation?.isOneToMany && !relation?.isManyToMany;
    const visible = !takesAll || (takesRoom && ++visibleCount <= VISIBLE_FIELDS);
    const writeOnly = (descriptor.type === 'string' && isNamedLikePassword(path)) || undefined;
    result.fields.push(fieldAt(owner, path, { ...defaults, visible, writeOnly, ...settings }));
  }
  return result;
}

/** For an entity that only appears as a link: the column that names its records, if it has one. */
export function namingFields(owner: FieldOwner): AdminField[] {
  const paths = pathsOf(owner.metadata);
  const path = ['name', 'title', 'label', 'username', 'slug', 'code'].find((one) =>
    paths.includes(one),
  );
  const field = path === undefined ? undefined : fieldAt(owner, path, { searchable: true });
  return field?.column && !field.relation && !maybeSecret(field) ? [field] : [];
}
