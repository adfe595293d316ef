import { isDeepStrictEqual } from 'node:util';
import { Injectable, type Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { handlersOf } from '@nestwright/kit/internal/controllers';
import { UiOptions } from '../ui.options';
import type { AbstractAccessOptions } from './abstract-access.options';
import type { Access } from './access';
import { AccessPolicy } from './access-policy';
import { GuardedRoute } from './guarded-route';

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key) as Value;
}

/** Each module's check, and the routes that are behind it. It is for use once the app is created. */
@Injectable()
export class AccessPolicies {
  private readonly standIns = new Map<Type, GuardedRoute>();
  private readonly routes = new Map<Type, Map<object, GuardedRoute>>();
  private readonly typicalRoutes = new Map<Type, Map<string, GuardedRoute>>();

  constructor(
    private readonly shared: UiOptions,
    private readonly app: ModulesContainer,
  ) {}

  /** Undefined if the app lacks the module that has these options. */
  find(options: Access['options']): AccessPolicy | undefined {
    const owner = [...this.app.values()].find(({ providers }) => providers.has(options));
    const own = owner?.providers.get(options)?.instance as AbstractAccessOptions | undefined;
    return own && new AccessPolicy(options, own, this.shared);
  }

  /** The controllers that one module serves, or that all do. */
  controllers(module?: Type): Type[] {
    return [...this.app.values()]
      .filter(({ metatype }) => !module || metatype === module)
      .flatMap(({ controllers }) => [...controllers.values()])
      .map(({ metatype }) => metatype as Type);
  }

  route(controller: Type, handler: object): GuardedRoute {
    const ofController = cached(this.routes, controller, () => new Map<object, GuardedRoute>());
    return cached(ofController, handler, () => new GuardedRoute(controller, handler));
  }

  /** A route with nothing but what the module's `decorators` give. */
  standInFor(policy: AccessPolicy): GuardedRoute {
    return cached(this.standIns, policy.options, () => GuardedRoute.standIn(policy.decoration));
  }

  /** Whether a route is behind a module's check, with that module's decorators. */
  isBehind(route: GuardedRoute, { options, decoration }: AccessPolicy): boolean {
    return (
      route.required.some((one) => one.options === options) &&
      isDeepStrictEqual(route.decorators, decoration.decorators)
    );
  }

  /** The route that speaks for an action which is asked about from elsewhere. */
  routeFor(policy: AccessPolicy, action: string): GuardedRoute {
    const byAction = cached(
      this.typicalRoutes,
      policy.options,
      () => new Map<string, GuardedRoute>(),
    );
    return cached(byAction, action, () => {
      const routes = this.controllers()
        .flatMap((one) => [...handlersOf(one).values()].map((handler) => this.route(one, handler)))
        .filter((route) => this.isBehind(route, policy))
        .sort((a, b) => a.required.length - b.required.length);
      const exact = routes.find(({ required }) => required.some((one) => one.action === action));
      return exact ?? routes[0] ?? this.standInFor(policy);
    });
  }
}
