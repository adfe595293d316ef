// Whoever declares or reads such a property has loaded reflect-metadata, which this file may not.
interface Metadata {
  defineMetadata(key: string, value: unknown, target: object, property: string | symbol): void;
  getMetadata(key: string, target: object, property: string): unknown;
}

const WRITE_ONLY = 'nestwright:write-only';
const metadata = Reflect as unknown as Metadata;

/** Says whether a property may be set but never shown, for all packages that show properties. */
export function markWriteOnly(prototype: object, property: string | symbol, is: boolean): void {
  metadata.defineMetadata(WRITE_ONLY, is, prototype, property);
}

/** What `markWriteOnly()` has said of a class's property, or of the one that it inherits. */
export function isWriteOnly(type: unknown, property: string): boolean {
  if (typeof type !== 'function') return false;
  return metadata.getMetadata(WRITE_ONLY, type.prototype as object, property) === true;
}

/** The columns, as TypeORM describes them, that an app's options have made write-only. */
export const writeOnlyColumns = new WeakSet<object>();
