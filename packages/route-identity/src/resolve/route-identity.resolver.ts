import { Injectable, type ExecutionContext, type Type } from '@nestjs/common';
import { MetadataScanner, ModuleRef } from '@nestjs/core';
import { NestwrightError } from '@nestwright/kit';
import { bindingsOf, isFinderClass, type Binding } from '../declare/binding';
import { identityOf } from '../declare/identity';
import { joinEntityId, splitEntityId } from '../link/entity-id';
import { identityText } from '../link/identity-text';
import { routeParams } from '../link/route-params';
import { RouteIdentityOptions } from '../route-identity.options';
import { callOf, type Call } from './call';
import { findEntity, isInScope, type FindIdentityOptions } from './find-entity';
import { matches, mayBeAbsent, wantedBy } from './match-parts';
import { PlanRegistry, type Plan } from './plan.registry';

const scanner = new MetadataScanner();

// The function's own name will not do, because a decorator may have wrapped the method.
function handlerName(context: ExecutionContext): string {
  const prototype = context.getClass().prototype as Record<string, unknown>;
  const handler = context.getHandler();
  const names = scanner.getAllMethodNames(prototype);
  return names.find((name) => prototype[name] === handler) ?? handler.name;
}

/**
 * Finds entities by their route identity, and gives null for unknown and malformed values. A class
 * with no `@RouteIdentity()` is addressed by its primary key.
 */
@Injectable()
export class RouteIdentityResolver {
  private readonly found = new WeakMap<object, Map<object, Promise<object | null>>>();

  /** @internal */
  constructor(
    private readonly plans: PlanRegistry,
    private readonly modules: ModuleRef,
    private readonly options: RouteIdentityOptions,
  ) {}

  /** The entity that `routeParams()` would give these values for, with its parents loaded. */
  async find<Entity extends object>(
    entity: Type<Entity>,
    params: Readonly<Record<string, unknown>>,
    options: FindIdentityOptions = {},
  ): Promise<Entity | null> {
    const plan = this.plans.planFor(entity, options.dataSource);
    const wanted = wantedBy(plan.parts, (key) => params[key], options.unscoped);
    return wanted ? ((await findEntity(plan, wanted, options)) as Entity | null) : null;
  }

  /** The entity that `erp()` or `entityIdOf()` gave this id for. */
  async findByEntityId<Entity extends object>(
    entity: Type<Entity>,
    entityId: string,
    options: Omit<FindIdentityOptions, 'unscoped'> = {},
  ): Promise<Entity | null> {
    const { parts } = this.plans.planFor(entity, options.dataSource);
    const keys = [...new Set(parts.map(({ key }) => key))];
    const values = splitEntityId(entityId);
    if (values?.length !== keys.length) return null;
    return this.find(entity, Object.fromEntries(keys.map((key, i) => [key, values[i]])), options);
  }

  /**
   * One id for an entity and its parents, as `erp()` gives it, for an entity of any class. A record
   * of an `EntitySchema` has no class, so name its `schema`.
   */
  entityIdOf(
    entity: object,
    options: Pick<FindIdentityOptions, 'dataSource'> & { schema?: object } = {},
  ): string {
    const type = (options.schema ?? entity.constructor) as Type;
    if (identityOf(type)) return joinEntityId(Object.values(routeParams(entity)));
    const { parts } = this.plans.planFor(type, options.dataSource);
    return joinEntityId(parts.map((part) => identityText(part.read(entity), part.label)));
  }

  /** The relations that `entityIdOf()` needs loaded, such as `['project', 'project.tenant']`. */
  parentsOf(entity: Type, options: Pick<FindIdentityOptions, 'dataSource'> = {}): string[] {
    const { parts } = this.plans.planFor(entity, options.dataSource);
    return [...new Set(parts.map(({ path }) => path.join('.')))].filter(Boolean).sort();
  }

  /**
   * For guards and interceptors: the instance that the handler gets, at no second query. If the
   * handler takes several of the class, `index` is the position of the parameter.
   */
  async findForRequest<Entity extends object>(
    context: ExecutionContext,
    entity: Type<Entity>,
    index?: number,
  ): Promise<Entity | null> {
    const [controller, name] = [context.getClass(), handlerName(context)];
    const bindings = bindingsOf(controller, name).filter(
      (one) => one.entity === entity && one.index === (index ?? one.index),
    );
    if (bindings.length > 1 || (index !== undefined && bindings.length === 0)) {
      throw new NestwrightError(
        'ROUTE_IDENTITY_INVALID',
        `findForRequest() needs the position of a ${entity.name} among the parameters of ` +
          `${controller.name}.${name}(). Pass it as the third argument.`,
      );
    }
    const found = await this.findBound(context, bindings[0] ?? { entity, index: -1 });
    return found as Entity | null;
  }

  /** @internal */
  findBound(context: ExecutionContext, binding: Binding): Promise<object | null> {
    const call = callOf(context);
    const found = this.found.get(call.token) ?? new Map<object, Promise<object | null>>();
    const slot = binding.index < 0 ? binding.entity : binding;
    const result = found.get(slot) ?? this.load(context, call, binding);
    this.found.set(call.token, found.set(slot, result));
    return result;
  }

  private async load(
    context: ExecutionContext,
    call: Call,
    binding: Binding,
  ): Promise<object | null> {
    const { entity, finder, params, unscoped } = binding;
    const parts = this.plans.partsFor(binding);
    const isRequired = (key: string): boolean =>
      !binding.optional && parts.some((part) => part.key === key && !mayBeAbsent(part, unscoped));
    const valueOf = (key: string): unknown => call.valueOf(params?.[key] ?? key, isRequired(key));
    const wanted = wantedBy(parts, valueOf, unscoped);
    if (!wanted) return null;
    const scope = await this.options.scope?.(call.request, entity);
    const plan = (): Plan => this.plans.planFor(entity, binding.dataSource);
    if (!finder) return findEntity(plan(), wanted, binding, scope);

    const values = Object.fromEntries(wanted.map(([{ key }, text]) => [key, text]));
    const found = await Promise.resolve(
      isFinderClass(finder)
        ? this.modules.get(finder, { strict: false }).find(values, context)
        : finder(values, context),
    );
    // The entity's own value is the finder's business, as with an alias. Its parents are not.
    const parents = wanted.filter(([{ path }]) => path.length > 0);
    if (!found || !matches(found, parents)) return null;
    return scope === undefined || (await isInScope(plan(), found, scope)) ? found : null;
  }
}
