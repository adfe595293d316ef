import type { CanActivate, Type } from '@nestjs/common';
import { AbstractKitOptions } from '@nestwright/kit';
import { IsArray, IsOptional, ValidateBy } from 'class-validator';
import type { UiRequest } from '../http/ui-request';

/** What an action is about, where its module can tell. */
export interface AccessSubject {
  entity?: Type;
  record?: object;
  /** The name of a list, a dataset or a group of settings. */
  name?: string;
}

/**
 * Decides whether a request may do an action, such as `settings.write`. Only `true` allows it.
 * Throwing `UnauthorizedException` asks the visitor to log in.
 */
export type Authorize = {
  // A method, so that an app may narrow `request` to its adapter's type.
  decide(request: UiRequest, action: string, subject: AccessSubject): boolean | Promise<boolean>;
}['decide'];

export const IsFunction = (): PropertyDecorator =>
  ValidateBy({
    name: 'isFunction',
    validator: {
      validate: (value) => typeof value === 'function',
      defaultMessage: () => '$property must be a function',
    },
  });

/** A function that is no class, such as passport's `AuthGuard` before it is called, has no prototype. */
export const isGuard = (value: unknown): boolean =>
  (typeof value === 'function' && value.prototype !== undefined) ||
  typeof (value as CanActivate | null)?.canActivate === 'function';

/**
 * The options of a module with pages or an API. `guards`, `authorize` and `decorators` each default
 * to `UiModule`'s. With no guard and no `authorize`, the answer is 403.
 */
export abstract class AbstractAccessOptions extends AbstractKitOptions {
  /** Takes the place of `UiModule`'s. To keep that one, use `alsoAuthorize`. */
  @IsOptional()
  @IsFunction()
  authorize?: Authorize;

  /** A further condition, asked after the guards and `authorize`. It lets nobody in by itself. */
  @IsOptional()
  @IsFunction()
  alsoAuthorize?: Authorize;

  /** The app's own guards, which must all agree. `[]` opts out of `UiModule`'s. */
  @IsOptional()
  @IsArray()
  @ValidateBy(
    {
      name: 'isGuard',
      validator: { validate: isGuard, defaultMessage: () => '$property must hold only guards' },
    },
    { each: true },
  )
  guards?: (Type<CanActivate> | CanActivate)[];
}
