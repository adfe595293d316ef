import type { Type } from '@nestjs/common';
import * as NEST from '@nestjs/common/constants';
import { MetadataScanner } from '@nestjs/core';

/** A method of a controller. */
export type Handler = (...args: unknown[]) => unknown;

const NEST_KEYS = new Set<unknown>(Object.values(NEST));

/** Whether a key is the app's own, such as `roles`, and not Nest's, Swagger's or ours. */
export function isAppKey(key: unknown): boolean {
  if (NEST_KEYS.has(key)) return false;
  return typeof key !== 'string' || !/^(design:|nestwright:|swagger\/)/.test(key);
}

/** All metadata of a class or a handler, with what it inherits. */
export function metadataOf(target: object): Map<unknown, unknown> {
  const keys = Reflect.getMetadataKeys(target) as unknown[];
  return new Map(keys.map((key) => [key, Reflect.getMetadata(key, target)]));
}

/** The metadata that the app's guards may go by. */
export function appMetadataOf(target: object): Map<unknown, unknown> {
  return new Map([...metadataOf(target)].filter(([key]) => isAppKey(key)));
}

/** The guards, interceptors, pipes or filters on a class or a handler. */
export function enhancersOf<Enhancer = object>(key: string, target: object): Enhancer[] {
  return (Reflect.getMetadata(key, target) as Enhancer[] | undefined) ?? [];
}

/** A controller's route handlers by name, in the order in which Nest maps them. */
export function handlersOf(controller: Type): Map<string, Handler> {
  const prototype = controller.prototype as Record<string, Handler>;
  const methods = new MetadataScanner()
    .getAllMethodNames(prototype)
    .map((name) => [name, prototype[name] as Handler] as const);
  return new Map(methods.filter(([, method]) => Reflect.hasMetadata(NEST.PATH_METADATA, method)));
}
