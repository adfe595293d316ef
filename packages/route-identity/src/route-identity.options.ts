import type { IncomingHttpHeaders } from 'node:http';
import type { Type } from '@nestjs/common';
import { AbstractKitOptions } from '@nestwright/kit';
import { IsInstance, IsOptional } from 'class-validator';
import type { FindOptionsWhere, ObjectLiteral } from 'typeorm';

/** A TypeORM `where`. A list holds alternatives, and an empty one matches nothing. */
export type Where = FindOptionsWhere<ObjectLiteral> | FindOptionsWhere<ObjectLiteral>[];

/** What Express's and Fastify's requests have in common, and the app's user. */
export interface ScopeRequest {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the app knows its users
  user?: any;
}

/** Says which rows of an entity a request may reach, as the admin's `scope` does. Undefined means all. */
export type RouteIdentityScope = {
  // A method, so that an app may narrow `request` to its adapter's type.
  limit(request: ScopeRequest, entity: Type): Where | undefined | Promise<Where | undefined>;
}['limit'];

/** `dataSource` names the data source to try first for an entity that is in several. */
export class RouteIdentityOptions extends AbstractKitOptions {
  /** Holds for every `@RouteIdentity()` parameter. A row outside it is a 404. */
  @IsOptional()
  @IsInstance(Function)
  scope?: RouteIdentityScope;
}
