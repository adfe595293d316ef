import { Injectable, type OnModuleInit } from '@nestjs/common';
import { ModuleRef, ModulesContainer } from '@nestjs/core';
import {
  listProblems,
  NestwrightError,
  reasonOf,
  RouteRegistry,
  type RouteInfo,
} from '@nestwright/kit';
import { bindingsOf, isFinderClass, type Binding } from '../declare/binding';
import { identityOf } from '../declare/identity';
import { notSearchable } from '../resolve/find-entity';
import { planParts } from '../resolve/plan';
import { PlanRegistry } from '../resolve/plan.registry';
import { keyProblems, pathProblems, relationProblems } from './binding-problems';
import { otherHandlersIn, type OtherHandler } from './other-handlers';

function problemsOf(check: () => string[] | void): string[] {
  try {
    return check() ?? [];
  } catch (error) {
    if (error instanceof NestwrightError) return [reasonOf(error)];
    throw error;
  }
}

function transportProblems({ controller, handler, transport }: OtherHandler): string[] {
  if (transport === 'GraphQL') return [];
  return [
    `${controller.name}.${handler}(): @RouteIdentity() works in HTTP handlers and GraphQL ` +
      `resolvers, and not in a ${transport} handler. Use RouteIdentityResolver.find() there.`,
  ];
}

function assertNone(problems: string[]): void {
  if (problems.length > 0)
    throw new NestwrightError('ROUTE_IDENTITY_INVALID', listProblems(problems));
}

/** Stops the boot if an identity, or a route that uses one, cannot work. */
@Injectable()
export class BootCheck implements OnModuleInit {
  constructor(
    private readonly routes: RouteRegistry,
    private readonly plans: PlanRegistry,
    private readonly modules: ModuleRef,
    private readonly app: ModulesContainer,
  ) {}

  onModuleInit(): void {
    const others = otherHandlersIn(this.app);
    assertNone(others.flatMap(transportProblems));
    const dataSources = [...this.plans.dataSources().values()];
    // With `manualInitialization` there is no metadata to check yet.
    if (dataSources.some(({ isInitialized }) => !isInitialized)) return;

    const ofRoutes = [...this.routes.all(), ...others].flatMap((route) =>
      bindingsOf(route.controller, route.handler)
        .flatMap((binding) => problemsOf(() => this.check(route, binding)))
        .map((problem) => `${route.controller.name}.${route.handler}(): ${problem}`),
    );
    const ofEntities = dataSources
      .flatMap(({ entityMetadatas }) => entityMetadatas)
      .filter(({ target }) => identityOf(target))
      .flatMap((metadata) => problemsOf(() => void planParts(metadata)))
      .filter((problem) => !ofRoutes.some((other) => other.endsWith(problem)));

    assertNone([...new Set([...ofRoutes, ...ofEntities])]);
  }

  private check(route: RouteInfo | OtherHandler, binding: Binding): string[] {
    const { entity, index, finder } = binding;
    if (entity === Object) {
      return [
        `the class of parameter ${index + 1} is not known at run time, as with a union or a ` +
          `type-only import. Name it: @RouteIdentity({ entity: TheClass }).`,
      ];
    }
    if (!identityOf(entity)) return [`give ${entity.name} a @RouteIdentity({ field }).`];

    const parts = this.plans.partsFor(binding);
    const ofPaths = 'paths' in route ? pathProblems(route, binding, parts) : [];
    const problems = [...keyProblems(binding, parts), ...ofPaths];
    if (finder) return [...problems, ...this.finderProblems(binding)];
    const { metadata } = this.plans.planFor(entity, binding.dataSource).repository;
    const unsearchable = parts.filter(({ where }) => !where).map(notSearchable);
    return [...problems, ...unsearchable.map(reasonOf), ...relationProblems(binding, metadata)];
  }

  private finderProblems({ finder, relations, withDeleted }: Binding): string[] {
    if (relations || withDeleted) {
      return ['a finder makes its own query. Move relations and withDeleted into it.'];
    }
    if (!isFinderClass(finder)) return [];
    try {
      this.modules.get(finder, { strict: false });
      return [];
    } catch {
      return [`the finder ${finder.name} must be a singleton among a module's providers.`];
    }
  }
}
