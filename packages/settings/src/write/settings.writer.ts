import { setImmediate, setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { EventDispatcher, messageOf } from '@nestwright/kit';
import { currentSqliteTransaction, readingCommitted } from '@nestwright/kit/internal/database';
import { SettingsRuntime } from '../runtime/settings.runtime';
import { hasCode } from '../stores/store-errors';
import { DynamicChoices } from './dynamic-choices';
import { addressOf, editOf, perspectiveOn, type Edit } from './edit';
import { planSave, type SavePlan, type SaveRequest } from './plan-save';
import { SettingsPostUpdateEvent, SettingsPreUpdateEvent } from './settings.events';

const GIVE_UP_AFTER_MS = 30_000;

/** What a save gives. */
export interface SettingsSaveResult {
  /** The keys whose saved value has changed. */
  changed: string[];
  /** What is still wrong in the same classes, such as an old value that is ignored. */
  warnings: string[];
}

/** The one way to the stores: it checks edits and commits them one after another. */
@Injectable()
export class SettingsWriter {
  private readonly queues = new WeakMap<object, Promise<void>>();

  constructor(
    private readonly runtime: SettingsRuntime,
    private readonly choices: DynamicChoices,
    private readonly events: EventDispatcher,
  ) {}

  /** The views show the result by the time this resolves. */
  async save(given: readonly Edit[], request: SaveRequest = {}): Promise<SettingsSaveResult> {
    // Listeners run outside the queue, so that they can save too.
    const hasListeners = this.events.hasListeners(SettingsPreUpdateEvent);
    const edits = hasListeners ? await this.announce(given, request) : given;
    // A value that is still to be rolled back would make this save look like no change.
    const { steps, warnings } = await this.inTurn(() =>
      readingCommitted(() => this.commit(edits, request)),
    );
    for (const { edit, change, before, after } of steps) {
      const about = { ...change, actor: request.actor };
      const event = new SettingsPostUpdateEvent(
        about,
        Object.keys(change.values),
        before.values(edit.live),
        after.values(edit.live),
      );
      await this.events.dispatch(event).catch((error: unknown) => {
        const warning = `${change.settings} was saved, but a listener then failed: ${messageOf(error)}`;
        warnings.push(warning);
        this.runtime.setup.warn(warning);
      });
    }
    const changed = steps.flatMap(({ change }) =>
      Object.keys(change.values).map((name) => `${change.settings}.${name}`),
    );
    return { changed, warnings: [...new Set(warnings)] };
  }

  /** Runs after the saves that have begun. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    // Saves from outside a transaction on SQLite wait for its end, so those within have a queue of
    // their own. The store settles a clash between the two, as it does between processes.
    const queue = currentSqliteTransaction() ?? this;
    const result = (this.queues.get(queue) ?? Promise.resolve()).then(work);
    // With a synchronous driver, a long queue would otherwise keep requests waiting until its end.
    const pause = (): Promise<void> => setImmediate();
    this.queues.set(queue, result.then(pause, pause));
    return result;
  }

  private async announce(edits: readonly Edit[], { actor }: SaveRequest): Promise<readonly Edit[]> {
    if (edits.some(({ problems }) => problems.length > 0)) return edits;
    await this.runtime.load(edits.map(({ live }) => live));
    const announced: Edit[] = [];
    for (const { live, target, values, seen } of edits) {
      if (Object.keys(values).length === 0) continue;
      const before = perspectiveOn(
        this.runtime,
        target,
        await this.runtime.scoped(target.scopes),
      ).values(live);
      const { changes } = await this.events.dispatch(
        new SettingsPreUpdateEvent({ ...addressOf(live, target), actor }, { ...values }, before),
      );
      announced.push({ ...editOf(live, target, changes, 'code'), seen });
    }
    return announced;
  }

  private async commit(edits: readonly Edit[], request: SaveRequest): Promise<SavePlan> {
    const { runtime, choices } = this;
    await runtime.load(edits.map(({ live }) => live));
    const links = new Set([runtime.domainsLink, ...edits.flatMap(({ live }) => live.links)]);
    const deadline = Date.now() + GIVE_UP_AFTER_MS;
    for (let attempt = 1; ; attempt++) {
      for (const link of links) await link.refresh();
      const plan = await planSave(runtime, edits, request, (parameter, value) =>
        choices.problem(parameter, value),
      );
      try {
        for (const [link, changes] of plan.changes) await link.write(changes);
        return plan;
      } catch (error) {
        // Another process came between the check and the write, so the check is made again.
        if (!hasCode(error, 'SETTINGS_CONFLICT') || Date.now() > deadline) throw error;
        await setTimeout(Math.random() * Math.min(attempt * 2, 30));
      }
    }
  }
}
