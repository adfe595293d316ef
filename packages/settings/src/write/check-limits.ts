import { NestwrightError } from '@nestwright/kit';
import { encode } from '../layers/convert';
import type { SectionChange } from '../stores/settings-store';
import { exceededPart, exceeds, MB, measureJson, type JsonSize } from '../types/json-size';
import type { Edit } from './edit';
import { SettingsInvalidError } from './settings-invalid.error';

const VALUE_LIMIT: JsonSize = { bytes: MB, items: 100_000 };
const MAX_DEPTH = 64;
/** Of a scope, and of the name of an actor. */
const MAX_NAME_LENGTH = 1000;

function sizeProblem(value: unknown): string | undefined {
  const size = measureJson(value, VALUE_LIMIT);
  if (size.depth > MAX_DEPTH) return `is nested more than the limit of ${MAX_DEPTH} levels deep`;
  if (!exceeds(size, VALUE_LIMIT)) return undefined;
  return `is larger than the limit of ${exceededPart(size, VALUE_LIMIT)}`;
}

export function assertShortName(what: 'scope' | 'actor', name: string | undefined): void {
  // An app's `actor` option may give an id or an object, whatever its type says.
  const length = typeof name === 'string' ? name.length : measureJson(name, VALUE_LIMIT).bytes;
  if (length <= MAX_NAME_LENGTH) return;
  throw new NestwrightError(
    'SETTINGS_TOO_LARGE',
    `The ${what} is longer than the limit of ${MAX_NAME_LENGTH} characters. Nothing was saved. Use a shorter name.`,
  );
}

/** Checks only what a change stores anew, so that what is from before the limits can stay or go. */
export function assertWithinLimits({ live, values }: Edit, change: SectionChange): void {
  const stored = [...live.definition.parameters.values()].filter(
    ({ name }) => Object.hasOwn(change.values, name) && change.values[name] !== undefined,
  );
  if (stored.length > 0) assertShortName('scope', change.scope);
  const problems = stored.flatMap((parameter) => {
    const { key, name, title } = parameter;
    const problem = sizeProblem(encode(parameter, values[name]));
    return problem ? { key, message: `${title} ${problem}. Use a smaller value.` } : [];
  });
  if (problems.length > 0) throw new SettingsInvalidError(problems);
}
