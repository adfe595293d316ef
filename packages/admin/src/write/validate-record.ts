import type { Form } from '@nestwright/ui';
import { validate, type ValidationError } from 'class-validator';
import type { ObjectLiteral } from 'typeorm';
import type { EntityModel } from '../model/entity-model';
import { assignField } from './assign-field';
import { typedValue } from './typed-value';

/** Says whether a rule that a property breaks is the form's to show. */
type Counts = (path: string, rule: string, value: unknown) => boolean;

/** A copy of a record to validate, with each stored value as the entity types it. */
export function typedCopy(model: EntityModel, record: ObjectLiteral): ObjectLiteral {
  const clone = (holder: object): ObjectLiteral =>
    Object.create(
      Object.getPrototypeOf(holder) as object,
      Object.getOwnPropertyDescriptors(holder),
    ) as ObjectLiteral;
  const copy = clone(record);
  for (const { propertyPath } of model.metadata.allEmbeddeds) {
    const holder = propertyPath
      .split('.')
      .reduce<unknown>((one, key) => (one as ObjectLiteral | null)?.[key], copy);
    if (holder) assignField(model, copy, propertyPath, clone(holder));
  }
  for (const field of model.fields.filter(({ column }) => column && !column.transformer)) {
    const value = field.read(copy);
    const typed = typedValue(field, value);
    if (typed !== value) assignField(model, copy, field.name, typed);
  }
  return copy;
}

function keep(errors: ValidationError[], counts: Counts, prefix: string = ''): ValidationError[] {
  return errors.map((error) => {
    const path = prefix + error.property;
    const constraints = Object.entries(error.constraints ?? {}).filter(([rule]) =>
      counts(path, rule, error.value),
    );
    const children = keep(error.children ?? [], counts, `${path}.`);
    return { ...error, constraints: Object.fromEntries(constraints), children };
  });
}

const errorsOf = (record: object): Promise<ValidationError[]> =>
  validate(record, { forbidUnknownValues: false });

async function brokenRules(record: object): Promise<Set<string>> {
  const broken = new Set<string>();
  keep(await errorsOf(record), (path, rule) => !!broken.add(`${path} ${rule}`));
  return broken;
}

/**
 * Shows the entity's rules that `record` breaks. `stored` is the record before the edit: a rule that
 * it broke already counts only at a field in which the visitor can see and mend the value.
 */
export async function showValidationErrors(
  form: Form,
  model: EntityModel,
  { record, stored }: { record: ObjectLiteral; stored?: ObjectLiteral },
): Promise<void> {
  const errors = await errorsOf(record);
  if (errors.length === 0) return;
  const brokenBefore = stored ? await brokenRules(stored) : new Set<string>();

  const counts: Counts = (path, rule, value) => {
    // A to-many relation is judged as its links are written.
    if (model.collections.some(({ name }) => name === path)) return false;
    const shown = form.fields.find(({ name }) => name === path);
    if (shown && Object.hasOwn(form.changes, path) && (value != null || shown.required))
      return true;
    // What the database or a hook fills in is not there yet to be judged.
    if (value == null && shown && !shown.required) return false;
    if (value === undefined && !shown) return false;
    const isMendable = shown && !shown.locked && model.fields.some(({ name }) => name === path);
    return isMendable || !brokenBefore.has(`${path} ${rule}`);
  };
  form.addValidationErrors(keep(errors, counts));
}
