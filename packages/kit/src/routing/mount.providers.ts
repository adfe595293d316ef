import type { Provider, Type } from '@nestjs/common';
import { MODULE_PATH } from '@nestjs/common/constants';
import { ModulesContainer } from '@nestjs/core';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants';
import type { Module } from '@nestjs/core/injector/module';
import { targetModulesByContainer } from '@nestjs/core/router/router-module';
import { hostOf } from '../definition/host-of';
import { findDefinition, type ModuleDefinition } from '../definition/module-definition';
import type { AbstractKitOptions } from '../options/abstract-kit.options';
import { adoptInstance, awaitProvider, serveDecorated } from './serve-decorated';

/** `admin/` gives `/admin`, and an empty prefix stays empty. */
export function normalisePrefix(prefix: string = ''): string {
  return `/${prefix}/`.replace(/\/+/g, '/').slice(0, -1);
}

/** Early releases of Nest 11 give middleware a module's prefix only if RouterModule listed it here. */
function listAsRouted(host: Module, app: ModulesContainer): void {
  const routed = targetModulesByContainer.get(app) ?? new WeakSet<Module>();
  targetModulesByContainer.set(app, routed.add(host));
}

async function mount(
  type: Type,
  options: AbstractKitOptions,
  app: ModulesContainer,
): Promise<void> {
  const host = hostOf(type, app);
  if (!options.routesEnabled) host?.controllers.clear();
  // The key that RouterModule uses, which is per app.
  Reflect.defineMetadata(
    MODULE_PATH + app.applicationId,
    normalisePrefix(options.routePrefix),
    type,
  );
  if (host) listAsRouted(host, app);
  const { decorators } = options;
  if (!host || !decorators?.length) return;
  for (const controller of host.controllers.keys())
    await serveDecorated(app, host, controller as Type, { decorators, givenTo: type.name });
}

/** Waits, while the app is being created, until all kit modules have applied their options. */
export async function awaitMounts(app: ModulesContainer): Promise<void> {
  for (const host of app.values()) {
    const definition = findDefinition(host.metatype);
    if (definition) await awaitProvider(host, definition.tokens.mounted);
  }
}

// A controller is also a provider, to be injectable. Both roles get one instance and one of each hook.
function shareInstance(host: Module | undefined, controller: Type, instance: object): void {
  const asController = host?.controllers.get(controller);
  const asProvider = host?.providers.get(controller);
  if (!asController || !asProvider || asProvider.isTransient) return;
  adoptInstance(asController, instance);
  asController.setInstanceByContextId(STATIC_CONTEXT, { instance, isResolved: true });
  Object.assign(asProvider, { isAlias: true });
}

/**
 * Applies `routesEnabled`, `routePrefix` and `decorators`. They may come from an async factory, so
 * this happens in providers, which Nest creates before the module's controllers and their routes.
 */
export function mountProviders(
  { type, tokens }: ModuleDefinition,
  controllers: Type[],
): Provider[] {
  return [
    {
      provide: tokens.mounted,
      inject: [tokens.options, ModulesContainer],
      useFactory: (options: AbstractKitOptions, app: ModulesContainer) => mount(type, options, app),
    },
    ...controllers.map((controller) => ({
      provide: Symbol(`${controller.name} instance`),
      inject: [controller, ModulesContainer, tokens.mounted],
      useFactory: (instance: object, app: ModulesContainer) =>
        shareInstance(hostOf(type, app), controller, instance),
    })),
  ];
}
