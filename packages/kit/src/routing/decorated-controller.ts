import type { Type } from '@nestjs/common';
import { GUARDS_METADATA } from '@nestjs/common/constants';
import { messageOf, NestwrightError } from '../errors/nestwright.error';
import { isPlainObject } from '../options/is-plain-object';
import {
  appMetadataOf,
  enhancersOf,
  handlersOf,
  metadataOf,
  type Handler,
} from './controller-metadata';

export type ControllerDecorator = ClassDecorator | MethodDecorator;

/** An option `decorators`, and the module that was given it. */
export interface Decoration {
  decorators: readonly ControllerDecorator[];
  givenTo: string;
}

const decorations = new WeakMap<Type, Decoration>();

/** What made this class, if `decoratedController()` did. */
export function decorationOf(controller: Type): Decoration | undefined {
  return decorations.get(controller);
}

/** Some decorators add to a list in place, which must not reach the original. */
function copyMetadata(from: object, to: object): void {
  for (const [key, value] of metadataOf(from)) {
    if (Array.isArray(value)) Reflect.defineMetadata(key, value.slice(), to);
    else Reflect.defineMetadata(key, isPlainObject(value) ? { ...value } : value, to);
  }
}

/** A handler that does the same, and can be given other metadata. */
export function copyOfHandler(original: Handler): Handler {
  function handler(this: object, ...args: unknown[]): unknown {
    return original.apply(this, args);
  }
  Object.defineProperty(handler, 'name', { value: original.name });
  // So that it inherits metadata that the original gets later.
  Object.setPrototypeOf(handler, original);
  copyMetadata(original, handler);
  return handler;
}

function subclassOf(controller: Type): Type {
  const subclass = class extends (controller as Type<object>) {};
  Object.defineProperty(subclass, 'name', { value: controller.name });
  copyMetadata(controller, subclass);
  for (const [name, handler] of handlersOf(controller)) {
    const descriptor = { value: copyOfHandler(handler), writable: true, configurable: true };
    Object.defineProperty(subclass.prototype, name, descriptor);
  }
  return subclass;
}

/** Gives whether the decorator has changed anything. */
function applyToClass(decorator: ClassDecorator, controller: Type): boolean {
  const state = (): unknown[] =>
    [controller, ...handlersOf(controller).values()].flatMap((target) => [
      target,
      ...[...metadataOf(target).values()].flatMap((value) => [value, ...[value].flat()]),
    ]);
  const before = state();
  const result = decorator(controller);
  if (typeof result === 'function' && result !== controller) {
    throw new Error('it gives another function in place of the class');
  }
  const after = state();
  return after.length !== before.length || after.some((one, index) => one !== before[index]);
}

function applyToHandlers(decorator: MethodDecorator, controller: Type): void {
  const prototype = controller.prototype as object;
  for (const [name, value] of handlersOf(controller)) {
    const descriptor = { value, writable: true, configurable: true };
    const result = decorator(prototype, name, descriptor);
    if (typeof result === 'function') throw new Error('it gives a decorator, and is not one');
    const replacement = result?.value ?? descriptor.value;
    // A wrapper with no metadata would be no route.
    if (replacement !== value) Object.setPrototypeOf(replacement, value);
    Object.defineProperty(prototype, name, { ...descriptor, value: replacement });
  }
}

/** Nothing tells the two kinds of decorator apart, so one that a class has no use for is tried on its handlers. */
function apply(decorator: ControllerDecorator, controller: Type): void {
  try {
    if (applyToClass(decorator as ClassDecorator, controller)) return;
  } catch (classError) {
    if (!(classError instanceof Error) || classError.name !== 'TypeError') throw classError;
  }
  applyToHandlers(decorator as MethodDecorator, controller);
}

/** Guards read the class, the handler or both. What the original says itself, in either, stays. */
function spreadToHandlers(subclass: Type, original: Type): void {
  const ofClass = appMetadataOf(original);
  const given = [...appMetadataOf(subclass)].filter(([key]) => !ofClass.has(key));
  for (const [key, value] of ofClass) Reflect.defineMetadata(key, value, subclass);

  const originals = handlersOf(original);
  for (const [name, handler] of handlersOf(subclass)) {
    const prototype = subclass.prototype as object;
    for (const [key, value] of given) {
      if (!Reflect.hasMetadata(key, handler)) Reflect.defineMetadata(key, value, handler);
      if (!Reflect.hasMetadata(key, prototype, name))
        Reflect.defineMetadata(key, value, prototype, name);
    }
    for (const [key, value] of appMetadataOf(originals.get(name) as Handler))
      Reflect.defineMetadata(key, value, handler);
  }
}

/** An added guard may be what sets `request.user` for the controller's own. */
function putAddedGuardsFirst(subclass: Type, original: Type): void {
  const own = enhancersOf(GUARDS_METADATA, original);
  const added = enhancersOf(GUARDS_METADATA, subclass).filter((guard) => !own.includes(guard));
  Reflect.defineMetadata(GUARDS_METADATA, [...added, ...own], subclass);
}

/** A subclass with these decorators. Another app in the process may use the original, which stays as it is. */
export function decoratedController(controller: Type, decoration: Decoration): Type {
  const subclass = subclassOf(controller);
  // Last first, as when they are written above a class.
  for (const [index, decorator] of [...decoration.decorators.entries()].reverse()) {
    try {
      apply(decorator, subclass);
    } catch (cause) {
      throw new NestwrightError(
        'KIT_DECORATOR_INVALID',
        `decorators[${index}] of ${decoration.givenTo} cannot be put on a controller: ` +
          `${messageOf(cause)}. Write it as above a class, less the @: Roles('admin'), UseGuards(YourGuard).`,
        { cause },
      );
    }
  }
  spreadToHandlers(subclass, controller);
  putAddedGuardsFirst(subclass, controller);
  decorations.set(subclass, decoration);
  return subclass;
}
