import { Injectable } from '@nestjs/common';
import { controls, FormValueError, type FormField, type UiRequest } from '@nestwright/ui';
import type { ObjectLiteral } from 'typeorm';
import type { EntityModel } from '../model/entity-model';
import type { Holder } from '../read/entity-query';
import type { EntitySource } from '../read/entity.source';
import { firstByTitle, isSearchable } from '../read/first-by-title';
import { keysOnly } from '../read/keys-only';
import { Refusal } from '../write/explain-refusal';
import { AdminAccess } from './admin.access';
import { AdminLinks } from './admin.links';
import { RecordFinder } from './record.finder';

const MAX_CHOICES = 50;

export interface PickerOption {
  /** The record's id. */
  text: string;
  label: string;
}

/** What a picker's search finds. */
export interface Choices<Option = PickerOption> {
  options: Option[];
  /** For the line under the list. */
  status: string;
}

export const SEARCH_FOR_MORE = 'The list shows the first matches. Search to find others.';

/** The text that a form has sent under a name. */
export function submitted(request: UiRequest, name: string): string {
  const value: unknown = Reflect.get(request.body ?? {}, name);
  return typeof value === 'string' ? value : '';
}

/** None for a record that has no id. */
export function optionsFor(target: EntityModel, record: object): PickerOption[] {
  const text = target.idOf(record);
  return text === undefined ? [] : [{ text, label: target.titleOf(record) }];
}

/** The searchable list that sets a to-one relation. */
@Injectable()
export class RelationPicker {
  constructor(
    private readonly records: RecordFinder,
    private readonly access: AdminAccess,
    private readonly links: AdminLinks,
  ) {}

  /** The source's first records that match. With no text to look in, the search is for an id. */
  async search(
    request: UiRequest,
    source: EntitySource,
    limit: number,
    search: string,
  ): Promise<{ records: ObjectLiteral[]; truncated: boolean }> {
    const id = search.trim();
    if (!id || isSearchable(source)) return firstByTitle(source, limit, search);
    const found = await this.records.find(request, source.model, id);
    const known = found && !(found instanceof Refusal);
    return {
      records: known ? await source.query().withKeys([found]).records() : [],
      truncated: false,
    };
  }

  async choices(request: UiRequest, target: EntityModel, search: string): Promise<Choices> {
    const source = await this.records.source(request, target);
    const { records, truncated } = await this.search(request, source, MAX_CHOICES, search);
    const options = records.flatMap((record) => optionsFor(target, record));
    const found = search ? `${options.length} found.` : '';
    return { options, status: truncated ? SEARCH_FOR_MORE : found };
  }

  /** The field's control and value, and the record that the request has chosen in it. */
  async build(
    request: UiRequest,
    { model, record, field }: Holder,
  ): Promise<Pick<FormField, 'control' | 'value' | 'locked'> & { chosen?: object }> {
    const { name, relation } = field;
    const target = model.targetOf(relation);
    const allowed = await this.access.can(request, target, 'read');
    const [search, chosenId] = [submitted(request, `_search.${name}`), submitted(request, name)];
    const choices = allowed ? await this.choices(request, target, search) : undefined;
    const found =
      allowed && chosenId ? await this.records.find(request, target, chosenId) : undefined;
    const chosen = found instanceof Refusal ? undefined : found;

    const current = field.read(record) as object | null | undefined;
    const shown = allowed ? target : keysOnly(model, relation);
    const known = [current, chosen].flatMap((one) => (one ? optionsFor(shown, one) : []));
    const labels = new Map(
      [...known, ...(choices?.options ?? [])].map((one) => [one.text, one.label]),
    );
    const select = controls.select([...labels].map(([value, label]) => ({ value, label })));
    const control = {
      ...select,
      template: '@Admin/picker.njk',
      search,
      status: choices?.status,
      url: this.links.toEntity(model, 'choices', { field: name }),
      parse: ((text, previous) => {
        const id = select.parse(text, previous);
        if (id === null || chosen) return id;
        throw new FormValueError(
          found instanceof Refusal ? found.message : 'Choose from the list.',
        );
      }) satisfies typeof select.parse,
    };
    return {
      control,
      chosen,
      value: current && shown.idOf(current),
      ...(!allowed && { locked: `You have no access to ${target.label}.` }),
    };
  }
}
