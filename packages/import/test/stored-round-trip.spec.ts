import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  awkwardJson,
  awkwardSamples,
  awkwardText,
  convertedJson,
  createDatabase,
  describeEachDatabase,
} from '#testing';
import { ImportReader } from '../src';
import { openDatabase } from '../src/load/database/open-database';
import { Checkpoint } from '../src/load/run/checkpoint';
import { converting } from './support/converting';

const suite = converting();

it('keeps any JSON in the JSONL, and gives its profile back from the file', async () => {
  const row = fc.record({
    text: awkwardText().map((text) => `x${text}`),
    value: fc.tuple(awkwardJson()),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1 }),
    awkwardText(),
    async (rows, tag) => {
      const options = { format: 'json', dataset: 'd', tags: [`x${tag}`] };
      const { jsonlPath, profile } = await suite.convert(JSON.stringify(rows), options);
      const text = readFileSync(jsonlPath, 'utf8');
      expect(text).toBe(rows.map((one) => `${convertedJson(one)}\n`).join(''));
      const stored = await suite.app
        .get(ImportReader)
        .profile(join(jsonlPath, '../d.profile.json'));
      expect(JSON.stringify(stored)).toBe(JSON.stringify(profile));
      const again = await suite.convert(text, { format: 'jsonl' });
      expect(readFileSync(again.jsonlPath, 'utf8')).toBe(text);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

describeEachDatabase('checkpoints', (kind) => {
  it('keep the position of each run, whatever its name', async () => {
    const database = await openDatabase((await createDatabase(kind)).url);
    const { texts } = awkwardSamples(20);
    const counts = fc.sample(fc.maxSafeNat(), { seed: 2, numRuns: texts.length });
    const positions = counts.map((read) => ({ formatVersion: 1, read, done: read % 2 === 0 }));
    const checkpoints = () =>
      texts.map((run) => new Checkpoint({ path: ['größe'], label: 't' } as never, run));
    try {
      await database.transaction(async (session) => {
        for (const [at, checkpoint] of checkpoints().entries()) {
          expect(await checkpoint.open(session)).toBeUndefined();
          await checkpoint.save(session, positions[at] as never);
        }
      });
      await database.transaction(async (session) => {
        for (const [at, checkpoint] of checkpoints().entries())
          expect(await checkpoint.open(session)).toEqual(positions[at]);
      });
    } finally {
      await database.close();
    }
  });
});
