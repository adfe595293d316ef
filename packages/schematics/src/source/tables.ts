import { looseName, snakeCase } from '@nestwright/kit/internal';
import type { Files } from '../project/files';
import { classesOf, decoratorsOf, objectArgument, parse, textOf, ts, valueOf } from './syntax';
import type TS from 'typescript';

/** A table that the app's source declares. */
export interface Table {
  name: string;
  /** The entity's class, or the name of its `EntitySchema`. */
  owner: string;
  file: string;
}

function ofClasses(file: string, text: string): Table[] {
  return classesOf(text).flatMap((type) => {
    const decorators = decoratorsOf(type);
    const call = decorators.get('Entity') ?? decorators.get('ViewEntity');
    const owner = type.name?.text;
    if (!call || !owner) return [];
    const given = textOf(call.arguments[0]) ?? textOf(valueOf(objectArgument(call), 'name'));
    return { name: given ?? snakeCase(owner, 'standard'), owner, file };
  });
}

function ofSchemas(file: string, node: TS.Node): Table[] {
  const found: Table[] = [];
  if (ts().isNewExpression(node) && node.expression.getText() === 'EntitySchema') {
    const [options] = node.arguments ?? [];
    const owner = textOf(valueOf(options, 'name')) ?? '';
    const name = textOf(valueOf(options, 'tableName')) ?? snakeCase(owner, 'standard');
    found.push({ name, owner, file });
  }
  node.forEachChild((child) => void found.push(...ofSchemas(file, child)));
  return found;
}

/** The tables that are declared below these folders. */
export function tablesBelow(files: Files, dirs: readonly string[]): Table[] {
  return [...new Set(dirs.flatMap((dir) => files.sourcesBelow(dir)))].flatMap((file) => {
    const text = files.read(file) ?? '';
    if (!/@(View)?Entity\b|\bEntitySchema\b/.test(text)) return [];
    return [...ofClasses(file, text), ...ofSchemas(file, parse(text))];
  });
}

/** A naming strategy or the database may change the case of a name, and its underscores. */
export const isSameName = (a: string, b: string): boolean => looseName(a) === looseName(b);
