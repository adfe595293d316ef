import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { listProblems, NestwrightError } from '@nestwright/kit';
import type { Access } from '@nestwright/ui';
import type { ListDefinition, ListType } from '../core/list-type';
import { KeyValueOptions } from '../key-value.options';
import { LIST_TYPE } from './as-list-type.decorator';
import { BUILT_IN_TYPES } from './built-in-types';
import { TypedList } from './typed-list';

const NAME = /^[A-Za-z\d][\w.:-]{0,63}$/;
const NAME_RULE =
  'a name has up to 64 letters, digits, _ . : and -, and starts with a letter or digit';
const KEYS = {
  type: ['string', 'object'],
  caseSensitive: ['boolean'],
  description: ['string'],
  access: ['object'],
};

const isAccess = (access?: Access): boolean =>
  typeof access?.options === 'function' && typeof access.action === 'string';

/** Knows the declared lists and the types. */
@Injectable()
export class ListRegistry implements OnModuleInit {
  private readonly declared: Map<string, ListDefinition>;
  private types?: Map<string, ListType>;

  constructor(
    private readonly options: KeyValueOptions,
    private readonly discovery: DiscoveryService,
  ) {
    this.declared = new Map(Object.entries(options.lists));
  }

  onModuleInit(): void {
    const problems: string[] = [];
    this.types = this.findTypes(problems);
    problems.push(
      ...this.typeProblems('defaultType', this.options.defaultType),
      ...[...this.declared].flatMap(([name, definition]) => this.problemsOf(name, definition)),
    );
    if (problems.length > 0) throw new NestwrightError('KV_LIST_INVALID', listProblems(problems));
  }

  names(): string[] {
    return [...this.declared.keys()];
  }

  declareList(name: string, definition: ListDefinition): void {
    const problems = this.types ? this.problemsOf(name, definition) : [];
    if (this.declared.has(name))
      problems.push(`The list "${name}" is declared twice. Remove it from the app's "lists".`);
    if (problems.length > 0) throw new NestwrightError('KV_LIST_INVALID', listProblems(problems));
    this.declared.set(name, definition);
  }

  accessOf(name: string): ListDefinition['access'] {
    return this.declared.get(name)?.access;
  }

  allows(name: string): boolean {
    return !this.options.strict || this.declared.has(name);
  }

  get(name: string): TypedList {
    if (typeof name !== 'string' || !NAME.test(name))
      throw new NestwrightError('KV_LIST_INVALID', `"${name}" cannot name a list: ${NAME_RULE}.`);
    if (!this.allows(name)) {
      throw new NestwrightError(
        'KV_LIST_UNKNOWN',
        `The list "${name}" is not declared, and KeyValueModule is strict. Add it to "lists", ` +
          `or use one of: ${this.names().join(', ') || '(none)'}.`,
      );
    }
    if (!this.types) this.onModuleInit();
    const { type = this.options.defaultType, ...rest } = this.declared.get(name) ?? {};
    return typeof type === 'string'
      ? new TypedList(name, type, this.types?.get(type) as ListType, rest)
      : new TypedList(name, type.name ?? 'custom', type, rest);
  }

  private findTypes(problems: string[]): Map<string, ListType> {
    const own = new Map<string, ListType>();
    for (const wrapper of this.discovery.getProviders()) {
      const instance = wrapper.instance as ListType | undefined;
      const name: unknown =
        instance?.constructor && Reflect.getMetadata(LIST_TYPE, instance.constructor);
      if (!instance || typeof name !== 'string') continue;
      const label = `The list type "${name}" (${instance.constructor.name})`;
      if (!wrapper.isDependencyTreeStatic()) problems.push(`${label} must be a singleton.`);
      if (typeof instance.normalize !== 'function') problems.push(`${label} needs normalize().`);
      const other = own.get(name)?.constructor ?? instance.constructor;
      if (other !== instance.constructor) problems.push(`${label} has the name of ${other.name}.`);
      own.set(name, instance);
    }
    return new Map([...Object.entries(BUILT_IN_TYPES), ...own]);
  }

  private problemsOf(name: string, definition: ListDefinition): string[] {
    const label = `The list "${name}"`;
    if (!NAME.test(name)) return [`${label} cannot be declared: ${NAME_RULE}.`];
    if (typeof definition !== 'object' || definition === null)
      return [`${label} must be declared with an object, such as { type: 'email' }.`];
    const problems = Object.entries(definition).flatMap(([key, value]) =>
      value === undefined || KEYS[key as keyof typeof KEYS]?.includes(typeof value)
        ? []
        : `${label} has an invalid "${key}". It takes type (a name), caseSensitive (a boolean), description and access.`,
    );
    const { access } = definition;
    if (access && !(isAccess(access.read) && isAccess(access.write)))
      problems.push(
        `${label} needs both read and write in its "access", each as { options, action }.`,
      );
    return definition.type === undefined
      ? problems
      : [...problems, ...this.typeProblems(label, definition.type)];
  }

  private typeProblems(label: string, type: string | ListType): string[] {
    if (typeof type !== 'string')
      return typeof type?.normalize === 'function'
        ? []
        : [`${label} has a type without normalize().`];
    if (this.types?.has(type)) return [];
    const known = [...(this.types?.keys() ?? [])].join(', ');
    return [`${label} has the unknown type "${type}". Provide an @AsListType(), or use: ${known}.`];
  }
}
