import type { ImportProfile } from '@nestwright/import';
import { EXACT_TEXT_TAG } from '@nestwright/kit/internal';
import { isTableName } from '../box/table-schema';
import { DRAWINGS } from '../import/stage-drawings';
import { suggestTable, type SuggestedTable } from './suggest-table';

function tableName(file: string, taken: string[]): string {
  const stem = file.replace(/(\.(csv|tsv|json|jsonl|ndjson|xlsx))?(\.(gz|zip))?$/i, '');
  const plain = (stem.match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['data']).join('_').toLowerCase();
  const base = isTableName(plain) && plain !== DRAWINGS ? plain : `data_${plain}`;
  let name = base;
  for (let n = 2; taken.includes(name); n++) name = `${base}_${n}`;
  return name;
}

/** Facts that help with editing, as comment lines. */
function notesOn({ recordCount, fields }: ImportProfile): string {
  const lines = fields.map(({ name, source, type, suggestedSplit }) => {
    const hint = suggestedSplit
      ? `; for lists, split: [${JSON.stringify(name + suggestedSplit)}]`
      : '';
    return `   ${name}: ${type}${source === name ? '' : `, from ${JSON.stringify(source)}`}${hint}`;
  });
  return [` ${recordCount.toLocaleString('en')} rows, with the fields`, ...lines].join('\n');
}

/** The text of a first config, with a table for each profiled file. */
export async function writeConfig(
  source: string,
  profiles: Map<string, ImportProfile>,
): Promise<{ text: string; tables: Record<string, SuggestedTable> }> {
  const { Document, visit, YAMLMap } = await import('yaml');
  const map = new YAMLMap();
  const document = new Document(
    { formatVersion: 1, source, tables: map },
    { customTags: (tags) => [EXACT_TEXT_TAG, ...tags] },
  );
  const tables: Record<string, SuggestedTable> = {};
  for (const [file, profile] of profiles) {
    const name = tableName(file, Object.keys(tables));
    tables[name] = suggestTable(name, file, profile);
    const key = Object.assign(document.createNode(name), { commentBefore: notesOn(profile) });
    map.add(document.createPair(key, tables[name]));
  }
  visit(document, { Seq: (_, list) => void (list.flow = true) });
  return { text: document.toString({ flowCollectionPadding: false, lineWidth: 0 }), tables };
}
