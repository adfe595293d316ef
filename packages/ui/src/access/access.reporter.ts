import { inspect } from 'node:util';
import { Injectable, Logger, type OnApplicationBootstrap, type Type } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost } from '@nestjs/core';
import { ModuleDetails, type Contribution } from '@nestwright/kit/internal/controllers';
import { optionsBehind } from './access';
import { AccessPolicies } from './access.policies';
import type { AccessPolicy, Guard, InheritedKey } from './access-policy';

const TO_KEEP_SHARED: Record<InheritedKey, string> = {
  guards: 'To keep those, list them as well.',
  decorators: 'To keep those, list them as well.',
  authorize: 'To add to that check instead, use alsoAuthorize.',
};

/** Such a guard usually asks who someone is, and not what they may do. */
const LOGIN_GUARD = /(jwt|auth|session|login|bearer)(guard)?$/i;

const nameOf = (guard: Guard): string =>
  typeof guard === 'function' ? guard.name : guard.constructor.name;

/** Says which check is in force for each module with pages: at boot, and in `kit:debug`. */
@Injectable()
export class AccessReporter implements OnApplicationBootstrap {
  private readonly logger = new Logger('Access');

  constructor(
    private readonly policies: AccessPolicies,
    private readonly host: HttpAdapterHost,
    private readonly config: ApplicationConfig,
    details: ModuleDetails,
  ) {
    details.add((module) => this.policiesIn(module).flatMap((policy) => this.rowsOf(policy)));
  }

  onApplicationBootstrap(): void {
    // A command serves nothing.
    if (!this.host.httpAdapter) return;
    const policies = this.policiesIn();
    for (const policy of policies) {
      for (const [key, remedy] of Object.entries(TO_KEEP_SHARED)) {
        if (!policy.replaces(key as InheritedKey)) continue;
        this.logger.log(
          `UI_ACCESS_REPLACED: The option ${key} of ${policy.module} replaces UiModule's. ${remedy}`,
        );
      }
    }
    this.warnOfUnreadRoles(policies);
    this.warnOfGuardsAlone(policies);
  }

  private warnOfUnreadRoles(policies: AccessPolicy[]): void {
    const unread = policies.filter(
      (policy) => policy.authorize && this.namesRoles(policy) && !this.mayReadRoles(policy),
    );
    if (unread.length === 0) return;
    this.logger.warn(
      `UI_ACCESS_NO_GUARD: No guard seems to read the decorators of ${unread.map(({ module }) => module).join(', ')}, ` +
        `so authorize alone decides. Add your login and roles guards to guards.`,
    );
  }

  private warnOfGuardsAlone(policies: AccessPolicy[]): void {
    const unaided = policies.filter((policy) => this.hasGuardsAlone(policy));
    if (unaided.length === 0) return;
    const guards = new Set(unaided.flatMap((policy) => policy.guards.map(nameOf)));
    this.logger.warn(
      `UI_ACCESS_GUARDS_ONLY: Whoever passes ${[...guards].join(' and ')} may do everything in ` +
        `${unaided.map(({ module }) => module).join(', ')}, where no guard finds roles to go ` +
        `by. Add a roles guard and decorators: [Roles('admin')], or authorize. If the guards themselves admit ` +
        `only administrators, say so with authorize: () => true.`,
    );
  }

  private policiesIn(module?: Type): AccessPolicy[] {
    const options = new Set(this.policies.controllers(module).flatMap(optionsBehind));
    return [...options].flatMap((one) => this.policies.find(one) ?? []);
  }

  private hasGuardsAlone(policy: AccessPolicy): boolean {
    if (policy.guards.length === 0 || policy.conditions.length > 0) return false;
    const hasDecoratorGuards = this.policies.standInFor(policy).guards.length > 0;
    return !hasDecoratorGuards && !(this.namesRoles(policy) && this.mayReadRoles(policy));
  }

  /** A flag, as from `Public()` or `SkipThrottle()`, says nothing of who may come in. */
  private namesRoles(policy: AccessPolicy): boolean {
    const { appMetadata } = this.policies.standInFor(policy);
    return [...appMetadata].some(
      ([key, value]) => typeof value !== 'boolean' || /admin|role|staff/i.test(String(key)),
    );
  }

  private mayReadRoles(policy: AccessPolicy): boolean {
    const own = [...policy.guards, ...this.policies.standInFor(policy).guards];
    return [...this.globalGuardNames(), ...own.map(nameOf)].some((name) => !LOGIN_GUARD.test(name));
  }

  private globalGuardNames(): string[] {
    return [
      ...this.config.getGlobalGuards().map(nameOf),
      ...this.config.getGlobalRequestGuards().map(({ name }) => String(name)),
    ];
  }

  /** A decorator has no name, so it is told by what it gives to guards. */
  private effectsOf(policy: AccessPolicy): string[] {
    const { appMetadata, guards } = this.policies.standInFor(policy);
    return [
      ...[...appMetadata].map(
        ([key, value]) => `${String(key)} = ${inspect(value, { breakLength: Infinity })}`,
      ),
      ...guards.map((guard) => `UseGuards(${nameOf(guard)})`),
    ];
  }

  private rowsOf(policy: AccessPolicy): Contribution[] {
    const { guards, authorize, alsoAuthorize, decoration } = policy;
    const from = (key: InheritedKey): string =>
      `from ${policy.sourceOf(key)}${policy.replaces(key) ? ", in place of UiModule's" : ''}`;
    const effects = this.effectsOf(policy).join(', ') || 'nothing for guards';
    const noCheck = policy.hasCheck ? 'none' : 'none, and no guards: every request gets 403';
    const rows = {
      'global guards': this.globalGuardNames().join(', '),
      guards: guards.length > 0 ? `${guards.map(nameOf).join(', ')} (${from('guards')})` : 'none',
      decorators: decoration.decorators.length > 0 ? `${effects} (${from('decorators')})` : 'none',
      authorize: authorize ? from('authorize') : noCheck,
      alsoAuthorize: [...alsoAuthorize.keys()].map((module) => `from ${module}`).join(' and '),
    };
    return Object.entries(rows)
      .filter(([, detail]) => detail !== '')
      .map(([name, detail]) => ({ kind: 'access', name, detail }));
  }
}
