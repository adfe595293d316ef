import type { ExecutionContext } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import type { ScopeRequest } from '../route-identity.options';

/** One call of a handler or a resolver. */
export interface Call {
  /** The same object for the guards, interceptors and pipes of this call, and of no other. */
  token: object;
  request: ScopeRequest;
  /** Throws for a name that is required and that no caller could give. */
  valueOf(name: string, isRequired: boolean): unknown;
}

type Values = Record<string, unknown>;

interface HttpRequest extends ScopeRequest {
  params?: Values;
  hosts?: Values;
}

/** Where Apollo, Mercurius and Yoga keep the request. */
interface GraphqlContext {
  req?: ScopeRequest;
  reply?: { request?: ScopeRequest };
  request?: ScopeRequest;
}

interface GraphqlInfo {
  fieldName: string;
  parentType: { name: string; getFields(): Record<string, { args: { name: string }[] }> };
}

function httpCall(context: ExecutionContext): Call {
  const request = context.switchToHttp().getRequest<HttpRequest>();
  const valueOf = (name: string): unknown => request.params?.[name] ?? request.hosts?.[name];
  return { token: request, request, valueOf };
}

function assertArgument({ parentType, fieldName }: GraphqlInfo, argument: string): void {
  if (parentType.getFields()[fieldName]?.args.some(({ name }) => name === argument)) return;
  throw new NestwrightError(
    'ROUTE_IDENTITY_INVALID',
    `${parentType.name}.${fieldName} has no argument "${argument}". Add it with @Args(), or name ` +
      `another in @RouteIdentity({ params }).`,
  );
}

function graphqlCall(context: ExecutionContext): Call {
  const args = context.getArgs<unknown[]>();
  // A federation's reference resolver gets the key in place of a parent and arguments.
  const isReference = args.length === 3;
  const [values, shared, info] = args.slice(-3) as [
    Values,
    GraphqlContext | undefined,
    GraphqlInfo,
  ];
  const request = shared?.req ?? shared?.reply?.request ?? shared?.request ?? shared;
  const valueOf = (name: string, isRequired: boolean): unknown => {
    const path = name.split('.');
    const value = path.reduce<unknown>((input, key) => (input as Values | null)?.[key], values);
    if (value === undefined && isRequired && !isReference) assertArgument(info, path[0] ?? '');
    return value ?? undefined;
  };
  return { token: values, request: request as ScopeRequest, valueOf };
}

export function callOf(context: ExecutionContext): Call {
  const type = context.getType<string>();
  if (type === 'http') return httpCall(context);
  if (type === 'graphql') return graphqlCall(context);
  throw new NestwrightError(
    'ROUTE_IDENTITY_INVALID',
    `@RouteIdentity() works in HTTP handlers and GraphQL resolvers, and this call is "${type}". ` +
      `Use RouteIdentityResolver.find().`,
  );
}
