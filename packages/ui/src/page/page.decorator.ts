import {
  applyDecorators,
  Injectable,
  SetMetadata,
  UseFilters,
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { BrowserRoute } from '@nestwright/kit';
import type { Observable } from 'rxjs';
import { mergeMap } from 'rxjs/operators';
import { GuardRunner } from '../access/guard.runner';
import { CsrfProtection } from '../csrf/csrf.protection';
import { PageResult, withStatus } from './page-result';
import { PageFilter } from './page.filter';
import { PageRenderer } from './page.renderer';

const TEMPLATE = 'nestwright:page-template';

@Injectable()
class PageInterceptor implements NestInterceptor {
  constructor(
    private readonly pages: PageRenderer,
    private readonly guards: GuardRunner,
    private readonly csrf: CsrfProtection,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler<object | undefined>): Observable<string> {
    const template = Reflect.getMetadata(TEMPLATE, context.getHandler()) as string;
    const request = this.guards.enter(context);
    this.csrf.assert(request);
    return next.handle().pipe(
      mergeMap((returned = {}) => {
        const result = returned instanceof PageResult ? returned : withStatus(200, returned);
        return this.pages.respond(request, context.switchToHttp().getResponse(), template, result);
      }),
    );
  }
}

/**
 * Answers with a template that can extend `@Ui/layout.njk`, and checks a form's CSRF token. The
 * handler returns the template's variables, `withStatus()` or, with no need of a template,
 * `redirectTo()`. It does not check access: add `@RequireAccess()`.
 */
export function Page(template: string = '@Ui/layout.njk'): MethodDecorator {
  return applyDecorators(
    BrowserRoute(),
    SetMetadata(TEMPLATE, template),
    UseInterceptors(PageInterceptor),
    UseFilters(PageFilter),
  );
}
