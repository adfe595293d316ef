import { EXACT_TEXT_TAG, jsonAsYaml, lineOf, pasteFaultAt } from '@nestwright/kit/internal';
import type * as Yaml from 'yaml';
import { childrenOf, isCollection } from './json';
import { compactJson, INDENTED_LEVELS } from './json-text';
import { readDeepYaml } from './read-deep-yaml';
import { readYaml, type YamlOutcome } from './read-yaml';

/** Well within what the parser's recursion can take on the main thread. */
const MAX_DEPTH = 200;

// Most apps have no YAML, and need not pay for loading its parser.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const yaml = (): typeof Yaml => require('yaml') as typeof Yaml;

function valueOf(outcome: YamlOutcome, text: string): unknown {
  if ('value' in outcome) return outcome.value;
  const problem = pasteFaultAt(text, outcome.offset) ?? outcome.problem;
  throw new SyntaxError(`${problem} on line ${lineOf(text, outcome.offset)}`);
}

/** Reads YAML 1.2, and refuses what would be misread: an unknown tag, a number that loses digits. */
export function parseYaml(given: string): unknown {
  const text = given.replace(/\r\n?/g, '\n');
  return valueOf(readYaml(yaml(), text, MAX_DEPTH), text);
}

/** As `parseYaml`, for a decoded file, which may be from before there was a limit of depth. */
export function parseYamlFile(text: string): unknown {
  const outcome = readYaml(yaml(), text, MAX_DEPTH);
  return valueOf('isTooDeep' in outcome ? readDeepYaml(text) : outcome, text);
}

class DeepPart {
  constructor(readonly value: object) {}
}

const DEEP_PART_TAG: Yaml.ScalarTag = {
  tag: '!deep',
  default: true,
  identify: (value) => value instanceof DeepPart,
  resolve: (text) => text,
  stringify: ({ value }) => jsonAsYaml(compactJson((value as DeepPart).value)),
};

function withDeepParts(value: unknown, level: number = 0): unknown {
  if (!isCollection(value)) return value;
  if (level === INDENTED_LEVELS) return new DeepPart(value);
  if (Array.isArray(value)) return value.map((child) => withDeepParts(child, level + 1));
  return new Map(
    Array.from(childrenOf(value), ([key, child]) => [key, withDeepParts(child, level + 1)]),
  );
}

/** YAML that reads back as the same JSON. Text such as `no` is quoted for readers of YAML 1.1. */
export function formatYaml(value: unknown): string {
  return yaml().stringify(withDeepParts(value), {
    aliasDuplicateObjects: false,
    blockQuote: false,
    compat: 'yaml-1.1',
    customTags: (tags) => [EXACT_TEXT_TAG, DEEP_PART_TAG, ...tags],
    lineWidth: 0,
  });
}
