import { isDeepStrictEqual } from 'node:util';
import { Controller, Get, UseGuards, type Type } from '@nestjs/common';
import { GUARDS_METADATA } from '@nestjs/common/constants';
import {
  appMetadataOf,
  decoratedController,
  decorationOf,
  enhancersOf,
  handlersOf,
  type ControllerDecorator,
  type Decoration,
} from '@nestwright/kit/internal/controllers';
import { accessOf, type Access } from './access';
import type { Guard } from './access-policy';

// With a list of guards, as each real route has.
@Controller()
@UseGuards()
class AccessStandIn {
  @Get()
  check(): void {}
}

/** A controller and one of its handlers, as guards see them. */
export class GuardedRoute {
  /** What `@RequireAccess()` asks for here. */
  readonly required: readonly Access[];
  /** Those from the options. */
  readonly decorators: readonly ControllerDecorator[];
  private readonly metadata: Map<unknown, unknown>[];

  constructor(
    readonly controller: Type,
    readonly handler: object,
  ) {
    this.required = accessOf(controller, handler);
    this.decorators = decorationOf(controller)?.decorators ?? [];
    this.metadata = [controller, handler].map(appMetadataOf);
  }

  /** A route with these decorators and nothing else. It is never served. */
  static standIn(decoration: Decoration): GuardedRoute {
    const controller = decoratedController(AccessStandIn, decoration);
    return new GuardedRoute(controller, handlersOf(controller).get('check') as object);
  }

  /** Its own and its controller's. */
  get guards(): Guard[] {
    return [this.controller, this.handler].flatMap((one) => enhancersOf(GUARDS_METADATA, one));
  }

  /** Such as `roles`, by key. */
  get appMetadata(): Map<unknown, unknown> {
    return new Map(this.metadata.flatMap((one) => [...one]));
  }

  /** Whether a guard that goes by metadata must say the same about both. */
  looksLike(other: GuardedRoute): boolean {
    return (
      this === other ||
      isDeepStrictEqual([this.decorators, this.metadata], [other.decorators, other.metadata])
    );
  }
}
