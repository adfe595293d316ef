import { isDeepStrictEqual } from 'node:util';
import { NestwrightError } from '@nestwright/kit';
import type { ParameterDefinition } from '../define/definition';
import type { LiveSettings } from '../runtime/live-settings';
import type { Perspective } from '../runtime/perspective';
import { sameJson } from '../types/json';
import { compactJson } from '../types/json-text';
import { addressOf, editOf, type Edit, type Target } from './edit';

interface Origin extends Pick<Edit, 'live' | 'target' | 'values' | 'seen'> {
  embedded: object[];
}

const origins = new WeakMap<object, Origin>();

/** Lists, JSON and dates can be edited in place. Other values are replaced as a whole. */
function editable({ typeName }: ParameterDefinition, value: unknown): unknown {
  if (typeName === 'list' && value) return [...(value as unknown[])];
  if (typeName === 'date' && value) return new Date(value as Date);
  return ['json', 'yaml'].includes(typeName) && value ? JSON.parse(compactJson(value)) : value;
}

/** Gives a draft, and those that it embeds, the values that apply now. */
export function fillDraft(
  draft: object,
  live: LiveSettings,
  target: Target,
  perspective: Perspective,
  made: Map<LiveSettings, object> = new Map(),
): object {
  live.assertLoaded();
  made.set(live, draft);
  const { values } = perspective.resolution(live);
  const copy = (): Edit['values'] =>
    Object.fromEntries(
      [...live.definition.parameters].map(([name, one]) => [name, editable(one, values[name])]),
    );
  Object.assign(draft, copy());
  const embedded = [...live.definition.embedded].map(([property, type]) => {
    const inner = perspective.registry.settings(type);
    const own = (Reflect.get(draft, property) as object | undefined) ?? {};
    const child =
      made.get(inner) ??
      fillDraft(origins.has(own) ? own : new type(), inner, target, perspective, made);
    Reflect.set(draft, property, child);
    return child;
  });
  const seen = perspective.section(live.links[0], addressOf(live, target))?.values ?? {};
  origins.set(draft, { live, target, values: copy(), seen, embedded });
  // A misspelt property would be saved nowhere.
  return Object.seal(draft);
}

export function originOf(draft: object): Origin {
  const origin = origins.get(draft);
  if (origin) return origin;
  throw new NestwrightError(
    'SETTINGS_NOT_A_DRAFT',
    'save() takes what draft() gave. For other objects, use update().',
  );
}

// `sameJson` comes first, as it takes any depth.
const isUnchanged = (value: unknown, original: unknown): boolean =>
  sameJson(value, original) || isDeepStrictEqual(value, original);

/** What has been changed in a draft, and in those that it embeds. */
export function editsOfDraft(root: object): Edit[] {
  const drafts = new Set([root]);
  const edits: Edit[] = [];
  for (const draft of drafts) {
    const { live, target, values, seen, embedded } = originOf(draft);
    for (const child of embedded) drafts.add(child);
    const changed = Object.keys(values)
      .map((name) => [name, Reflect.get(draft, name) as unknown] as const)
      .filter(([name, value]) => !isUnchanged(value, values[name]));
    edits.push({ ...editOf(live, target, Object.fromEntries(changed), 'code'), seen });
  }
  return edits;
}
