import type { FieldFacts } from '../decorators/field-facts';
import { overlay, type Class } from '../decorators/member-store';
import { declaredHints } from '../decorators/with.decorator';
import { classValidatorSource } from './class-validator.source';
import type { FieldSource } from './field-source';
import { refine } from './refine';
import { reflectionSource } from './reflection.source';
import { swaggerSource } from './swagger.source';
import { typeOrmSource } from './typeorm.source';

const withSource: FieldSource = (type, name) => declaredHints.read(type).get(name);

/**
 * What all sources know of a member. `@With()` and the app's sources overrule what is inferred.
 * `ofColumn` is what the caller knows of its column, for where no decorator tells.
 */
export function gatherFacts(
  type: Class,
  name: string,
  added: readonly FieldSource[],
  ofColumn: FieldFacts = {},
): FieldFacts {
  const columnSource: FieldSource = (...given) => {
    const declared = typeOrmSource(...given);
    return declared ? overlay({ type: ofColumn.type }, declared) : ofColumn;
  };
  const inferred = [reflectionSource, columnSource, classValidatorSource, swaggerSource];
  let facts: FieldFacts = {};
  for (const source of inferred) facts = refine(facts, source(type, name, facts));
  for (const source of [withSource, ...added]) facts = overlay(facts, source(type, name, facts));
  return facts;
}
