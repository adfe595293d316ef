import { lowerFirstLetter } from '@nestwright/kit/internal';

const IDENTITY = 'nestwright:route-identity';

/** What `@RouteIdentity()` takes on a class. */
export interface RouteIdentityClassOptions<
  Field extends string = string,
  Parent extends string = string,
> {
  /** The property or getter whose value stands in the URL. */
  field: Field;
  /** The name of the route parameter. `GalleryImage` has `galleryImageId` by default. */
  key?: string;
  /** The to-one relations that the entity is addressed under. */
  parents?: readonly Parent[];
  /**
   * For a `field` that is no column: the columns to search by, given the text in the URL. Of the
   * rows found, only one whose `field` equals that text counts.
   */
  lookup?: (value: string) => Record<string, string | undefined>;
}

export interface Identity extends RouteIdentityClassOptions {
  key: string;
  parents: readonly string[];
}

export function defineIdentity(type: { name: string }, options: RouteIdentityClassOptions): void {
  const key = options.key ?? `${lowerFirstLetter(type.name)}Id`;
  const identity: Identity = { ...options, key, parents: options.parents ?? [] };
  Reflect.defineMetadata(IDENTITY, identity, type);
}

/** The identity of a class, which subclasses inherit, key included. */
export function identityOf(type: unknown): Identity | undefined {
  return typeof type === 'function'
    ? (Reflect.getMetadata(IDENTITY, type) as Identity | undefined)
    : undefined;
}
