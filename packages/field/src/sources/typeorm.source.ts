import type { EntityMetadata } from 'typeorm';
import type { FieldFacts, FieldType } from '../decorators/field-facts';
import { lineageOf } from '../decorators/member-store';
import { enumLabels, enumValues, typeOfValues } from './enum-values';
import type { FieldSource } from './field-source';
import { reflectedType } from './reflection.source';
import { typeOrmStorage } from './typeorm-storage';

type Column = NonNullable<ReturnType<typeof typeOrmStorage>>['columns'][number];

const COLUMN_TYPES: [RegExp, FieldType][] = [
  [/^(bigint|int8|int64|unsigned big int)$/, 'bigint'],
  [/^((tiny|small|medium)?int(eger|[24])?|year)$/, 'integer'],
  [/^(dec|decimal|numeric|fixed)$/, 'decimal'],
  [/^(real|float[48]?|double( precision)?)$/, 'number'],
  [/^bool(ean)?$/, 'boolean'],
  [/^date$/, 'date'],
  [/^(datetime|timestamp)/, 'datetime'],
  [/^(simple-array|set)$/, 'array'],
  [/char|text$|^(uuid|string|time|timetz)$/, 'string'],
];

function columnType({ mode, options }: Column): FieldType | undefined {
  const { type, array } = options;
  if (array) return 'array';
  if (mode.endsWith('Date')) return type === 'date' ? 'date' : 'datetime';
  // TypeORM stores a plain `number` as an integer.
  if (type === Number) return 'integer';
  if (typeof type !== 'string') return reflectedType(type);
  return COLUMN_TYPES.find(([pattern]) => pattern.test(type))?.[1];
}

function columnFacts(column: Column, known: FieldFacts, generated: boolean): FieldFacts {
  const { nullable, insert, asExpression, transformer, length, unsigned, comment } = column.options;
  const filledIn =
    generated || column.mode !== 'regular' || insert === false || asExpression !== undefined;
  const facts: FieldFacts = {
    description: comment,
    required: !nullable && !filledIn && column.options.default === undefined,
  };
  // The column describes the stored value, and a transformer makes the property something else.
  const isDay = known.type === 'datetime' && column.options.type === 'date';
  if (transformer && known.type && !isDay) return facts;
  if (/^(simple-)?jsonb?$/.test(String(column.options.type))) {
    return { ...facts, type: known.type ?? 'object' };
  }

  const values = column.options.enum && enumValues(column.options.enum);
  const stored = columnType(column);
  const type = values && stored !== 'array' ? typeOfValues(values) : stored;
  return {
    ...facts,
    type,
    enum: type === 'array' ? undefined : values,
    enumLabels: column.options.enum && enumLabels(column.options.enum),
    maxLength: type === 'string' && Number(length) > 0 ? Number(length) : undefined,
    minimum: unsigned ? 0 : undefined,
  };
}

/** The facts of a column that TypeORM has built, which is all there is of an `EntitySchema`. */
export function factsOfColumn(column: EntityMetadata['columns'][number]): FieldFacts {
  const { type, length, unsigned, comment, asExpression, isNullable: nullable } = column;
  const isFilledIn = column.isCreateDate || column.isUpdateDate || column.isVersion;
  const options = {
    type,
    length,
    unsigned,
    comment,
    asExpression,
    nullable,
    array: column.isArray,
    insert: column.isInsert,
    enum: column.enum,
    default: column.default as unknown,
  };
  const facts = columnFacts(
    { mode: 'regular', options } as Column,
    {},
    column.isGenerated || isFilledIn,
  );
  // The column describes the stored value, and a transformer makes the property something else.
  return column.transformer ? { required: facts.required } : facts;
}

/** Columns and relations, as their decorators declare them. */
export const typeOrmSource: FieldSource = (type, name, known) => {
  const storage = typeOrmStorage();
  if (!storage) return undefined;
  const lineage = lineageOf(type);
  const isIt = ({ propertyName }: { propertyName: string }): boolean => propertyName === name;

  const relation = storage.filterRelations(lineage).find(isIt);
  if (relation) {
    return relation.relationType.endsWith('-many')
      ? { type: 'array' }
      : { type: 'relation', required: relation.options.nullable === false };
  }
  const column = storage.filterColumns(lineage).find(isIt);
  return column && columnFacts(column, known, !!storage.findGenerated(lineage, name));
};
