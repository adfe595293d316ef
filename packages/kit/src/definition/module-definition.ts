import type { Type } from '@nestjs/common';
import { MODULE_METADATA } from '@nestjs/common/constants';
import { discoverContents, type ModuleContents } from '../discovery/discover-contents';
import { NestwrightError } from '../errors/nestwright.error';
import type { KitMetadata } from './kit-metadata';
import { moduleSlug } from './module-names';

/** What is true of a kit module in every app. Whatever depends on options lives in providers. */
export class ModuleDefinition {
  readonly routePrefix: string;
  readonly tokens: Record<
    'options' | 'givenOptions' | 'givenDataSource' | 'dataSource' | 'mounted',
    symbol
  >;
  /** The Nest module that `forRoot()` returns. */
  readonly optionsHost: Type;
  /** The Nest metadata that the kit has put on the class. */
  readonly written = new Map<string, unknown[]>();
  private discovered?: ModuleContents;

  constructor(
    readonly type: Type,
    readonly metadata: KitMetadata,
  ) {
    this.routePrefix = metadata.routePrefix ?? moduleSlug(type.name);
    this.tokens = {
      options: Symbol(`${type.name} options`),
      givenOptions: Symbol(`${type.name} given options`),
      givenDataSource: Symbol(`${type.name} given data source`),
      dataSource: Symbol(`${type.name} data source`),
      mounted: Symbol(`${type.name} routes`),
    };
    this.optionsHost = Object.defineProperty(class {}, 'name', { value: `${type.name}Options` });
  }

  /** Loaded on first use, by when the module's files can import the module without a cycle. */
  get contents(): ModuleContents {
    return (this.discovered ??= discoverContents(this.type, this.metadata));
  }

  /** Every kit module that this one requires, directly or not. */
  get requirements(): ModuleDefinition[] {
    const direct = (this.metadata.requires ?? []).map(definitionOf);
    return [...new Set(direct.flatMap((required) => [...required.requirements, required]))];
  }

  write(key: string, values: unknown[]): void {
    this.written.set(key, values);
    Reflect.defineMetadata(key, values, this.type);
  }

  /** `@Module()` writes the same metadata as the kit, and one would silently undo the other. */
  assertNoModuleDecorator(): void {
    const foreign = (key: string): boolean =>
      Reflect.getOwnMetadata(key, this.type) !== this.written.get(key);
    if (!Object.values(MODULE_METADATA).some(foreign)) return;
    throw new NestwrightError(
      'KIT_MODULE_INVALID',
      `${this.type.name} has @Module() as well. Move its keys into @Kit(), which takes them all.`,
    );
  }
}

const definitions = new WeakMap<object, ModuleDefinition>();

export function addDefinition(type: Type, metadata: KitMetadata): ModuleDefinition {
  const definition = new ModuleDefinition(type, metadata);
  definitions.set(type, definition);
  return definition;
}

export function findDefinition(type: object): ModuleDefinition | undefined {
  return definitions.get(type);
}

export function definitionOf(type: Type): ModuleDefinition {
  const definition = findDefinition(type);
  if (definition) return definition;
  throw new NestwrightError(
    'KIT_MODULE_INVALID',
    `${type.name} is not a kit module. Mark it with @Kit({ dir: __dirname }).`,
  );
}
