import {
  Injectable,
  type CanActivate,
  type ExecutionContext,
  type InjectionToken,
  type Type,
} from '@nestjs/common';
import { ApplicationConfig, ContextIdFactory, ModuleRef } from '@nestjs/core';
import { isObservable, lastValueFrom } from 'rxjs';
import type { UiRequest } from '../http/ui-request';
import { AccessPolicies } from './access.policies';
import { SHARED_MODULE, type AccessPolicy } from './access-policy';
import { GuardedRoute } from './guarded-route';
import { LoginState } from './login.state';

/** A guard, its class, or the token of its provider. */
type GuardSource = CanActivate | InjectionToken;

/** What each guard has said to a request, about routes that look like this one. */
interface Verdicts {
  route: GuardedRoute;
  context: ExecutionContext;
  byGuard: Map<GuardSource, Promise<boolean>>;
}

/** First those about the route that the request is on. */
type Visit = [Verdicts, ...Verdicts[]];

function contextAt(context: ExecutionContext, route: GuardedRoute): ExecutionContext {
  return Object.assign(Object.create(context) as ExecutionContext, {
    getClass: () => route.controller,
    getHandler: () => route.handler,
  });
}

/** Asks the app's guards about a module, with the metadata that they would find on its routes. */
@Injectable()
export class GuardRunner {
  private readonly visits = new WeakMap<UiRequest, Visit>();
  private readonly bareRoute = GuardedRoute.standIn({ decorators: [], givenTo: SHARED_MODULE });

  constructor(
    private readonly policies: AccessPolicies,
    private readonly moduleRef: ModuleRef,
    private readonly config: ApplicationConfig,
    private readonly login: LoginState,
  ) {}

  /** Guards need the execution context, which only enhancers have. */
  enter(context: ExecutionContext): UiRequest {
    const request = context.switchToHttp().getRequest<UiRequest>();
    if (!this.visits.has(request)) {
      const route = this.policies.route(context.getClass(), context.getHandler());
      this.visits.set(request, [{ route, context, byGuard: new Map() }]);
    }
    return request;
  }

  async allow(request: UiRequest, policy: AccessPolicy, action: string): Promise<boolean> {
    if (!(await this.allowDecorated(request, policy, action))) return false;
    const visit = this.visits.get(request);
    if (!visit || policy.conditions.length > 0 || request.user) return true;
    if (![...this.policies.standInFor(policy).appMetadata.values()].includes(true)) return true;
    // `Public()` may have turned the only check off, so the guards must also agree without it.
    return this.agree(request, policy.guards, this.verdictsAbout(this.bareRoute, visit));
  }

  /** Asks guards about a route without `Public()` or other metadata, until one has set the user. */
  async identify(context: ExecutionContext, guards = this.globalGuards()): Promise<boolean> {
    const request = context.switchToHttp().getRequest<UiRequest>();
    for (const guard of guards) {
      if (!(await this.ask(guard, request, contextAt(context, this.bareRoute)))) return false;
      if (request.user) break;
    }
    return true;
  }

  private async allowDecorated(
    request: UiRequest,
    policy: AccessPolicy,
    action: string,
  ): Promise<boolean> {
    const visit = this.visits.get(request);
    const isDecorated = policy.decoration.decorators.length > 0;
    if (!visit)
      return policy.guards.length + (isDecorated ? this.runByNest(policy).length : 0) === 0;

    const [here] = visit;
    if (this.policies.isBehind(here.route, policy)) return this.agree(request, policy.guards, here);

    const there = this.verdictsAbout(this.policies.routeFor(policy, action), visit);
    // Nest has run its guards for this route's decorators, which say nothing of that module's.
    const differs = there !== here && (isDecorated || here.route.decorators.length > 0);
    const guards = [...(differs ? this.runByNest(policy) : []), ...policy.guards];
    // A route of the app's own may carry metadata by which it wants these guards to decide.
    const { required } = here.route;
    const isAppPage = required.length === 0 && !isDecorated;
    const countsHere = isAppPage || required.some(({ options }) => options === policy.options);
    if (countsHere && !(await this.agree(request, policy.guards, here))) return false;
    return this.agree(request, guards, there);
  }

  private globalGuards(): GuardSource[] {
    return [
      ...this.config.getGlobalGuards().filter((guard) => guard !== this.login.guard),
      ...this.config.getGlobalRequestGuards().map(({ token }) => token),
    ];
  }

  /** The guards that Nest runs on a module's routes: the global ones, and those of `decorators`. */
  private runByNest(policy: AccessPolicy): GuardSource[] {
    return [...this.globalGuards(), ...this.policies.standInFor(policy).guards];
  }

  private verdictsAbout(route: GuardedRoute, visit: Visit): Verdicts {
    const known = visit.find((one) => one.route.looksLike(route));
    if (known) return known;
    const verdicts = { route, context: contextAt(visit[0].context, route), byGuard: new Map() };
    visit.push(verdicts);
    return verdicts;
  }

  private async agree(
    request: UiRequest,
    guards: readonly GuardSource[],
    { context, byGuard }: Verdicts,
  ): Promise<boolean> {
    for (const guard of guards) {
      if (!byGuard.has(guard)) byGuard.set(guard, this.ask(guard, request, context));
      if (!(await byGuard.get(guard))) return false;
    }
    return true;
  }

  private async ask(
    guard: GuardSource,
    request: UiRequest,
    context: ExecutionContext,
  ): Promise<boolean> {
    const instance = typeof guard === 'object' ? guard : await this.instantiate(guard, request);
    const verdict = await instance.canActivate(context);
    return Boolean(isObservable(verdict) ? await lastValueFrom(verdict) : verdict);
  }

  private async instantiate(token: InjectionToken, request: UiRequest): Promise<CanActivate> {
    const contextId = ContextIdFactory.getByRequest(request);
    this.moduleRef.registerRequestByContextId(request, contextId);
    return this.isProvided(token)
      ? this.moduleRef.resolve(token, contextId, { strict: false })
      : this.moduleRef.create(token as Type<CanActivate>, contextId);
  }

  private isProvided(token: InjectionToken): boolean {
    try {
      return Boolean(this.moduleRef.introspect(token as Type));
    } catch {
      return false;
    }
  }
}
