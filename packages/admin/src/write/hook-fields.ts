import type { EntitySubscriberInterface } from 'typeorm';
import type { AdminField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';

type Code = { toString(): string };

function listensTo(subscriber: EntitySubscriberInterface, { class: type }: EntityModel): boolean {
  const target = subscriber.listenTo?.();
  return typeof target !== 'function' || target === type || type.prototype instanceof target;
}

/** The source text of the classes that have a hook before an insert, or before an update. */
function hookSources(model: EntityModel, creating: boolean): string[] {
  const { metadata, source } = model;
  const listeners = creating ? metadata.beforeInsertListeners : metadata.beforeUpdateListeners;
  const event = creating ? 'beforeInsert' : 'beforeUpdate';
  const subscribers = source.dataSource.subscribers.filter(
    (one) => one[event] && listensTo(one, model),
  );
  const methodsOf = (prototype: object): Code[] =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { value }]) =>
      name !== 'constructor' && typeof value === 'function' ? [value as Code] : [],
    );
  return [
    ...listeners.map(({ target }) => methodsOf((target as { prototype: object }).prototype)),
    ...subscribers.map((one) => [
      Reflect.get(one, event) as Code,
      ...methodsOf(Object.getPrototypeOf(one) as object),
    ]),
  ].map((methods) => methods.join('\n'));
}

/** Whether code sets a property, other than from its own value, as a hash of a password does. */
function sets(code: string, property: string): boolean {
  const name = `\\.${property.replaceAll('$', '\\$')}\\b`;
  return [...code.matchAll(new RegExp(`${name}\\s*(?:\\?\\?|\\|\\|)?=(?!=)([^;]*)`, 'g'))].some(
    ([, value = '']) => !new RegExp(`${name}(?!\\s*(\\?\\?|\\|\\|))`).test(value),
  );
}

/**
 * Whether a hook may fill a field that is left empty, as with a slug. Only running a hook could tell
 * for certain, so this reads its class. It only spares the field its `required`: one that is still
 * empty after the hooks is refused all the same.
 */
export function mayBeFilledByHook(
  model: EntityModel,
  field: AdminField,
  creating: boolean,
): boolean {
  if (field.descriptor.writeOnly) return false;
  const properties = model.metadata.columns.map(({ propertyName }) => propertyName);
  return hookSources(model, creating).some((code) => {
    // A hook that hands the entity to other code may set any property there.
    const handsOn = /[(,]\s*(this|(\w+\.)?entity)\s*[,)]/.test(code.replace(/^[^{]*\{/gm, '{'));
    const setsNone = !properties.some((property) => sets(code, property));
    return sets(code, field.descriptor.name) || (handsOn && setsNone);
  });
}
