import { getMetadataStorage } from 'class-validator';
import { parseBoolean } from '../internal/booleans';
import { isPlainObject } from './is-plain-object';
import { validationProblems } from './validation-problems';

type Bag = Record<string, unknown>;
type BagClass = new () => Bag;

const isObject = (value: unknown): value is Bag =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function rulesOf(target: Bag): { propertyName: string; type: string }[] {
  return getMetadataStorage().getTargetValidationMetadatas(target.constructor, '', true, false);
}

function declaredType(target: Bag, key: string): unknown {
  const reflected: unknown = Reflect.getMetadata('design:type', target, key);
  return reflected && reflected !== Object ? reflected : (target[key] as Bag | null)?.constructor;
}

// The environment, and so ConfigService, holds only text.
function fromText(text: string, type: unknown): unknown {
  if (type === Number && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (type === Boolean) return parseBoolean(text) ?? text;
  return text;
}

/** Copies `input` over the defaults in `target`, and returns a problem for each unknown key. */
function assign(target: Bag, input: Bag, path: string): string[] {
  const rules = rulesOf(target);
  const known = new Set([...Object.keys(target), ...rules.map((rule) => rule.propertyName)]);

  return Object.entries(input).flatMap(([key, value]) => {
    if (!known.has(key)) {
      return `${path}.${key} is not an option. Choose from: ${[...known].sort().join(', ')}`;
    }
    if (value === undefined) return [];
    const type = declaredType(target, key);
    const nested = rules.some((r) => r.propertyName === key && r.type === 'nestedValidation');
    if (nested && isPlainObject(value) && typeof type === 'function' && type !== Array) {
      const group = isObject(target[key]) ? target[key] : new (type as BagClass)();
      target[key] = group;
      return assign(group, value, `${path}.${key}`);
    }
    target[key] = typeof value === 'string' ? fromText(value, type) : value;
    return [];
  });
}

/** Lays what the app gave over a class's defaults, and lists everything that is wrong with it. */
export function buildOptions<T extends object>(
  type: new () => T,
  input: unknown,
  owner: string,
): { options: T; problems: string[] } {
  const options = new type();
  if (input !== undefined && !isObject(input)) {
    return { options, problems: [`the options of ${owner} must be an object`] };
  }
  const unknown = assign(options as Bag, input ?? {}, owner);
  const invalid = validationProblems(options, (path) => `${owner}.${path}`);
  return { options, problems: [...unknown, ...invalid] };
}
