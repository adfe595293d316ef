import { readFileSync } from 'node:fs';
import { PixieBackups, PixieService, StorageBox } from '@nestwright/pixie';
import fc from 'fast-check';
import { awkwardSamples, awkwardText, convertedJson } from '#testing';
import { readConfig } from '../src/config/read-config';
import { writeConfig } from '../src/config/write-config';
import { project } from './support/project';

const { texts, values } = awkwardSamples(150);
const documents = texts.map((id, at) => ({ id, text: id, value: values[at % values.length] }));

it('keeps any document in its file, and through a backup', async () => {
  const { app } = await project({});
  const tables = { t: { key: 'id', indexes: ['text'], search: ['text'] } };
  const box = app.get(PixieService).getStorageBox('p', tables);
  const reopened = () => {
    const other = new StorageBox(box.file);
    const found = JSON.stringify(texts.map((id) => other.get(id)));
    other.close();
    return found;
  };
  box.setMany(documents);
  expect(reopened()).toBe(JSON.stringify(documents));
  await app.get(PixieBackups).backup('p');
  for (const id of texts) box.delete(id);
  await app.get(PixieBackups).restore('p');
  expect(reopened()).toBe(JSON.stringify(documents));
});

it('writes a config that names any folder and file, whatever its headers', async () => {
  const { dir, write } = await project({});
  const name = awkwardText().filter((text) => text !== '');
  const property = fc.asyncProperty(name, name, awkwardText(), async (folder, file, header) => {
    const field = { name: 'a', source: header, type: 'string', suggestedSplit: '|' };
    const profile = { dataset: 'd', recordCount: 1, primaryKeyCandidates: [], fields: [field] };
    const { text } = await writeConfig(`/${folder}`, new Map([[file, profile as never]]));
    write('p.yaml', text);
    const { yaml, tables } = await readConfig(`${dir}/p.yaml`, dir);
    expect([yaml.text(['source']), tables[0].file]).toEqual([`/${folder}`, file]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('imports and exports any JSON through the config that pixie:init writes', async () => {
  const rows = texts.map((text, id) => ({
    id,
    text: `x${text}`,
    value: [values[id % values.length]],
  }));
  const { run, dir } = await project({ 'p/t.json': JSON.stringify(rows) });
  await run('init');
  await run('import');
  await run('export', '--format', 'jsonl', '--output', `${dir}/out.jsonl`);
  expect(readFileSync(`${dir}/out.jsonl`, 'utf8').trimEnd().split('\n')).toEqual(
    rows.map(convertedJson),
  );
});
