import type { Type } from '@nestjs/common';
import { requirePeer } from '@nestwright/kit';
import type { AdminField } from './admin-field';

type Transformer = typeof import('class-transformer');

/** `restricted` is given only to some of `@Expose()`'s groups. */
export type Exposure = 'exposed' | 'restricted' | 'excluded';

/** class-transformer asks whether `some` of the caller's groups is one of the property's. */
const ALL_GROUPS = Object.assign(['all'], { some: () => true });

function classTransformer(): Transformer | undefined {
  try {
    return requirePeer<Transformer>('class-transformer', 'Serialization', __filename);
  } catch {
    // Then the app has no `@Exclude()` either.
    return undefined;
  }
}

/**
 * What class-transformer does with a property. It keeps its decorators' data private, so this
 * watches whether it reads the property of an instance that has nothing else.
 */
function exposureOf(type: Type, property: string): Exposure {
  const transformer = classTransformer();
  const isRead = (groups?: string[]): boolean => {
    let wasRead = false;
    const get = (): void => void (wasRead = true);
    const probe = Object.create(type.prototype as object, {
      [property]: { enumerable: true, get },
    }) as object;
    // The entity's own getters and transforms may fail on an instance that has no values.
    const quiet = new Proxy(probe, {
      get: (target, key): unknown =>
        key === property || key === 'constructor' ? Reflect.get(target, key) : undefined,
    });
    try {
      transformer?.instanceToPlain(quiet, { groups });
    } catch {
      // The instance's own property comes first, so it has had its turn.
    }
    return wasRead;
  };
  if (!transformer || isRead()) return 'exposed';
  return isRead(ALL_GROUPS) ? 'restricted' : 'excluded';
}

const known = new WeakMap<AdminField, Exposure[]>();

/** What class-transformer does with each property on the way to a field. */
export function exposuresOf(field: AdminField): Exposure[] {
  const properties = field.name.split('.');
  const exposures =
    known.get(field) ?? field.holders.map((type, at) => exposureOf(type, String(properties[at])));
  known.set(field, exposures);
  return exposures;
}

export const isExcluded = (field: AdminField): boolean => exposuresOf(field).includes('excluded');
