import { NestwrightError } from '@nestwright/kit';
import { sameJson } from '../types/json';
import type { Json } from '../types/value-type';
import { unknownKeysOf } from './section-keys';
import type { ScopeFilter, Section, SectionAddress, SectionChange } from './settings-store';

/** A text that two addresses share only if they are the same. */
export function addressKey({ settings, domain, scope }: SectionAddress): string {
  return JSON.stringify([settings, domain, scope]);
}

export function storedValue(section: Section | undefined, name: string): Json | undefined {
  return section && Object.hasOwn(section.values, name) ? section.values[name] : undefined;
}

export function inScopes(sections: readonly Section[], scopes?: ScopeFilter): Section[] {
  if (scopes === 'all') return [...sections];
  const wanted = new Set(scopes ?? [undefined]);
  return sections.filter(({ scope }) => wanted.has(scope));
}

/** The scopes of these changes, or undefined if one of them is for the whole app. */
export function scopesOf(changes: readonly SectionAddress[]): string[] | undefined {
  const scopes = changes.flatMap(({ scope }) => scope ?? []);
  return scopes.length === changes.length ? [...new Set(scopes)] : undefined;
}

export function assertApplicable(section: Section | undefined, change: SectionChange): void {
  const { settings, fromVersion, expected = {} } = change;
  const version = fromVersion ?? change.version;
  if (section && section.version !== version) {
    throw new NestwrightError(
      'SETTINGS_VERSION_MISMATCH',
      `The stored values of "${settings}" have version ${section.version}, and this app has ` +
        `version ${version}. Nothing was saved. Change them from an app with their version.`,
    );
  }
  const stale = Object.keys(expected).filter(
    (name) => !sameJson(storedValue(section, name), expected[name]),
  );
  if (stale.length > 0) {
    throw new NestwrightError(
      'SETTINGS_CONFLICT',
      `Someone else changed ${stale.map((name) => `${settings}.${name}`).join(', ')} in the ` +
        `meantime. Nothing was saved. Check the new value and save again.`,
    );
  }
}

/** The sections after the changes. It throws on a conflict or a section of another version. */
export function applyChanges(
  sections: readonly Section[],
  changes: readonly SectionChange[],
): Section[] {
  const result = new Map(sections.map((section) => [addressKey(section), section]));
  for (const change of changes) {
    const { settings, domain, scope, version } = change;
    const before = result.get(addressKey(change));
    assertApplicable(before, change);
    const kept = Object.entries({ ...before?.values, ...change.values }).filter(
      (entry): entry is [string, Json] => entry[1] !== undefined,
    );
    const values = Object.fromEntries(kept);
    const after = { settings, domain, scope, ...before, version, values };
    // Keys of a later release keep even an empty section alive.
    const isBare = unknownKeysOf(after).length === 0;
    if (kept.length === 0 && isBare) result.delete(addressKey(change));
    else result.set(addressKey(change), after);
  }
  return [...result.values()];
}
