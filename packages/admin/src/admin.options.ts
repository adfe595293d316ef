import type { Type } from '@nestjs/common';
import { AbstractAccessOptions, type UiRequest } from '@nestwright/ui';
import { IsArray, IsInstance, IsInt, IsOptional, Min } from 'class-validator';
import type { FindOptionsWhere, ObjectLiteral } from 'typeorm';
import type { AdminEntity, EntityType } from './model/listing';

/** A TypeORM `where`. A list holds alternatives, and an empty one matches nothing. */
export type Where<Entity = ObjectLiteral> = FindOptionsWhere<Entity> | FindOptionsWhere<Entity>[];

/** Says which rows of an entity a request may see and change. Undefined means all. */
export type AdminScope = {
  // A method, so that an app may narrow `request` to its adapter's type.
  limit(request: UiRequest, entity: Type): Where | undefined | Promise<Where | undefined>;
}['limit'];

/** The options of `AdminModule`. */
export class AdminOptions extends AbstractAccessOptions {
  /** Entities to show besides those marked `@EntityMeta()`, with no need for any decorator. */
  @IsArray()
  entities: readonly (EntityType | AdminEntity)[] = [];

  @IsOptional()
  @IsInstance(Function)
  scope?: AdminScope;

  /** Rows on a page, unless the request has a `limit`. */
  @IsInt()
  @Min(1)
  pageSize: number = 25;

  /** A larger `limit` is cut to this. */
  @IsInt()
  @Min(1)
  maxPageSize: number = 100;
}
