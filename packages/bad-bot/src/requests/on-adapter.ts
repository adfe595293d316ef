import type { HttpAdapterHost } from '@nestjs/core';

/** Calls `listener` when the host is given an adapter, as that of a testing module is after its providers. */
export function onAdapter(host: HttpAdapterHost, listener: () => void): void {
  if (host.init$) {
    host.init$.subscribe(listener);
    return;
  }
  // Early releases of Nest 11 announce nothing, and every lifecycle hook comes after the routes.
  const accessors = Object.getPrototypeOf(host) as object;
  Object.defineProperty(host, 'httpAdapter', {
    configurable: true,
    get: (): unknown => Reflect.get(accessors, 'httpAdapter', host),
    set(adapter: unknown): void {
      Reflect.set(accessors, 'httpAdapter', adapter, host);
      listener();
    },
  });
}
