import { isNamedLikeSecret } from '@nestwright/kit/internal';
import type { Files } from '../project/files';
import { baseOf, type EntityProperty, type EntitySource } from './read-entity';
import { objectArgument, ts, valueOf } from './syntax';

const COLUMN = /^(Primary(Generated)?|CreateDate|UpdateDate|Version)?Column$/;

function isPublicColumn({ name, type, decorators }: EntityProperty): boolean {
  const column = [...decorators].find(([decorator]) => COLUMN.test(decorator))?.[1];
  // An embedded object has columns of its own, which may be hidden.
  if (!column || column.arguments.some(ts().isArrowFunction)) return false;
  const options = objectArgument(column);
  const storedAs = valueOf(options, 'name')?.getText() ?? '';
  const holdsSecret = isNamedLikeSecret(name) || isNamedLikeSecret(storedAs);
  return !(
    valueOf(options, 'select')?.getText() === 'false' ||
    decorators.has('Exclude') ||
    valueOf(objectArgument(decorators.get('Expose')), 'groups') ||
    valueOf(objectArgument(decorators.get('Field')), 'writeOnly')?.getText() === 'true' ||
    decorators.get('EditWith')?.getText().includes('password(') ||
    (holdsSecret && !/^(boolean|Date)\b/.test(type))
  );
}

/** The columns of an entity and its base classes that a public route may return. */
export function publicColumns(files: Files, entity: EntitySource): string[] {
  const properties = new Map<string, boolean>();
  const seen = new Set<string>();
  const collect = (one: EntitySource | undefined): void => {
    if (!one || seen.size === seen.add(`${one.file} ${one.className}`).size) return;
    collect(baseOf(files, one));
    for (const property of one.properties) {
      const isExposed = !one.excludesAll || property.decorators.has('Expose');
      properties.set(property.name, isExposed && isPublicColumn(property));
    }
  };
  collect(entity);
  return [...properties].flatMap(([name, isPublic]) => (isPublic ? name : []));
}
