import { NestwrightError } from '@nestwright/kit';
import { planColumns, type PlannedColumn } from '../load/table/plan-columns';
import type { ImportProfile } from '../profile/profile.types';
import { unusedCandidates } from '../profile/suggest-key';
import type { GeneratedEntity, GenerateEntityOptions } from './generate.types';
import { classNameOf, fileNameOf, propertyNames } from './identifiers';
import * as parts from './property-parts';
import { comment, decoratorLines, importLines, literal, type Decorator } from './source-text';

const TRANSFORMER = `/** Drivers give a bigint as text, but these values fit a number. */
const ${parts.AS_NUMBER} = {
  to: (value: unknown): unknown => value,
  from: (value: unknown) => (value === null ? null : Number(value)),
};
`;

function importsOf(decorators: readonly Decorator[], className: string): string[] {
  const modules = [...new Set(decorators.map(({ from }) => from))].sort();
  return modules.flatMap((from) => {
    const names = new Set(decorators.filter((used) => used.from === from).map(({ name }) => name));
    const imported = [...names]
      .sort()
      .map((name) => (name === className ? `${name} as ${name}Decorator` : name));
    return importLines(imported, from);
  });
}

function keyWarnings(key: readonly PlannedColumn[], profile: ImportProfile): string[] {
  const [{ field } = {}, ...more] = key;
  if (!field) {
    const candidates = unusedCandidates(profile, 'name it with --pk');
    const reason = candidates ? 'No field is named as the key' : 'No field can be the key';
    return [
      `${reason}, so it is a generated id. Loading a file twice will add its rows twice.`,
      ...(candidates ? [candidates] : []),
    ];
  }
  const repeats =
    more.length === 0 && field.distinctExact && field.distinct < profile.recordCount - field.nulls;
  return [
    ...key.flatMap(({ name, field }) =>
      field?.nulls ? `The key ${name} is empty in ${field.nulls} rows, which will not load.` : [],
    ),
    ...(repeats
      ? [`The key ${field.name} repeats, and of the rows that share one only the last will stay.`]
      : []),
  ];
}

/** A TypeORM entity for the rows that a profile describes. It reads and writes no file. */
export function generateEntity(
  profile: ImportProfile,
  options: GenerateEntityOptions,
): GeneratedEntity {
  const { database = 'sqlite', imports = {} } = options;
  const invalid = (message: string): Error =>
    new NestwrightError('IMPORT_OPTIONS_INVALID', message);
  if (!['sqlite', 'postgres', 'mysql'].includes(database)) {
    throw invalid(`database must be sqlite, postgres or mysql (got "${database}").`);
  }
  if (profile.fields.length === 0)
    throw invalid(`${profile.dataset} has no fields to make an entity of.`);
  const className = classNameOf(options.name);
  const columns = planColumns(profile, database, className, options.pk);
  const properties = propertyNames(columns.map(({ name }) => name));
  const key = properties.filter((_, at) => columns[at]?.primary);

  const used: Decorator[] = [];
  const decorate = (decorators: Decorator[], indent: string): string[] =>
    decorators.flatMap((decorator) => {
      used.push(decorator);
      const name = decorator.name === className ? `${className}Decorator` : decorator.name;
      return decoratorLines({ ...decorator, name }, indent);
    });
  const members = columns.map((column, at) => {
    const property = properties[at] ?? '';
    const decorators = [
      ...(imports.field ? [parts.fieldDecorator(column, imports.field)] : []),
      parts.columnDecorator(column, property, database),
      ...parts.ruleDecorators(column),
    ];
    return [
      comment(
        column.field ? parts.statistics(column.field, property) : 'Numbered by the database',
        '  ',
      ),
      ...decorate(decorators, '  '),
      `  ${property}!: ${parts.typescriptType(column)};`,
    ].join('\n');
  });
  const onClass: Decorator[] = [{ from: 'typeorm', name: 'Entity' }];
  if (imports.routeIdentity && key.length === 1) {
    onClass.push({
      from: imports.routeIdentity,
      name: 'RouteIdentity',
      argument: { field: literal(key.join()) },
    });
  }
  const declaration = [
    comment(
      `The statistics are those of ${profile.dataset} (rows: ${profile.recordCount.toLocaleString('en')}).`,
      '',
    ),
    ...decorate(onClass, ''),
    `export class ${className} {`,
    members.join('\n\n'),
    '}',
  ];
  const transformer = columns.some(parts.needsAsNumber) ? [TRANSFORMER] : [];
  const source = [...importsOf(used, className), '', ...transformer, ...declaration, ''].join('\n');
  const warnings = keyWarnings(
    columns.filter(({ primary }) => primary),
    profile,
  );
  return { className, fileName: fileNameOf(className), source, key, warnings };
}
