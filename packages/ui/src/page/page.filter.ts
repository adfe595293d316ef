import { STATUS_CODES } from 'node:http';
import {
  Catch,
  HttpException,
  HttpStatus,
  Logger,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import { LoginState } from '../access/login.state';
import { urlOf, type UiRequest, type UiResponse } from '../http/ui-request';
import { UiOptions } from '../ui.options';
import { redirectTo, withStatus } from './page-result';
import { PageRenderer } from './page.renderer';

function messagesOf(exception: HttpException): unknown[] {
  const { message = exception.message } = exception.getResponse() as { message?: unknown };
  return [message].flat();
}

/** The same page without the query that it refused. */
function retryUrl(request: UiRequest, status: HttpStatus): string | undefined {
  const { path, query } = urlOf(request);
  const refusedQuery =
    status === HttpStatus.BAD_REQUEST && request.method === 'GET' && query.size > 0;
  return refusedQuery ? path : undefined;
}

const CODE = /^([A-Z]+(?:_[A-Z]+)+): /;

/** An error's code goes beside the status, so that the message starts with words. */
function errorVariables(exception: HttpException, heading?: string): object {
  const messages = messagesOf(exception)
    .filter((one) => one !== heading)
    .map(String);
  return {
    status: exception.getStatus(),
    heading,
    code: CODE.exec(messages[0] ?? '')?.[1],
    messages: messages.map((message, i) => (i === 0 ? message.replace(CODE, '') : message)),
  };
}

/** Shows a refusal or a missing record as a page, where the app would answer with JSON. */
@Catch(HttpException)
export class PageFilter implements ExceptionFilter<HttpException> {
  private readonly logger = new Logger('Page');

  constructor(
    private readonly options: UiOptions,
    private readonly pages: PageRenderer,
    private readonly login: LoginState,
  ) {}

  async catch(exception: HttpException, host: ArgumentsHost): Promise<void> {
    const request = host.switchToHttp().getRequest<UiRequest>();
    const response = host.switchToHttp().getResponse<UiResponse>();
    const status: HttpStatus = exception.getStatus();
    if (status >= HttpStatus.INTERNAL_SERVER_ERROR) this.logger.error(exception);
    const heading = STATUS_CODES[status];
    const login = this.asksForLogin(request, status) && this.loginUrlFor(request);
    const variables = {
      ...errorVariables(exception, heading),
      retryUrl: retryUrl(request, status),
    };
    const result = login ? redirectTo(login) : withStatus(status, variables);

    // Nest does not await a filter, so an error here would leave the request hanging.
    const html = await this.pages
      .respond(request, response, '@Ui/error.njk', result)
      .catch((error: unknown) => {
        this.logger.error(error);
        response.status(status);
        return heading;
      });
    response.send(html);
  }

  private asksForLogin(request: UiRequest, status: HttpStatus): boolean {
    // A global roles guard answers 403 to a visitor who has only not logged in yet.
    const isRefusedRead = status === HttpStatus.FORBIDDEN && request.method === 'GET';
    return status === HttpStatus.UNAUTHORIZED || (isRefusedRead && this.login.isNeededBy(request));
  }

  private loginUrlFor(request: UiRequest): string | undefined {
    const { loginUrl } = this.options;
    if (!loginUrl || request.method !== 'GET') return loginUrl;
    const { path, query } = urlOf(request);
    const next = query.size > 0 ? `${path}?${query.toString()}` : path;
    return `${loginUrl}${loginUrl.includes('?') ? '&' : '?'}next=${encodeURIComponent(next)}`;
  }
}
