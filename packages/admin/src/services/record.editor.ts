import { Injectable } from '@nestjs/common';
import type { Form, UiRequest } from '@nestwright/ui';
import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { AdminField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { hasInexactKey } from '../read/large-integers';
import { fixedValues } from '../read/scope';
import { applyChanges, assignField } from '../write/assign-field';
import { Refusal } from '../write/explain-refusal';
import { assertNoCycle, foreignKeyProblems } from '../write/reference-problems';
import { StaleRecord, staleFields } from '../write/stale-record';
import { typedValue } from '../write/typed-value';
import { showValidationErrors, typedCopy } from '../write/validate-record';
import type { LinkChanges } from '../write/write-links';
import { insertRecord, updateRecord } from '../write/write-record';
import { RecordFinder } from './record.finder';
import type { RecordForm } from './record.forms';

function showRefusal(form: Form, { message, fields }: Refusal): void {
  const shown = fields.filter((name) => form.fields.some((field) => field.name === name));
  for (const name of shown) form.addError(name, message);
  if (shown.length > 0) return;
  form.addError(
    null,
    fields.length > 0 ? `${fields.join(', ')} (not a field of this form): ${message}` : message,
  );
}

/** The fields that need a value and have none, since a hook may yet give them one. */
function leftEmpty(model: EntityModel, form: Form, creating: boolean): AdminField[] {
  return model.formFields.filter(({ name, descriptor, column }) => {
    const shown = form.fields.find((field) => field.name === name);
    const isCleared = form.changes[name] === null;
    const isEmpty =
      isCleared || (creating && form.values[name] === null && column?.default == null);
    return shown && isEmpty && (descriptor.required || column?.isNullable === false);
  });
}

/** Validates a submitted form against its entity, and stores it. */
@Injectable()
export class RecordEditor {
  constructor(private readonly records: RecordFinder) {}

  /** A new record with its class's initialisers and what the scope fixes. */
  async blank(request: UiRequest, model: EntityModel): Promise<ObjectLiteral> {
    const record = model.metadata.create() as ObjectLiteral;
    for (const field of model.fields) {
      const { column, descriptor } = field;
      // A box that stays unticked is no change to a form, yet its column needs a value.
      const isBox =
        descriptor.type === 'boolean' && column?.isNullable === false && !column.transformer;
      if (isBox && column.default == null && field.read(record) == null)
        assignField(model, record, field.name, false);
    }
    const [scope] = await this.records.scopesOf(request, model);
    for (const [name, value] of Object.entries<unknown>(fixedValues(scope))) {
      const relation = model.metadata.findRelationWithPropertyPath(name);
      if (!relation) record[name] = value;
      else if (relation.isWithJoinColumn) {
        // The scope may name the related record by any of its columns, or only narrow it down.
        const target = model.targetOf(relation);
        const query = (await this.records.source(request, target, value as ObjectLiteral)).query();
        query.builder.limit(2);
        const [only, second] = await query.records();
        if (only && !second && !hasInexactKey(target, only)) record[name] = only;
      }
    }
    return record;
  }

  /**
   * The record as stored, or undefined if the form now has errors. Throws `StaleRecord` if the form
   * must be built and judged again.
   */
  async save(
    request: UiRequest,
    model: EntityModel,
    record: ObjectLiteral,
    { form, picked, links }: RecordForm,
    creating: boolean,
  ): Promise<ObjectLiteral | undefined> {
    const typed = (name: string, value: unknown): unknown =>
      typedValue(model.formFields.find((field) => field.name === name) as AdminField, value);
    const changes = new Map(
      Object.entries(form.changes).map(([name, value]) => [
        name,
        picked.get(name) ?? typed(name, value),
      ]),
    );
    const stored = creating ? undefined : typedCopy(model, record);
    applyChanges(model, record, changes);
    await showValidationErrors(form, model, { record: typedCopy(model, record), stored });
    const edit = { model, record, creating, changes };
    const refusals = [
      ...links.filter((one) => one instanceof Refusal),
      ...(await foreignKeyProblems(edit, (target) => this.records.source(request, target))),
    ];
    for (const refusal of refusals) showRefusal(form, refusal);
    if (!form.valid) return undefined;

    const save = {
      model,
      record,
      changes,
      leftEmpty: leftEmpty(model, form, creating),
      scopes: await this.records.scopesOf(request, model),
      // The rules of a list that is left alone are judged only for a new record.
      links: (links as LinkChanges[]).filter(({ members }) => creating || members.size > 0),
    };
    const check = async (current: ObjectLiteral, manager: EntityManager): Promise<void> => {
      const stale = staleFields(model, form, current);
      if (stale.length > 0) throw new StaleRecord(stale);
      await assertNoCycle(edit, manager);
    };
    const result = await (creating ? insertRecord(save) : updateRecord(save, check));
    if (!(result instanceof Refusal)) return result;
    showRefusal(form, result);
    return undefined;
  }
}
