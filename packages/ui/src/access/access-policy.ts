import type { CanActivate, Type } from '@nestjs/common';
import type { Decoration } from '@nestwright/kit/internal/controllers';
import type { AbstractAccessOptions, Authorize } from './abstract-access.options';

export type Guard = Type<CanActivate> | CanActivate;
export type InheritedKey = 'guards' | 'authorize' | 'decorators';

export const SHARED_MODULE = 'UiModule';

/** The check that is in force for a module: each of its own options, or else `UiModule`'s. */
export class AccessPolicy {
  readonly module: string;
  readonly guards: readonly Guard[];
  readonly authorize?: Authorize;
  /** By the module that gives it. */
  readonly alsoAuthorize = new Map<string, Authorize>();
  readonly decoration: Decoration;

  constructor(
    readonly options: Type<AbstractAccessOptions>,
    private readonly own: AbstractAccessOptions,
    private readonly shared: AbstractAccessOptions,
  ) {
    this.module = options.name.replace(/Options$/, 'Module');
    this.guards = own.guards ?? shared.guards ?? [];
    this.authorize = own.authorize ?? shared.authorize;
    if (shared.alsoAuthorize) this.alsoAuthorize.set(SHARED_MODULE, shared.alsoAuthorize);
    if (own.alsoAuthorize) this.alsoAuthorize.set(this.module, own.alsoAuthorize);
    this.decoration = {
      decorators: own.decorators ?? shared.decorators ?? [],
      givenTo: this.sourceOf('decorators'),
    };
  }

  /** Without one, every request is refused. */
  get hasCheck(): boolean {
    return this.guards.length > 0 || Boolean(this.authorize);
  }

  /** The functions that must all give `true`, in order. */
  get conditions(): Authorize[] {
    return [...(this.authorize ? [this.authorize] : []), ...this.alsoAuthorize.values()];
  }

  /** The name of the module whose option holds. */
  sourceOf(key: InheritedKey): string {
    return this.own[key] ? this.module : SHARED_MODULE;
  }

  /** Whether the module's own option sets aside something that `UiModule` was given. */
  replaces(key: InheritedKey): boolean {
    const own = this.own[key];
    const kept = new Set<unknown>([own].flat());
    return Boolean(own) && [this.shared[key] ?? []].flat().some((one) => !kept.has(one));
  }
}
