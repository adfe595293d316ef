import { isDay, isNumberText, parseBoolean } from '@nestwright/kit/internal';
import type { AdminField, Column } from '../model/admin-field';
import { itemChoices } from '../model/column-types';

/** `'text'`, `('text')` or `'text'::type`. */
const QUOTED = /^\(?'((?:[^']|'')*)'(?:::[\w ]+(?:\[\])?)?\)?$/;
const BARE = /^\(?(-?[\d.]+|true|false)\)?$/i;

/** What a default's SQL says, unless the database must work it out, as with `now()`. */
function literalOf({ default: given }: Column): unknown {
  // TypeORM puts a string between quotes as it is.
  if (typeof given === 'string') return given.replaceAll("''", "'");
  if (typeof given !== 'function') return given;
  const sql = given().trim();
  return QUOTED.exec(sql)?.[1]?.replaceAll("''", "'") ?? BARE.exec(sql)?.[1];
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function listOf(column: Column, literal: unknown): unknown {
  if (Array.isArray(literal)) return literal;
  const choices = itemChoices(column);
  if (!choices || typeof literal !== 'string') return undefined;
  const items = literal.replace(/^\{|\}$/g, '').split(',');
  return choices.filter((choice) => items.includes(String(choice)));
}

/**
 * A column's default as its form shows it, or undefined if that cannot be told. It is only shown:
 * a default is SQL, so a field that is left alone is not sent, and the database fills it in.
 */
export function shownDefault({ column, relation, descriptor }: AdminField): unknown {
  if (!column || relation || column.transformer) return undefined;
  const literal = literalOf(column);
  if (literal == null) return undefined;
  if (/json/.test(String(column.type)))
    return typeof literal === 'string' ? parseJson(literal) : literal;
  if (descriptor.type === 'array') return listOf(column, literal);
  if (typeof literal === 'object') return undefined;

  const text = (literal as string | number | boolean).toString();
  switch (descriptor.type) {
    case 'string':
      return text;
    case 'boolean':
      return parseBoolean(text);
    case 'integer':
    case 'number':
    case 'bigint':
    case 'decimal':
      return isNumberText(text) ? text : undefined;
    case 'date':
      return isDay(text) ? text : undefined;
    default:
      return undefined;
  }
}
