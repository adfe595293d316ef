// What assignability lets pass although it breaks a caller: a dropped parameter or optional
// property, and a new member that subclasses must implement.
import ts from 'typescript';
import { hasFlag } from './api-surface.mjs';

const { Abstract, Private } = ts.ModifierFlags;

const isMarked = (symbol, flag) => symbol?.declarations?.some((node) => hasFlag(node, flag));

function mostArguments(signatures) {
  const counts = signatures.map(({ declaration, parameters }) =>
    declaration && ts.hasRestParameter(declaration) ? Infinity : parameters.length,
  );
  return Math.max(...counts);
}

/** Named types are compared under their own names. */
const isInline = (type) =>
  Boolean(type.objectFlags & ts.ObjectFlags.Anonymous) && !type.aliasSymbol;

/** A line for each part of the released type that today's lacks. */
export function missingParts(checker, released, today, path, seen = new Set()) {
  if (released === today || seen.has(released)) return [];
  seen.add(released);
  const within = (old, current, innerPath) => {
    const [from, to] = [old, current].map((one) =>
      checker.getNonNullableType(checker.getTypeOfSymbol(one)),
    );
    if (checker.isArrayType(from) && checker.isArrayType(to)) {
      const [oldItem, item] = [from, to].map((one) => checker.getTypeArguments(one)[0]);
      return isInline(oldItem) ? missingParts(checker, oldItem, item, innerPath, seen) : [];
    }
    return isInline(from) && !to.isUnion() ? missingParts(checker, from, to, innerPath, seen) : [];
  };

  const properties = checker.getPropertiesOfType(released).flatMap((property) => {
    const { name } = property;
    if (isMarked(property, Private) || /^(#|__@|prototype$)/.test(name)) return [];
    const current = checker.getPropertyOfType(today, name);
    if (!current || isMarked(current, Private)) return `${path}.${name} is gone`;
    return within(property, current, `${path}.${name}`);
  });

  const parameters = [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
    const [old, current] = [released, today].map((one) => checker.getSignaturesOfType(one, kind));
    if (old.length === 0 || current.length === 0) return [];
    if (mostArguments(current) < mostArguments(old)) return `${path} takes fewer arguments`;
    if (old.length > 1 || current.length > 1) return [];
    return old[0].parameters.flatMap((parameter, index) => {
      const counterpart = current[0].parameters[index];
      return counterpart ? within(parameter, counterpart, `${path}(${parameter.name})`) : [];
    });
  });
  return [...properties, ...parameters];
}

/** A line for each member that a released subclass does not have. */
export function newAbstractMembers(checker, released, today, path) {
  return checker
    .getPropertiesOfType(today)
    .filter((one) => isMarked(one, Abstract))
    .filter(({ name }) => !isMarked(checker.getPropertyOfType(released, name), Abstract))
    .map(({ name }) => `${path}.${name} is abstract, and released subclasses lack it`);
}
