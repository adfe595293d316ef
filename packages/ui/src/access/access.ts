import type { Type } from '@nestjs/common';
import { handlersOf } from '@nestwright/kit/internal/controllers';
import type { AbstractAccessOptions, AccessSubject } from './abstract-access.options';

/** An action of the module that has these options. */
export interface Access {
  options: Type<AbstractAccessOptions>;
  action: string;
  subject?: AccessSubject;
}

export const ACCESS = 'nestwright:access';

/** What `@RequireAccess()` asks for on these classes and handlers. */
export function accessOf(...targets: object[]): Access[] {
  return targets.flatMap(
    (target) => (Reflect.getMetadata(ACCESS, target) as Access[] | undefined) ?? [],
  );
}

/** The options of the modules whose checks a controller is behind, the main one first. */
export function optionsBehind(controller: Type): Access['options'][] {
  const required = accessOf(controller, ...handlersOf(controller).values());
  return [...new Set(required.map(({ options }) => options))];
}
