import { Injectable, NotFoundException, UnprocessableEntityException } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import { RouteIdentityResolver } from '@nestwright/route-identity';
import type { UiRequest } from '@nestwright/ui';
import type { ObjectLiteral } from 'typeorm';
import { AdminOptions, type Where } from '../admin.options';
import type { EntityModel } from '../model/entity-model';
import { EntitySource } from '../read/entity.source';
import { withKeysOnly } from '../read/keys-only';
import { hasInexactKey, INEXACT_KEY } from '../read/large-integers';
import { Refusal } from '../write/explain-refusal';
import { AdminAccess, type Verb } from './admin.access';
import { AdminLinks } from './admin.links';

/** The first language that the browser asks for, for the app's translator. */
export function localeOf(request: UiRequest): string | undefined {
  return /^[a-z]{2,3}(-[a-z\d]+)*/i.exec(request.headers['accept-language'] ?? '')?.[0];
}

/** The one way to an entity's rows, so that nothing is read outside the app's scope. */
@Injectable()
export class RecordFinder {
  constructor(
    private readonly options: AdminOptions,
    private readonly identities: RouteIdentityResolver,
    private readonly access: AdminAccess,
    private readonly links: AdminLinks,
  ) {}

  /** The app's scope for the entity, if it has one. */
  async scopesOf(request: UiRequest, model: EntityModel): Promise<Where[]> {
    const scope = await this.options.scope?.(request, model.type);
    return scope === undefined ? [] : [scope];
  }

  /** The rows in scope. A related record is only its key where the request may not read its entity. */
  async source(request: UiRequest, model: EntityModel, where?: Where): Promise<EntitySource> {
    const refused = await this.access.refusedRelations(request, model);
    return this.uncheckedSource(request, withKeysOnly(model, refused), where);
  }

  /** The rows in scope, with no question to the access check. */
  async uncheckedSource(
    request: UiRequest,
    model: EntityModel,
    where?: Where,
  ): Promise<EntitySource> {
    return new EntitySource(model, {
      scopes: [...(await this.scopesOf(request, model)), ...(where === undefined ? [] : [where])],
      locale: localeOf(request),
      linkTo: (target, record) => this.links.toRecord(target, record),
    });
  }

  /** The record in scope that has this id, or why it cannot be told from other records. */
  async find(
    request: UiRequest,
    model: EntityModel,
    entityId: string,
  ): Promise<ObjectLiteral | Refusal | undefined> {
    const found = await this.identities
      .findByEntityId<ObjectLiteral>(model.type, entityId, {
        dataSource: model.source.name,
        primary: true,
      })
      .catch((error: unknown) => {
        // A view with no route identity has no record that an id could stand for.
        if (
          model.isView &&
          error instanceof NestwrightError &&
          error.code === 'ROUTE_IDENTITY_INVALID'
        )
          return null;
        const rounded = error instanceof NestwrightError && error.code === 'ROUTE_IDENTITY_INEXACT';
        if (!rounded) throw error;
        return new Refusal(INEXACT_KEY);
      });
    if (!found || found instanceof Refusal) return found ?? undefined;
    if (hasInexactKey(model, found)) return new Refusal(INEXACT_KEY);
    return (
      await (await this.uncheckedSource(request, model)).query().withKeys([found]).records()
    )[0];
  }

  /** A record that the request may act on. One outside its scope is a 404, like an unknown one. */
  async require(
    request: UiRequest,
    model: EntityModel,
    entityId: string,
    verb: Verb,
  ): Promise<ObjectLiteral> {
    await this.access.assert(request, model, 'read');
    const record = await this.find(request, model, entityId);
    if (!record) throw new NotFoundException(`There is no such record in ${model.label}.`);
    if (record instanceof Refusal) throw new UnprocessableEntityException(record.message);
    await this.access.assert(request, model, verb, record);
    return record;
  }
}
