import {
  Inject,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
  type Type,
} from '@nestjs/common';
import { CsrfProtection } from '../csrf/csrf.protection';
import type { AbstractAccessOptions } from './abstract-access.options';
import { ACCESS, accessOf } from './access';
import { AccessChecker } from './access.checker';
import { CONTROLLERS_DECORATED } from './decorate-controllers';
import { GuardRunner } from './guard.runner';

@Injectable()
class AccessGuard implements CanActivate {
  /** The guard runs twice if it is on both the controller and the handler. */
  private readonly passed = new WeakSet<object>();

  constructor(
    private readonly access: AccessChecker,
    private readonly csrf: CsrfProtection,
    private readonly guards: GuardRunner,
    @Inject(CONTROLLERS_DECORATED) readonly decorated: unknown,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = this.guards.enter(context);
    if (this.passed.has(request)) return true;
    for (const access of accessOf(context.getClass(), context.getHandler())) {
      await this.access.assert(request, access);
    }
    this.csrf.assert(request);
    this.passed.add(request);
    return true;
  }
}

/**
 * Puts a controller or handler behind the access check of the module that has these options, and
 * refuses writes from other sites. A handler needs its controller's action as well as its own.
 */
export function RequireAccess(
  options: Type<AbstractAccessOptions>,
  action: string,
): ClassDecorator & MethodDecorator {
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor) => {
    const holder = (descriptor?.value as object | undefined) ?? target;
    Reflect.defineMetadata(ACCESS, [...accessOf(holder), { options, action }], holder);
    UseGuards(AccessGuard)(target, key as string, descriptor as PropertyDescriptor);
  };
}
