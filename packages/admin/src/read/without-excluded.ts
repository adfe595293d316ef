import type { EntityModel } from '../model/entity-model';
import { exposuresOf, isExcluded } from '../model/serialization';
import { variantOf } from './keys-only';

/** The entity for the app's own API: a field that is marked `@Exclude()` cannot even be filtered by. */
export function withoutExcluded(model: EntityModel): EntityModel {
  const excluded = model.fields.filter(isExcluded);
  // An embedded object that is given whole would bring its excluded part along.
  const wholes = excluded.flatMap(({ partOf }) => partOf ?? []);
  const fields = model.fields
    .filter((field) => !excluded.includes(field) && !wholes.includes(field))
    .map((field) =>
      field.partOf && wholes.includes(field.partOf) ? { ...field, partOf: undefined } : field,
    );
  return variantOf(model, {
    fields,
    relations: model.relations,
    targetOf(relation) {
      const target = model.targetOf(relation);
      const isHidden =
        target.titleField && exposuresOf(target.titleField).some((one) => one !== 'exposed');
      return isHidden ? variantOf(target, { titleField: undefined }) : target;
    },
  });
}

/** A row that `ClassSerializerInterceptor` knows the class of, if its groups decide on a field. */
export function forSerializer(model: EntityModel, row: object): object {
  if (!model.fields.some((field) => exposuresOf(field).includes('restricted'))) return row;
  return Object.setPrototypeOf(row, model.class.prototype as object) as object;
}
