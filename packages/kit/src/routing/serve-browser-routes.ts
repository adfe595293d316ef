import { VERSION_NEUTRAL, VersioningType, type Type } from '@nestjs/common';
import { INTERCEPTORS_METADATA, VERSION_METADATA } from '@nestjs/common/constants';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { isBrowserRoute } from './browser-route.decorator';
import { enhancersOf, handlersOf, type Handler } from './controller-metadata';
import { copyOfHandler } from './decorated-controller';
import { keepTextStreams, restoreResponse } from './kept-response';

const hasVersion = (target: object): boolean =>
  Reflect.getMetadata(VERSION_METADATA, target) !== undefined;

function withoutVersion(handler: Handler): Handler {
  if (!isBrowserRoute(handler) || hasVersion(handler)) return handler;
  const copy = copyOfHandler(handler);
  Reflect.defineMetadata(VERSION_METADATA, VERSION_NEUTRAL, copy);
  return copy;
}

/**
 * Nest reads routes from an instance's prototype. This instance gets one of its own, since another
 * app in the process may serve the class under URI versioning.
 */
function makeVersionNeutral(instance: object): void {
  const prototype = Object.create(Object.getPrototypeOf(instance) as object) as object;
  // All of them, to keep their order.
  for (const [name, handler] of handlersOf(instance.constructor as Type)) {
    const value = withoutVersion(handler);
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
  Object.setPrototypeOf(instance, prototype);
}

/** Takes browser routes past the app's versioning and interceptors. Call it before routes are mapped. */
export function serveBrowserRoutes(app: ModulesContainer, config: ApplicationConfig): void {
  const instances = [...app.values()]
    .flatMap(({ controllers }) => [...controllers.values()])
    .flatMap(({ instance }) => (instance as object | undefined) ?? [])
    .filter(({ constructor }) =>
      [...handlersOf(constructor as Type).values()].some(isBrowserRoute),
    );

  const versioning = config.getVersioning();
  if (versioning?.defaultVersion && versioning.type !== VersioningType.URI) {
    for (const instance of instances)
      if (!hasVersion(instance.constructor)) makeVersionNeutral(instance);
  }

  // A global interceptor makes every request dearer, so an app that has none gets none.
  const interceptors = config.getGlobalInterceptors();
  const isIntercepted =
    interceptors.length + config.getGlobalRequestInterceptors().length > 0 ||
    instances.some(({ constructor }) => enhancersOf(INTERCEPTORS_METADATA, constructor).length > 0);
  if (!isIntercepted) return;
  interceptors.unshift(restoreResponse);
  interceptors.push(keepTextStreams);
}
