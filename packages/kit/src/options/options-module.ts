import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { definitionOf } from '../definition/module-definition';
import { NestwrightError } from '../errors/nestwright.error';
import { chooseDataSource } from '../persistence/persistence.providers';
import type { KitAsyncOptions } from './kit-options.types';

/** What the app gave to `forRoot()`, or what its `forRootAsync()` factory returned. */
export interface GivenOptions {
  input: unknown;
}

/**
 * The app's options travel in a small global module of their own, which imports the kit module by
 * its class. Nest creates a class once, however often and in whichever order it is imported.
 */
function optionsModule(
  type: Type,
  imports: DynamicModule['imports'] = [],
  providers: Provider[] = [],
): DynamicModule {
  const definition = definitionOf(type);
  definition.assertNoModuleDecorator();
  return {
    module: definition.optionsHost,
    global: true,
    imports: [type, ...imports],
    providers,
    exports: [...providers],
  };
}

export function syncOptionsModule(type: Type, input?: { dataSource?: unknown }): DynamicModule {
  const definition = definitionOf(type);
  if (input === undefined) return optionsModule(type);
  const useValue: GivenOptions = { input };
  return optionsModule(
    type,
    [],
    [
      { provide: definition.tokens.givenOptions, useValue },
      ...chooseDataSource(definition, input?.dataSource),
    ],
  );
}

export function asyncOptionsModule(type: Type, source: KitAsyncOptions<object>): DynamicModule {
  const definition = definitionOf(type);
  if ('decorators' in source) {
    throw new NestwrightError(
      'KIT_OPTIONS_INVALID',
      `${type.name}.forRootAsync() has decorators beside its factory. Return them from useFactory.`,
    );
  }
  const { imports, inject = [], dataSource } = source;
  const useFactory = async (...args: unknown[]): Promise<GivenOptions> => {
    const input = await source.useFactory(...args);
    return { input: dataSource === undefined ? input : { dataSource, ...input } };
  };
  return optionsModule(type, imports, [
    { provide: definition.tokens.givenOptions, inject, useFactory },
    ...chooseDataSource(definition, dataSource),
  ]);
}
