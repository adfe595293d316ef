import type { Form } from '@nestwright/ui';
import type { ObjectLiteral } from 'typeorm';
import type { AdminField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';

/** Fields that the visitor edited were changed by someone else after the form was built. */
export class StaleRecord extends Error {
  constructor(readonly fields: string[]) {
    super(`${fields.join(', ')} changed meanwhile.`);
  }
}

function formValue(model: EntityModel, field: AdminField, record: ObjectLiteral): unknown {
  const value = field.read(record);
  return field.relation && value ? model.targetOf(field.relation).idOf(value) : value;
}

/** The edited fields for which `current` no longer has the value that the form was built from. */
export function staleFields(model: EntityModel, form: Form, current: ObjectLiteral): string[] {
  return model.fields.flatMap((field) => {
    const built = form.fields.find(({ name }) => name === field.name);
    if (!built || !form.edited.includes(field.name)) return [];
    const [before, now] = [built.value, formValue(model, field, current)].map((value) =>
      JSON.stringify(built.control.format(value ?? null)),
    );
    return before === now ? [] : [field.name];
  });
}
