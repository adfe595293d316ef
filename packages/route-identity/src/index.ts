import 'reflect-metadata';

export type { RouteIdentityFinder, RouteIdentityParamOptions } from './declare/binding';
export type { RouteIdentityClassOptions } from './declare/identity';
export { RouteIdentity } from './declare/route-identity.decorator';
export { routeParams } from './link/route-params';
export { WithRouteIdentity, type HasRouteIdentity } from './link/with-route-identity.mixin';
export type { FindIdentityOptions } from './resolve/find-entity';
export { RouteIdentityResolver } from './resolve/route-identity.resolver';
export { RouteIdentityModule } from './route-identity.module';
export { RouteIdentityOptions, type RouteIdentityScope } from './route-identity.options';
