import { NestwrightError } from '@nestwright/kit';
import { DOMAINS } from '../layers/domains';
import type { Holdings, Perspective } from '../runtime/perspective';
import type { SettingsRuntime } from '../runtime/settings.runtime';
import { indexOf, type StoreLink } from '../runtime/store-link';
import { applyChanges, assertApplicable } from '../stores/sections';
import type { SectionChange } from '../stores/settings-store';
import { assertRoom, STORE_LIMIT } from '../stores/store-limits';
import { assertUnlocked, assertWritable, editProblems, type DataCheck } from './check-edit';
import { assertShortName, assertWithinLimits } from './check-limits';
import { addressOf, perspectiveOn, type Edit } from './edit';
import { domainsChange, sectionChange, type DomainChanges } from './section-change';
import { SettingsInvalidError } from './settings-invalid.error';

export interface SaveRequest {
  actor?: string;
  domains?: DomainChanges;
  /** Checks everything first, but is then atomic only within each store. */
  acrossStores?: boolean;
  /** Saves below an environment override, and in a read-only domain. */
  ignoreLocks?: boolean;
}

export interface SavePlan {
  changes: Map<StoreLink, SectionChange[]>;
  /** The edits that change something. */
  steps: { edit: Edit; change: SectionChange; before: Perspective; after: Perspective }[];
  warnings: string[];
}

function afterChanges(holdings: Holdings, changes: SavePlan['changes']): Holdings {
  return new Map(
    [...holdings].map(([link, sections]) => [
      link,
      indexOf(applyChanges([...sections.values()], changes.get(link) ?? [])),
    ]),
  );
}

function assertNotStale({ live, target, values, seen }: Edit, before: Perspective): void {
  if (!seen) return;
  const address = addressOf(live, target);
  const expected = Object.fromEntries(Object.keys(values).map((name) => [name, seen[name]]));
  assertApplicable(before.section(live.links[0], address), {
    ...address,
    version: live.definition.version,
    values: {},
    expected,
  });
}

/** Checks edits against what the stores hold now, and gives what each store must do. */
export async function planSave(
  runtime: SettingsRuntime,
  edits: readonly Edit[],
  request: SaveRequest,
  checkData: DataCheck,
): Promise<SavePlan> {
  const { actor, domains = {}, acrossStores, ignoreLocks } = request;
  assertShortName('actor', actor);
  const scoped = await runtime.scoped(
    [...new Set(edits.flatMap(({ target }) => target.scopes))],
    'load',
  );
  const changes: SavePlan['changes'] = new Map();
  const add = (link: StoreLink, change: SectionChange | undefined): void => {
    if (change) changes.set(link, [...(changes.get(link) ?? []), change]);
  };
  add(
    runtime.domainsLink,
    domainsChange(domains, runtime.main.section(runtime.domainsLink, { settings: DOMAINS }), actor),
  );
  const added = Object.keys(domains).map((name) => ({
    name,
    priority: 0,
    enabled: false,
    readOnly: false,
  }));

  const prepared = edits.map((edit) => {
    const before = perspectiveOn(runtime, edit.target, scoped);
    assertNotStale(edit, before);
    const [link] = edit.live.links;
    const change = sectionChange(
      edit,
      before.section(link, addressOf(edit.live, edit.target)),
      actor,
    );
    if (!ignoreLocks) assertUnlocked(edit);
    if (!ignoreLocks && change) assertWritable(edit, [...runtime.domains, ...added]);
    if (change) assertWithinLimits(edit, change);
    add(link, change);
    return { edit, change, before };
  });
  if (changes.size > 1 && !acrossStores) {
    const names = [...changes.keys()].map(({ store }) => store.name).join(' and ');
    throw new NestwrightError(
      'SETTINGS_NOT_ATOMIC',
      `One save cannot change both ${names}. Nothing was saved. Save their classes one by one.`,
    );
  }

  const only = (wanted: boolean): SavePlan['changes'] =>
    new Map(
      [...changes].map(([link, all]) => [
        link,
        all.filter(({ scope }) => (scope !== undefined) === wanted),
      ]),
    );
  const held = {
    shared: afterChanges(runtime.main.standpoint.shared, only(false)),
    scoped: afterChanges(scoped, only(true)),
  };
  for (const [link, shared] of only(false)) {
    if (shared.length === 0) continue;
    const after = held.shared.get(link)?.values() ?? [];
    assertRoom([...link.sections.values()], [...after], STORE_LIMIT);
  }
  const plan: SavePlan = { changes, steps: [], warnings: [] };
  const problems = edits.flatMap((edit) => edit.problems);
  for (const { edit, change, before } of prepared) {
    const after = runtime.from({ ...before.standpoint, ...held });
    problems.push(...(await editProblems(edit, before, after, checkData)));
    plan.warnings.push(...after.warnings(edit.live));
    if (change) plan.steps.push({ edit, change, before, after });
  }
  if (problems.length > 0) throw new SettingsInvalidError(problems);
  return plan;
}
