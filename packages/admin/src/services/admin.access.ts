import { ForbiddenException, Injectable } from '@nestjs/common';
import { AccessChecker, type Access, type UiRequest } from '@nestwright/ui';
import { AdminOptions } from '../admin.options';
import type { Relation } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';

export type Verb = 'read' | 'export' | 'create' | 'edit' | 'delete';

const changesView = (model: EntityModel, verb: Verb): boolean =>
  model.isView && verb !== 'read' && verb !== 'export';

export function accessTo(model: EntityModel, verb: Verb, record?: object): Access {
  return {
    options: AdminOptions,
    action: `admin.${verb}`,
    subject: { entity: model.type, record },
  };
}

/** The access check, asked about an entity or one of its records. */
@Injectable()
export class AdminAccess {
  constructor(private readonly checker: AccessChecker) {}

  /** Every other action also shows the entity, so it needs `read` as well. */
  async assert(request: UiRequest, model: EntityModel, verb: Verb, record?: object): Promise<void> {
    for (const one of new Set<Verb>(['read', verb]))
      await this.checker.assert(request, accessTo(model, one, record));
    if (changesView(model, verb))
      throw new ForbiddenException(`${model.label} is a view, so it can only be read.`);
  }

  async can(request: UiRequest, model: EntityModel, verb: Verb, record?: object): Promise<boolean> {
    return !changesView(model, verb) && this.checker.can(request, accessTo(model, verb, record));
  }

  /** The to-one relations that lead to an entity which the request may not read. */
  async refusedRelations(request: UiRequest, model: EntityModel): Promise<Set<Relation>> {
    const refused = new Set<Relation>();
    for (const { relation } of model.fields) {
      if (relation && !(await this.can(request, model.targetOf(relation), 'read')))
        refused.add(relation);
    }
    return refused;
  }
}
