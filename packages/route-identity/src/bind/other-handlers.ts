import type { Type } from '@nestjs/common';
import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { bindingsOf } from '../declare/binding';

/** The metadata by which Nest's optional packages find their handlers. */
const TRANSPORTS = {
  'graphql:resolver_type': 'GraphQL',
  'graphql:resolve_property': 'GraphQL',
  'graphql:resolve_reference': 'GraphQL',
  'microservices:pattern': 'microservice',
  'websockets:message_mapping': 'WebSocket',
} as const;

/** A method that takes a `@RouteIdentity()` and is called by something else than a route. */
export interface OtherHandler {
  controller: Type;
  handler: string;
  transport: (typeof TRANSPORTS)[keyof typeof TRANSPORTS];
}

function handlersIn(controller: Type): OtherHandler[] {
  const prototype = controller.prototype as Record<string, object>;
  return new MetadataScanner()
    .getAllMethodNames(prototype)
    .filter((handler) => bindingsOf(controller, handler).length > 0)
    .flatMap((handler) =>
      Object.entries(TRANSPORTS)
        .filter(([key]) => Reflect.hasMetadata(key, prototype[handler] as object))
        .map(([, transport]) => ({ controller, handler, transport })),
    );
}

export function otherHandlersIn(app: ModulesContainer): OtherHandler[] {
  const classes = [...app.values()]
    .flatMap(({ controllers, providers }) => [...controllers.values(), ...providers.values()])
    .flatMap(({ metatype }) => (metatype?.prototype ? (metatype as Type) : []));
  return [...new Set(classes)].flatMap(handlersIn);
}
