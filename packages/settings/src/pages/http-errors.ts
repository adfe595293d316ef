import {
  HttpException,
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { reasonOf, type NestwrightError } from '@nestwright/kit';
import type { Observable } from 'rxjs';
import { catchError } from 'rxjs/operators';
import { hasCode } from '../stores/store-errors';
import { SettingsInvalidError } from '../write/settings-invalid.error';

const STATUS: Record<string, number> = {
  SETTINGS_DOMAIN_INVALID: 400,
  SETTINGS_NOT_ATOMIC: 400,
  SETTINGS_SCOPE_INVALID: 400,
  SETTINGS_UNKNOWN: 404,
  SETTINGS_CONFLICT: 409,
  SETTINGS_LOCKED: 409,
  SETTINGS_VERSION_MISMATCH: 409,
  SETTINGS_VETOED: 409,
  SETTINGS_TOO_LARGE: 413,
  SETTINGS_INVALID: 422,
  SETTINGS_FILE_CORRUPT: 503,
  SETTINGS_FILE_TOO_NEW: 503,
  SETTINGS_KEY_MISSING: 503,
  SETTINGS_STORE_FAILED: 503,
};

/** Whether an error is one that an administrator should be told of. */
export const isRefusal = (error: unknown): error is NestwrightError =>
  hasCode(error, ...Object.keys(STATUS));

/** Gives each refusal its HTTP status. */
@Injectable()
export class HttpErrors implements NestInterceptor {
  intercept(_: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    return next.handle().pipe(
      catchError((error: unknown) => {
        if (!isRefusal(error)) throw error;
        const statusCode = STATUS[error.code] ?? 500;
        const problems = error instanceof SettingsInvalidError ? error.problems : undefined;
        throw new HttpException(
          { statusCode, code: error.code, message: reasonOf(error), problems },
          statusCode,
          { cause: error },
        );
      }),
    );
  }
}
