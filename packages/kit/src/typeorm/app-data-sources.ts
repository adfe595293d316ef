import type { ModulesContainer } from '@nestjs/core';
import type { DataSource } from 'typeorm';

// TypeORM's own test, which holds across copies of the package and needs no import.
function isDataSource(value: unknown): value is DataSource {
  try {
    return (value as Record<string, unknown> | null)?.['@instanceof'] === Symbol.for('DataSource');
  } catch {
    // A proxy, such as nestjs-cls provides, may refuse every property outside a request.
    return false;
  }
}

/** The data sources that an app provides, by name. The unnamed one is `default`. */
export function appDataSources(app: ModulesContainer): Map<string, DataSource> {
  const providers = [...app.values()].flatMap((module) => [...module.providers.values()]);
  return new Map(
    providers.flatMap(({ token, instance }) => {
      // @nestjs/typeorm provides the unnamed one by its class, and others as `<name>DataSource`.
      const name =
        typeof token === 'function' ? 'default' : String(token).replace(/(?<=.)DataSource$/, '');
      return isDataSource(instance) ? [[name, instance] as const] : [];
    }),
  );
}
