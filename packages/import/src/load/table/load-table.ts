import { createHash } from 'node:crypto';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { looseName } from '@nestwright/kit/internal';
import type { ImportProfile } from '../../profile/profile.types';
import { unusedCandidates } from '../../profile/suggest-key';
import { quote, type Database } from '../database/database';
import type { TableLoadOptions, TableLoadResult } from '../load.types';
import { columnNames } from '../map/column-names';

import { loadRows } from '../run/load-rows';
import { kindOf, type Target, type TargetColumn } from '../target';
import type { ProfiledInput } from './converted-input';
import { planColumns } from './plan-columns';
import { createTableSql, describeTable, plannedSchema, type TableSchema } from './table-schema';

export function tableName(dataset: string, given?: string): string {
  const [name = ''] =
    given === undefined ? columnNames([dataset.replace(/[^\p{L}\p{N}_]+/gu, '_')]) : [given];
  if (/^[^\0?]+$/.test(name) && Buffer.byteLength(name) < 64) return name;
  throw new NestwrightError(
    'IMPORT_OPTIONS_INVALID',
    `The table's name must have 1 to 63 bytes and no question mark (got "${name}").`,
  );
}

/** Says which field fills each column of a table that is there already. */
function withFields(schema: TableSchema, { fields }: ImportProfile): TableSchema {
  const names = columnNames(fields.map(({ name }) => name));
  const left = new Map(fields.map((field, at) => [field, names[at] ?? '']));
  for (const spell of [(name: string) => name, looseName]) {
    for (const column of schema.columns.filter(({ field }) => field === undefined)) {
      const [found] = [...left].find(([, name]) => spell(name) === spell(column.name)) ?? [];
      column.field = found?.name;
      if (found) left.delete(found);
    }
  }
  return schema;
}

function targetColumn(
  column: TableSchema['columns'][number],
  { fields }: ImportProfile,
): TargetColumn {
  const { name, nullable, primary, hasDefault, generated, field } = column;
  const [, size, scale = 0] = /\((\d+)(?:,\s*(\d+))?\)/.exec(column.type) ?? [];
  const type = column.type.replace(/\(.*\)| unsigned| zerofill/g, '');
  const kind = type.endsWith('[]') ? 'other' : kindOf(type);
  const holdsJson = fields.some((other) => other.name === field && other.type === 'json');
  return {
    name,
    property: name,
    aliases: field === undefined ? [] : [field, name],
    type,
    kind: kind === 'text' && holdsJson ? 'json' : kind,
    nullable,
    hasDefault,
    serial: generated,
    updatable: !primary,
    length: size && kind === 'text' ? Number(size) : undefined,
    scale: size ? Number(scale) : undefined,
    ...(type.endsWith('[]') && { prepare: (value) => value }),
  };
}

function tableTarget(
  database: Database,
  table: string,
  schema: TableSchema,
  profile: ImportProfile,
): Target {
  const columns = schema.columns.map((column) => targetColumn(column, profile));
  const keys = schema.keys.map((names) => columns.filter(({ name }) => names.includes(name)));
  return {
    label: table,
    database,
    path: [table],
    columns,
    keys: keys.filter((key) => key.length > 0),
  };
}

/** Fills a table, which is first created from the profile if it is not there. */
export async function loadTable(
  database: Database,
  input: ProfiledInput,
  options: TableLoadOptions,
  outputDir: string,
): Promise<TableLoadResult> {
  const { kind } = database;
  const { profile } = input;
  const table = tableName(input.dataset, options.table);
  const run = (sql: string): Promise<unknown> =>
    database.transaction((session) => session.query(sql));
  // Creating a table commits on MySQL, so it is filled under another name.
  const staged = `nw_load_${createHash('sha256').update(table).digest('hex').slice(0, 16)}`;
  let staging = false;
  try {
    const existing = await database.transaction((session) => describeTable(session, table));
    const plan = existing ? [] : planColumns(profile, kind, table, options.pk);
    const schema = existing ? withFields(existing, profile) : plannedSchema(plan);
    const target = tableTarget(database, table, schema, profile);
    if (!existing && kind !== 'mysql') {
      target.begin = async (session) =>
        void (await session.query(createTableSql(kind, table, plan)));
    } else if (!existing) {
      if (!options.resume) {
        // The lock ends with the connection, so a table found under it is a killed run's.
        await run(`DO GET_LOCK(concat('${staged}', md5(DATABASE())), 31536000)`);
        await run(`DROP TABLE IF EXISTS ${staged}`);
        [staging, target.path] = [true, [staged]];
      }
      await run(createTableSql(kind, staging ? staged : table, plan));
    }
    const pk = existing ? options.pk : undefined;
    // The types of a table that is there lead, and the copy may have made 1.5 of the code 1.50.
    const original = existing && (await input.original?.());
    target.typed = !original;
    const decimal = original && options.decimal;
    const result = await loadRows(
      original ?? input,
      target,
      { ...options, pk, decimal },
      outputDir,
    );
    if (staging && !options.dryRun) await run(`RENAME TABLE ${staged} TO ${quote(kind, table)}`);
    const columns = schema.columns.map(({ name, type, nullable, primary, generated, field }) => ({
      name,
      type,
      nullable,
      primary,
      generated,
      field,
    }));
    if (plan.some(({ field }) => !field)) {
      const candidates = unusedCandidates(profile, 'load into a new table with --pk');
      if (candidates) result.warnings.push(candidates);
    }
    const droppedCount = input.faults ? profile.droppedCount : 0;
    return { table, created: !existing, columns, ...result, droppedCount, profile };
  } catch (cause) {
    if (cause instanceof NestwrightError) throw cause;
    const message = `Could not load ${input.file} into ${table}: ${messageOf(cause)}`;
    throw new NestwrightError('IMPORT_LOAD_FAILED', message, { cause });
  } finally {
    if (staging) await run(`DROP TABLE IF EXISTS ${staged}`).catch(() => undefined);
  }
}
