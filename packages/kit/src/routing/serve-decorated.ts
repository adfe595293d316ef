// Nest takes a module's controllers from its class, before any options are known, and has no way to
// swap one for a single app. This file does that with its private parts, and is the only one to.
import type { InjectionToken, Type } from '@nestjs/common';
import { ENHANCER_KEY_TO_SUBTYPE_MAP } from '@nestjs/common/constants';
import type { ModulesContainer } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper';
import type { Module } from '@nestjs/core/injector/module';
import { enhancersOf, handlersOf } from './controller-metadata';
import { decoratedController, decorationOf, type Decoration } from './decorated-controller';

/** Waits, while the app is being created, for a provider that cannot be named in `inject`. */
export async function awaitProvider<T>(host: Module, token: InjectionToken): Promise<T> {
  const wrapper = host.providers.get(token) as InstanceWrapper;
  await new Injector().loadProvider(wrapper, host);
  return wrapper.instance as T;
}

/** Creates the guards, interceptors, pipes and filters that Nest's scan could not see. */
async function addEnhancers(
  app: ModulesContainer,
  host: Module,
  controller: InstanceWrapper,
): Promise<void> {
  const type = controller.metatype as Type;
  const targets = [type, ...handlersOf(type).values()];
  const injector = new Injector();
  for (const [key, subtype] of Object.entries(ENHANCER_KEY_TO_SUBTYPE_MAP)) {
    for (const enhancer of targets.flatMap((target) => enhancersOf<Type | object>(key, target))) {
      if (typeof enhancer !== 'function') continue;
      if (!host.injectables.has(enhancer)) {
        // What it injects is visible from the module that provides it, and seldom from ours.
        const home = [...app.values()].find(({ providers }) => providers.has(enhancer)) ?? host;
        const wrapper = home.addInjectable(enhancer as Type, subtype) as InstanceWrapper;
        if (!wrapper.instance) injector.loadPrototype(wrapper, home.injectables);
        const created = home.injectables.get(enhancer) as InstanceWrapper;
        await injector.loadInjectable(created, home);
        host.injectables.set(enhancer, created);
      }
      const wrapper = host.injectables.get(enhancer) as InstanceWrapper;
      if (!controller.getEnhancersMetadata()?.includes(wrapper))
        controller.addEnhancerMetadata(wrapper);
    }
  }
}

/** Makes an instance, which the original class may have made, one of the class that is served. */
export function adoptInstance(controller: InstanceWrapper, instance: object): void {
  const served = controller.metatype as Type;
  if (decorationOf(served)) Object.setPrototypeOf(instance, served.prototype as object);
}

/** Serves a decorated subclass in place of a controller. Call it while providers are created. */
export async function serveDecorated(
  app: ModulesContainer,
  host: Module,
  original: Type,
  decoration: Decoration,
): Promise<void> {
  const { controllers } = host;
  const wrapper = controllers.get(original) as InstanceWrapper;
  const subclass = decoratedController(original, decoration);
  wrapper.metatype = subclass;
  if (wrapper.instance) adoptInstance(wrapper, wrapper.instance as object);

  // `app.get()` and `forRoutes()` need the original as the key. Nest 11 looks a request-scoped
  // controller up by its instance's class.
  const get = controllers.get.bind(controllers);
  controllers.get = (token) => get(token === subclass ? original : token);
  await addEnhancers(app, host, wrapper);
}
