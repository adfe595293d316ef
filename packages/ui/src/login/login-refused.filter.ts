import {
  Catch,
  ForbiddenException,
  InternalServerErrorException,
  UnauthorizedException,
  type ArgumentsHost,
  type ExceptionFilter,
  type HttpException,
} from '@nestjs/common';
import { LoginState } from '../access/login.state';
import { PageFilter } from '../page/page.filter';
import { PageRenderer } from '../page/page.renderer';
import { UiOptions } from '../ui.options';

/** A guard that refuses the login page would have it redirect to itself for ever. */
@Catch(UnauthorizedException, ForbiddenException)
export class LoginRefusedFilter implements ExceptionFilter<HttpException> {
  private readonly pageFilter: PageFilter;

  constructor(options: UiOptions, pages: PageRenderer, login: LoginState) {
    this.pageFilter = new PageFilter(options, pages, login);
  }

  catch(cause: HttpException, host: ArgumentsHost): Promise<void> {
    const message =
      'LOGIN_PAGE_REFUSED: A guard of the app refuses the login page. Give LoginModule the ' +
      'decorators that open a route to everyone, such as decorators: [Public()].';
    return this.pageFilter.catch(new InternalServerErrorException(message, { cause }), host);
  }
}
