// Nest has no way to leave an interceptor out, and the app's logging, transactions and timeouts are
// to run. So an inner interceptor keeps what the handler gave, and the outermost one puts it back.
import { StreamableFile, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { finalize, map, tap } from 'rxjs/operators';
import { isTextStream } from '../text/stream-text';

/** What Express and Fastify have in common. */
interface Response {
  statusCode: number;
  status(code: number): unknown;
  header(name: string, value: string): unknown;
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
}

interface Result {
  body: unknown;
  status: number;
  type?: string;
}

interface Outcome {
  result?: Result;
  failure?: { error: unknown };
}

const HTML_DOCUMENT = /^\s*<!doctype html/i;

const outcomes = new WeakMap<Response, Outcome>();

const responseOf = (context: ExecutionContext): Response => context.switchToHttp().getResponse();

/** An interceptor that walks through a result would never come out of a stream's circles. */
function hideProperties(file: StreamableFile): void {
  for (const key of Object.keys(file)) Object.defineProperty(file, key, { enumerable: false });
}

function resultOf(body: unknown, response: Response): Result {
  const status = response.statusCode;
  const type = response.getHeader('Content-Type') as string | undefined;
  if (body instanceof StreamableFile) {
    hideProperties(body);
    return { body, status, type };
  }
  if (typeof body !== 'object' || body === null || ArrayBuffer.isView(body) || 'pipe' in body)
    return { body, status, type };
  // As text, because an interceptor may change an object in place.
  return { body: JSON.stringify(body), status, type: type ?? 'application/json; charset=utf-8' };
}

function restore({ result, failure }: Outcome, response: Response, given: unknown): unknown {
  // An interceptor has turned the error into a body, which a browser would take for the page.
  if (failure) throw failure.error;
  if (!result) return given;
  // An interceptor reports a failure of its own, such as a commit's.
  if (response.statusCode >= 400 && response.statusCode !== result.status) return given;

  response.status(result.status);
  if (result.type) response.header('Content-Type', result.type);
  else response.removeHeader('Content-Type');
  // An interceptor may mean to edit pages, to minify them or to add a banner.
  const isEditedPage = typeof given === 'string' && HTML_DOCUMENT.test(given);
  return isEditedPage ? given : result.body;
}

/** Stands on a handler, within the app's interceptors. */
export const keepResponse: NestInterceptor = {
  intercept(context, next) {
    const response = responseOf(context);
    const outcome = outcomes.get(response);
    if (!outcome) return next.handle();
    // An interceptor may retry.
    const keep = (result?: Result, failure?: Outcome['failure']): void =>
      void Object.assign(outcome, { result, failure });
    return next.handle().pipe(
      tap({ error: (error: unknown) => keep(undefined, { error }) }),
      map((body: unknown) => {
        keep(resultOf(body, response));
        return body;
      }),
    );
  },
};

/** The last global interceptor: keeps what `streamText()` gave to a handler with no mark. */
export const keepTextStreams: NestInterceptor = {
  intercept(context, next) {
    const response = responseOf(context);
    const outcome = outcomes.get(response);
    if (!outcome) return next.handle();
    return next.handle().pipe(
      tap((body) => {
        if (isTextStream(body)) outcome.result = resultOf(body, response);
      }),
    );
  },
};

/** The first global interceptor. */
export const restoreResponse: NestInterceptor = {
  intercept(context, next) {
    if (context.getType() !== 'http') return next.handle();
    const response = responseOf(context);
    const outcome: Outcome = {};
    outcomes.set(response, outcome);
    let sent: unknown;
    return next.handle().pipe(
      map((given) => (sent = restore(outcome, response, given))),
      finalize(() => {
        // A download that is not sent must let go of its cursor.
        const body = outcome.result?.body;
        if (body instanceof StreamableFile && body !== sent) body.getStream().destroy();
      }),
    );
  },
};
