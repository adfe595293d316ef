import {
  ForbiddenException,
  HttpException,
  Injectable,
  Logger,
  UnauthorizedException,
  type Type,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { UiRequest } from '../http/ui-request';
import { UiOptions } from '../ui.options';
import type { Access } from './access';
import { AccessPolicy } from './access-policy';
import { GuardRunner } from './guard.runner';
import { LoginState } from './login.state';

/** The one access check: the `guards` and `authorize` that are in force for a module. */
@Injectable()
export class AccessChecker {
  private readonly logger = new Logger('Access');
  private readonly warned = new Set<Type>();

  constructor(
    private readonly shared: UiOptions,
    private readonly moduleRef: ModuleRef,
  ) {}

  /**
   * Unless the action is allowed, throws what the check itself throws, or `ForbiddenException`. With
   * `LoginModule` and no user, that is `UnauthorizedException`.
   */
  async assert(request: UiRequest, access: Access): Promise<void> {
    const policy = this.policyFor(access);
    if (!policy.hasCheck) this.warnOnce(policy, access);
    if (await this.decide(request, policy, access)) return;
    throw this.login.isNeededBy(request) ? new UnauthorizedException() : new ForbiddenException();
  }

  /** Whether the action is allowed, for showing or hiding a link. */
  async can(request: UiRequest, access: Access): Promise<boolean> {
    try {
      return await this.decide(request, this.policyFor(access), access);
    } catch (error) {
      if (error instanceof HttpException && error.getStatus() < 500) return false;
      throw error;
    }
  }

  private policyFor({ options }: Access): AccessPolicy {
    return new AccessPolicy(options, this.moduleRef.get(options, { strict: false }), this.shared);
  }

  private async decide(
    request: UiRequest,
    policy: AccessPolicy,
    { action, subject = {} }: Access,
  ): Promise<boolean> {
    if (!policy.hasCheck) return false;
    const guards = this.moduleRef.get(GuardRunner, { strict: false });
    if (!(await guards.allow(request, policy, action))) return false;
    try {
      for (const condition of policy.conditions)
        if ((await condition(request, action, subject)) !== true) return false;
      return true;
    } catch (error) {
      // `request.user.isAdmin` is written for a user, and would break the login page's own menu.
      if (!(error instanceof TypeError) || !this.login.guard) throw error;
      if (request.user) this.logger.error(error);
      return false;
    }
  }

  private get login(): LoginState {
    return this.moduleRef.get(LoginState, { strict: false });
  }

  private warnOnce({ module }: AccessPolicy, { options, action }: Access): void {
    if (this.warned.has(options)) return;
    this.warned.add(options);
    this.logger.warn(
      `UI_ACCESS_UNSET: "${action}" was refused because the app has no access check. Give ` +
        `${module}.forRoot(), or UiModule.forRoot() for all modules, ` +
        `{ authorize: (request, action) => … }, or { guards: [YourGuard] } that admit only administrators.`,
    );
  }
}
