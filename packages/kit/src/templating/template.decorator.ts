import {
  applyDecorators,
  Injectable,
  SetMetadata,
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { map } from 'rxjs/operators';
import { BrowserRoute } from '../routing/browser-route.decorator';
import { TemplateRenderer } from './template.renderer';

const TEMPLATE = 'nestwright:template';

@Injectable()
class TemplateInterceptor implements NestInterceptor {
  constructor(
    private readonly renderer: TemplateRenderer,
    private readonly host: HttpAdapterHost,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler<object | undefined>): Observable<string> {
    const name = Reflect.getMetadata(TEMPLATE, context.getHandler()) as string;
    const http = context.switchToHttp();
    return next.handle().pipe(
      map((variables) => {
        const html = this.renderer.render(name, {
          request: http.getRequest<object>(),
          ...variables,
        });
        this.host.httpAdapter.setHeader(
          http.getResponse(),
          'Content-Type',
          'text/html; charset=utf-8',
        );
        return html;
      }),
    );
  }
}

/** Answers with this template as HTML. It gets what the handler returns, and `request`. */
export function Template(name: string): MethodDecorator {
  return applyDecorators(
    BrowserRoute(),
    SetMetadata(TEMPLATE, name),
    UseInterceptors(TemplateInterceptor),
  );
}
