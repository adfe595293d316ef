import { posix } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import { lowerFirstLetter } from '@nestwright/kit/internal';
import type TS from 'typescript';
import type { Files } from '../project/files';
import { importedFrom } from './imports';
import { classesOf, decoratorsOf, objectArgument, textOf, ts, valueOf } from './syntax';

export interface EntityProperty {
  name: string;
  /** As written, such as `string | null`. */
  type: string;
  decorators: Map<string, TS.CallExpression>;
}

/** What an entity's source shows. It is read and not run, since the app need not compile. */
export interface EntitySource {
  file: string;
  className: string;
  properties: EntityProperty[];
  inherits: boolean;
  /** The name of the class that it extends. */
  base?: string;
  /** Whether class-transformer hides all but what it is told to expose. */
  excludesAll: boolean;
  identity?: { field: string; key: string; parents: string[] };
}

export function readEntity(
  files: Files,
  file: string,
  className: string,
): EntitySource | undefined {
  const type = classesOf(files.read(file) ?? '').find(({ name }) => name?.text === className);
  if (!type) return undefined;
  const properties = type.members.filter(ts().isPropertyDeclaration).map((member) => ({
    name: member.name.getText(),
    type: member.type?.getText() ?? '',
    decorators: decoratorsOf(member),
  }));
  const options = objectArgument(decoratorsOf(type).get('RouteIdentity'));
  const field = textOf(valueOf(options, 'field'));
  const key = textOf(valueOf(options, 'key')) ?? `${lowerFirstLetter(className)}Id`;
  const parents = [
    ...(valueOf(options, 'parents')
      ?.getText()
      .match(/[\w$]+/g) ?? []),
  ];
  const identity = field === undefined ? undefined : { field, key, parents };
  const extension = type.heritageClauses?.find(
    ({ token }) => token === ts().SyntaxKind.ExtendsKeyword,
  );
  return {
    file,
    className,
    properties,
    identity,
    inherits: type.heritageClauses !== undefined,
    base: extension?.types[0]?.expression.getText(),
    excludesAll: decoratorsOf(type).has('Exclude'),
  };
}

/** A class that an entity's file declares, or imports by a relative path. */
function classBeside(
  files: Files,
  { file }: EntitySource,
  className: string,
): EntitySource | undefined {
  const from = importedFrom(files.read(file) ?? '', className);
  return readEntity(
    files,
    from ? posix.join(file, '..', from.replace(/(\.[jt]s)?$/, '.ts')) : file,
    className,
  );
}

export function baseOf(files: Files, entity: EntitySource): EntitySource | undefined {
  return entity.base ? classBeside(files, entity, entity.base) : undefined;
}

/** The entity's parents, outermost first, and then itself. */
export function lineage(files: Files, entity: EntitySource, seen: string[] = []): EntitySource[] {
  const parents = (entity.identity?.parents ?? []).flatMap((name) => {
    const { decorators } = entity.properties.find((property) => property.name === name) ?? {};
    const relation = decorators?.get('ManyToOne') ?? decorators?.get('OneToOne');
    const className = /=>\s*([\w$]+)$/.exec(relation?.arguments[0]?.getText() ?? '')?.[1] ?? '';
    const parent = classBeside(files, entity, className);
    if (parent?.identity && !seen.includes(className)) {
      return lineage(files, parent, [...seen, entity.className]);
    }
    throw new NestwrightError(
      'GENERATE_APP_INVALID',
      `Cannot follow the parent ${entity.className}.${name}. It must be a relation to a class ` +
        'with a @RouteIdentity() of its own, imported by a relative path.',
    );
  });
  return [...new Map([...parents, entity].map((one) => [one.className, one])).values()];
}
