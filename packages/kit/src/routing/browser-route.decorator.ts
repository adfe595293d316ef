import { applyDecorators, SetMetadata, UseInterceptors } from '@nestjs/common';
import { keepResponse } from './kept-response';

const BROWSER_ROUTE = 'nestwright:browser-route';

/**
 * Marks a handler that a browser asks directly, such as a download. The app's interceptors run but
 * cannot wrap or serialise its result, it needs no version header, and Swagger leaves it out.
 */
export function BrowserRoute(): MethodDecorator {
  return applyDecorators(
    SetMetadata(BROWSER_ROUTE, true),
    SetMetadata('swagger/apiExcludeEndpoint', { disable: true }),
    UseInterceptors(keepResponse),
  );
}

export function isBrowserRoute(handler: object): boolean {
  return Reflect.hasMetadata(BROWSER_ROUTE, handler);
}
