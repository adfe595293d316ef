import { setTimeout as sleep } from 'node:timers/promises';
import { HttpException, Injectable, Logger } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import { LoginOptions, type LoginCredentials } from '../login.options';
import type { UserId } from './login.cookie';

const FAILURE_STEP_MS = 500;
const MAX_LENGTH = 1024;

/** The ways in which an app's services say "no such user" or "wrong password". */
function isRefusal(error: unknown): boolean {
  if (error instanceof HttpException) return error.getStatus() < 500;
  return (error as Error | undefined)?.name === 'EntityNotFoundError';
}

async function unlessRefused<Result>(lookUp: () => Result): Promise<Awaited<Result> | undefined> {
  try {
    return await lookUp();
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

// Some directories take an empty password for an anonymous login, and PostgreSQL fails on a NUL.
const isPlausible = ({ username, password }: LoginCredentials): boolean =>
  password !== '' &&
  [username, password].every((text) => text.length <= MAX_LENGTH && !text.includes('\0'));

function idOf({ id }: { id: unknown }): UserId {
  if (typeof id === 'string' || Number.isSafeInteger(id)) return id as UserId;
  throw new NestwrightError(
    'LOGIN_USER_INVALID',
    'The option verify of LoginModule gave a value whose id is no text or whole number. Give the ' +
      'user, or { id } with what findUser takes.',
  );
}

/** Asks the app about its users. */
@Injectable()
export class LoginUsers {
  private readonly logger = new Logger('Login');

  constructor(private readonly options: LoginOptions) {}

  /** Undefined if the name or the password is wrong. */
  async verify(credentials: LoginCredentials): Promise<{ id: UserId; user: object } | undefined> {
    const started = performance.now();
    const verified =
      isPlausible(credentials) && (await unlessRefused(() => this.options.verify(credentials)));
    if (verified) {
      const id = idOf(verified);
      const user = await this.find(id);
      if (user) return { id, user };
      this.logger.warn(
        `LOGIN_USER_MISSING: verify accepted the user ${id}, whom findUser does not give, so the ` +
          'login failed. Unless that user is barred, correct findUser.',
      );
    }
    // An app hashes the password only for a name that it knows, and the time would tell.
    await sleep(FAILURE_STEP_MS - ((performance.now() - started) % FAILURE_STEP_MS));
    return undefined;
  }

  async find(id: UserId): Promise<object | undefined> {
    return (await unlessRefused(() => this.options.findUser(id))) || undefined;
  }
}
