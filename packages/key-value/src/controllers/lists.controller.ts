import { Controller, Get, NotFoundException, Param, Post, Req } from '@nestjs/common';
import { NestwrightError, reasonOf, RouteName, UrlGenerator } from '@nestwright/kit';
import {
  AccessChecker,
  fieldsOf,
  Page,
  redirectTo,
  RequireAccess,
  urlOf,
  withStatus,
  type Access,
  type PageResult,
  type UiRequest,
} from '@nestwright/ui';
import { KeyValueOptions } from '../key-value.options';
import { KeyValueService } from '../services/key-value.service';
import { ListRegistry } from '../types/list.registry';
import type { TypedList } from '../types/typed-list';

type Verb = 'read' | 'write';

function problemOf(error: unknown): string {
  if (!(error instanceof NestwrightError) || !error.code.startsWith('KV_')) throw error;
  return reasonOf(error);
}

@Controller()
@RequireAccess(KeyValueOptions, 'kv.read')
export class KeyValueListsController {
  constructor(
    private readonly lists: KeyValueService,
    private readonly registry: ListRegistry,
    private readonly options: KeyValueOptions,
    private readonly checker: AccessChecker,
    private readonly urls: UrlGenerator,
  ) {}

  @Get()
  @RouteName('kv_index')
  @Page('@KeyValue/index.njk')
  async index(@Req() request: UiRequest): Promise<object> {
    const opened = urlOf(request).query.get('list')?.trim();
    const lists = [];
    for (const list of await this.lists.lists())
      if (await this.can(request, 'read', list.name)) lists.push(list);
    const view = { lists, strict: this.options.strict, opened };
    // The registry's own error would name the lists that the request may not read.
    if (opened && !this.registry.allows(opened))
      return withStatus(422, { ...view, error: `The list "${opened}" is not declared.` });
    try {
      return opened ? redirectTo(this.urlOf(this.registry.get(opened).name)) : view;
    } catch (error) {
      return withStatus(422, { ...view, error: problemOf(error) });
    }
  }

  @Get(':list')
  @RouteName('kv_list')
  @Page('@KeyValue/list.njk')
  async show(@Req() request: UiRequest, @Param('list') name: string): Promise<object> {
    const list = await this.open(request, 'read', name);
    const { query } = urlOf(request);
    const search = query.get('search')?.trim() ?? '';
    const page = Number(/^[1-9]\d{0,8}$/.exec(query.get('page') ?? '')?.[0] ?? 1);
    const result = await this.lists.list(name, { page, search });
    // A browser changes the line ends in a field, so the button names its entry in hexadecimal.
    const items = result.items.map((item) => ({
      ...item,
      id: Buffer.from(item.value, 'utf16le').toString('hex'),
    }));
    return {
      ...result,
      items,
      list,
      search,
      canWrite: await this.can(request, 'write', name),
      breadcrumbs: [{ label: 'Lists', url: this.urls.path('kv_index') }, { label: name }],
    };
  }

  @Post(':list')
  @Page('@KeyValue/list.njk')
  async add(@Req() request: UiRequest, @Param('list') name: string): Promise<PageResult> {
    await this.open(request, 'write', name);
    const { value = '', ttl, note = '' } = fieldsOf(request);
    try {
      const isNew = await this.lists.add(name, value, { ttl, note });
      return redirectTo(this.urlOf(name), isNew ? 'Added.' : 'That was on the list already.');
    } catch (error) {
      const form = { error: problemOf(error), typed: { value, ttl, note } };
      return withStatus(422, { ...(await this.show(request, name)), ...form });
    }
  }

  @Post(':list/remove')
  @RouteName('kv_remove')
  @Page()
  async remove(@Req() request: UiRequest, @Param('list') name: string): Promise<PageResult> {
    await this.open(request, 'write', name);
    const { id = '', search = '' } = fieldsOf(request);
    const value = Buffer.from(id, 'hex').toString('utf16le');
    const back = this.urlOf(name, search);
    return (await this.lists.remove(name, value))
      ? redirectTo(back, 'Removed.')
      : redirectTo(back, 'That is not on the list any more.', 'error');
  }

  private urlOf(list: string, search?: string): string {
    return this.urls.path('kv_list', search ? { list, search } : { list });
  }

  /** A list that another module owns also needs what that module's own pages do. */
  private required(verb: Verb, name: string): Access[] {
    const own = { options: KeyValueOptions, action: `kv.${verb}`, subject: { name } };
    const owner = this.registry.accessOf(name);
    if (!owner) return [own];
    return verb === 'read' ? [own, owner.read] : [own, owner.read, owner.write];
  }

  private async can(request: UiRequest, verb: Verb, name: string): Promise<boolean> {
    for (const access of this.required(verb, name))
      if (!(await this.checker.can(request, access))) return false;
    return true;
  }

  private async open(request: UiRequest, verb: Verb, name: string): Promise<TypedList> {
    for (const access of this.required(verb, name)) await this.checker.assert(request, access);
    try {
      return this.registry.get(name);
    } catch (error) {
      throw new NotFoundException('There is no such list.', { cause: error });
    }
  }
}
