import type { CanActivate, Type } from '@nestjs/common';
import { AbstractKitOptions } from '@nestwright/kit';
import { IsInt, IsOptional, Min, ValidateBy } from 'class-validator';
import { IsFunction, isGuard } from '../access/abstract-access.options';

const MIN_SECRET_LENGTH = 32;

/** What the visitor typed. The name is trimmed, and the password is never empty. */
export interface LoginCredentials {
  username: string;
  password: string;
}

type Lookup<User> = User | null | undefined | false | Promise<User | null | undefined | false>;

function areSecrets(value: unknown): boolean {
  const secrets = [value].flat();
  return (
    secrets.length > 0 &&
    secrets.every((one) => typeof one === 'string' && one.length >= MIN_SECRET_LENGTH)
  );
}

/** The options of `LoginModule`. Its `decorators` default to `UiModule`'s. */
export class LoginOptions extends AbstractKitOptions {
  /** Protects the cookie, and is the same on all instances. Of several, the first issues cookies. */
  @ValidateBy({
    name: 'areSecrets',
    validator: {
      validate: areSecrets,
      defaultMessage: () =>
        `$property must be a text of at least ${MIN_SECRET_LENGTH} characters, or a list of ` +
        'them. `openssl rand -hex 32` makes one',
    },
  })
  secret!: string | string[];

  /** Gives the user whose name and password these are, or nothing. The cookie keeps its `id`. */
  @IsFunction()
  verify!: (credentials: LoginCredentials) => Lookup<{ id: string | number }>;

  /** Gives `request.user` for that `id`, on each request. With nothing, the user is logged out. */
  @IsFunction()
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the app knows its ids
  findUser!: (id: any) => Lookup<object>;

  /** Sets `request.user` from a bearer token. Default: the app's global guards. */
  @IsOptional()
  @ValidateBy({
    name: 'isGuard',
    validator: { validate: isGuard, defaultMessage: () => '$property must be a guard' },
  })
  bearerGuard?: Type<CanActivate> | CanActivate;

  /** How long a login lasts. */
  @IsInt()
  @Min(1)
  maxAgeSeconds: number = 12 * 60 * 60;

  /** Failures for one name from one address. A name alone, or an address, gets ten times as many. */
  @IsInt()
  @Min(1)
  maxAttempts: number = 5;

  /** How long failures count, from the first of them. */
  @IsInt()
  @Min(1)
  attemptWindowSeconds: number = 15 * 60;
}
