import { createHash } from 'node:crypto';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { dialectOf } from '@nestwright/kit/internal/database';
import type { EntityManager } from 'typeorm';
import { addressKey } from '../stores/sections';
import type { HistoryEntry, Section } from '../stores/settings-store';
import type { SettingsHistoryRow, SettingsSectionRow } from './entities/settings.entities';

const FORMAT_VERSION = 1;
// MySQL's TEXT, which outside strict mode would cut a longer value off without a word.
const MYSQL_MAX_LENGTH = 65_535;

export const hashOf = (text: string | undefined): string =>
  text === undefined ? '' : createHash('sha256').update(JSON.stringify(text)).digest('hex');

/** JSON in ASCII, which no character set of a database can alter. */
function pack(record: Section | HistoryEntry, { connection }: EntityManager): string {
  const isMysql = dialectOf(connection) === 'mysql';
  const data = JSON.stringify({ formatVersion: FORMAT_VERSION, ...record }).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  if (!isMysql || data.length <= MYSQL_MAX_LENGTH) return data;
  throw new NestwrightError(
    'SETTINGS_TOO_LARGE',
    `The values of "${record.settings}", or their history entry, take ${data.length} bytes, and MySQL holds ${MYSQL_MAX_LENGTH}. Nothing was saved. Use a smaller value.`,
  );
}

export function unpack<T>({ data }: { data: string }): T {
  try {
    const { formatVersion, ...record } = JSON.parse(data) as Record<string, unknown>;
    if (formatVersion !== FORMAT_VERSION)
      throw new Error(
        `it has format version ${String(formatVersion)}, and this release reads ${FORMAT_VERSION}`,
      );
    if (typeof record.settings !== 'string' || !(record.values ?? record.changes))
      throw new Error('it is incomplete');
    return record as T;
  } catch (cause) {
    throw new NestwrightError(
      'SETTINGS_STORE_FAILED',
      `A row of the nw_settings tables cannot be read: ${messageOf(cause)}. Repair it, or upgrade @nestwright/settings.`,
      { cause },
    );
  }
}

export function sectionRow(section: Section, manager: EntityManager): SettingsSectionRow {
  return {
    id: hashOf(addressKey(section)),
    scopeHash: hashOf(section.scope),
    data: pack(section, manager),
  };
}

export function historyRow(
  entry: HistoryEntry,
  revision: number,
  manager: EntityManager,
): SettingsHistoryRow {
  const { id, settings, scope } = entry;
  return {
    revision,
    idHash: hashOf(id),
    settingsHash: hashOf(settings),
    scopeHash: hashOf(scope),
    data: pack(entry, manager),
  };
}
