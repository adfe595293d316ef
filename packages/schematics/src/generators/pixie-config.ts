import { posix } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import { EXACT_TEXT_TAG } from '@nestwright/kit/internal';
import { parseDocument } from 'yaml';
import type { App } from '../project/app';

export interface Workflow {
  field?: string;
  states: string[];
  transitions: Record<string, { from: string | string[]; to: string }>;
}

interface Config {
  tables?: Record<string, { workflow?: Partial<Workflow> } | undefined>;
}

const FIRST: Workflow = {
  states: ['new', 'processed'],
  transitions: { process: { from: 'new', to: 'processed' } },
};

/** A table's workflow in the config `base`.yaml. A table that has none gets a first one. */
export function workflowOf(
  app: App,
  base: string,
  wanted?: string,
): { table: string; workflow: Workflow } {
  const pixie = posix.basename(base);
  const file = [`${base}.yaml`, `${base}.yml`].find((one) => app.files.read(one) !== undefined);
  if (!file) {
    const table = wanted ?? pixie;
    app.notes.push(
      `There is no ${base}.yaml yet. Write it with pixie:init, and give its table ${table} this:`,
      '  workflow: { states: [new, processed], transitions: { process: { from: new, to: processed } } }',
    );
    return { table, workflow: FIRST };
  }

  const invalid = (problem: string): Error =>
    new NestwrightError('GENERATE_APP_INVALID', `${file} ${problem}`);
  // Every scalar stays the text that it is.
  const document = parseDocument(app.files.readExactly(file) ?? '', {
    schema: 'failsafe',
    customTags: (tags) => [EXACT_TEXT_TAG, ...tags],
  });
  if (document.errors[0]) throw invalid(`is not valid YAML: ${document.errors[0].message}`);
  const tables = (document.toJS() as Config | null)?.tables ?? {};
  const names = Object.keys(tables);
  if (names.length === 0) throw invalid('has no tables. Write it with pixie:init.');
  const table = wanted ?? (names.length === 1 ? names[0] : undefined);
  if (table === undefined || !names.includes(table)) {
    throw invalid(`has the tables ${names.join(', ')}. Name one, as in ${pixie}:${names[0]}.`);
  }

  const { workflow } = tables[table] ?? {};
  if (workflow) {
    const { states, transitions = {} } = workflow;
    const steps = Object.values(transitions);
    if (Array.isArray(states) && steps.length > 0 && steps.every(({ from, to }) => from && to)) {
      return { table, workflow: { ...workflow, states, transitions } };
    }
    throw invalid(`needs states, and transitions with from and to, in the workflow of ${table}.`);
  }
  const states = document.createNode(FIRST.states, { flow: true });
  document.setIn(['tables', table, 'workflow'], document.createNode({ ...FIRST, states }));
  app.files.update(file, document.toString({ flowCollectionPadding: false, lineWidth: 0 }));
  app.notes.push(`Run pixie:import ${pixie} again, and then pixie:transition ${pixie} process.`);
  return { table, workflow: FIRST };
}
