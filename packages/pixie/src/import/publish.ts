import { NestwrightError } from '@nestwright/kit';
import type { PixieDocument, TableSchema } from '../box/box.types';
import { readKey } from '../box/keys';
import { MultilingualStorageBox } from '../box/multilingual-storage-box';
import { openFile } from '../box/open-file';
import { own } from '../box/records';
import { quoteName } from '../box/sql';
import { StorageBox } from '../box/storage-box';
import type { Stage, StagedRow } from './stage';
import { DRAWINGS, drawingsSchema, holdsDrawings } from './stage-drawings';

/** An import is too much work to give up after the usual few seconds. */
export const WRITE_TIMEOUT_MS = 60_000;
const PARTS = ['search', 'label', 'translatable', 'relations', 'workflow'] as const;

export const translationsOf = (table: string): string => `${table}_translations`;

export interface Publication {
  tables: { name: string; schema: TableSchema; fields: Record<string, string> }[];
  locale: string;
  hasDrawings: boolean;
  reset: boolean;
}

/** The config's schema, with what code has added to the stored one: running queries rely on that. */
function nextSchema(
  given: TableSchema,
  stored: TableSchema | undefined,
  found: { fields: Record<string, string>; locale: string },
): TableSchema {
  const parts: string[] = PARTS.filter((part) => Object.keys(given[part] ?? {}).length > 0);
  const imported = { ...found, indexes: Object.keys(given.indexes), parts };
  if (!stored) return { ...given, imported };
  const columns = [given.key, ...imported.indexes].map((field) => field.toLowerCase());
  const indexes = Object.entries(stored.indexes).filter(
    ([field]) =>
      !stored.imported?.indexes.includes(field) && !columns.includes(field.toLowerCase()),
  );
  const others = PARTS.filter(
    (part) => !parts.includes(part) && !stored.imported?.parts.includes(part),
  );
  return {
    ...given,
    ...Object.fromEntries(others.map((part) => [part, stored[part]])),
    indexes: { ...given.indexes, ...Object.fromEntries(indexes) },
    imported,
  };
}

/** A row whose source has not changed keeps its state, and whatever handlers have added. */
function keepUnchanged({ catalog }: StorageBox, stage: Stage, name: string, key: string): void {
  const select = catalog.db.prepare<[string], StagedRow>(`
    SELECT s.key, s.hash, t._document AS json FROM _pixie_sources AS s
    JOIN ${quoteName(name)} AS t ON t.${quoteName(key)} = s.key WHERE s.name = ?`);
  for (const row of select.safeIntegers().iterate(name)) stage.keep(name, row);
}

function replaceTable(
  { catalog }: StorageBox,
  stage: Stage,
  name: string,
  schema: TableSchema,
): void {
  const { db } = catalog;
  db.prepare('DELETE FROM _pixie_sources WHERE name = ?').run(name);
  catalog.replace(name, schema, () => {
    const insert = db.prepare(`INSERT INTO ${quoteName(name)} VALUES (NULL, ?, ?)`);
    const note = db.prepare('INSERT INTO _pixie_sources VALUES (?, ?, ?)');
    const forget = db.prepare('DELETE FROM _pixie_failures WHERE name = ? AND key = ?');
    for (const { key, json, hash, kept } of stage.rows(name)) {
      insert.run(key, json);
      if (hash) note.run(name, key, hash);
      if (hash && !kept) forget.run(name, key);
    }
  });
  db.prepare(
    'DELETE FROM _pixie_failures WHERE name = @name AND key NOT IN (SELECT key FROM _pixie_sources WHERE name = @name)',
  ).run({ name });
}

/** Stores the source's text under its locale. The other locales stay. */
function seedTranslations(
  box: StorageBox,
  stage: Stage,
  name: string,
  fields: string[],
  locale: string,
): void {
  const texts = new MultilingualStorageBox<unknown>(box, { table: translationsOf(name) });
  for (const { key, json } of stage.rows(name)) {
    const document = JSON.parse(json) as PixieDocument;
    const values = fields.map((field) => [field, own(document, field) ?? null] as const);
    texts.set(readKey(key), locale, Object.fromEntries(values));
  }
}

/** Puts the staged tables in place in one transaction, so readers see all of the old or all of the new. */
export function publish(
  file: string,
  stage: Stage,
  { tables, locale, hasDrawings, reset }: Publication,
): void {
  openFile(file, { create: true, timeout: WRITE_TIMEOUT_MS }).close();
  const box = new StorageBox(file, {}, { timeout: WRITE_TIMEOUT_MS });
  try {
    box.transaction(() => {
      for (const { name, schema, fields } of tables) {
        const stored = box.catalog.find(name);
        if (stored && !reset) keepUnchanged(box, stage, name, stored.key);
        const next = nextSchema(schema, stored, { fields, locale });
        replaceTable(box, stage, name, next);
        if (next.translatable.length > 0)
          seedTranslations(box, stage, name, next.translatable, locale);
      }
      const drawings = box.catalog.find(DRAWINGS);
      if (hasDrawings && drawings && !holdsDrawings(drawings)) {
        const message = `A sheet has pictures, but the name ${DRAWINGS} is taken. Rename that table.`;
        throw new NestwrightError('PIXIE_SCHEMA_INVALID', message);
      }
      if (hasDrawings || holdsDrawings(drawings))
        replaceTable(box, stage, DRAWINGS, drawingsSchema);
    });
  } finally {
    box.close();
  }
}
