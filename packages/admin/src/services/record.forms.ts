import { inspect } from 'node:util';
import { Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { controls, Form, type FormControl, type FormField, type UiRequest } from '@nestwright/ui';
import type { AdminField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { shownDefault } from '../write/column-default';
import {
  editableCollections,
  editableFields,
  isBeyondControl,
  lockOf,
} from '../write/editable-fields';
import type { Refusal } from '../write/explain-refusal';
import { fieldControl } from '../write/field-control';
import { mayBeFilledByHook } from '../write/hook-fields';
import type { LinkChanges } from '../write/write-links';
import { LinkPicker } from './link.picker';
import { localeOf } from './record.finder';
import { RelationPicker } from './relation.picker';

/** A record's form, and what its pickers were submitted with. */
export interface RecordForm {
  form: Form;
  /** By the name of a to-one relation. */
  picked: Map<string, object>;
  links: (LinkChanges | Refusal)[];
}

/** For a locked field whose value no other control could show. */
const AS_IT_IS = controls.input<unknown>({
  format: (value) =>
    typeof value === 'string' ? value : inspect(value, { breakLength: Infinity }),
  parse: (text) => text,
});

function captionOf(
  request: UiRequest,
  field: AdminField,
  creating: boolean,
): Omit<FormField, 'control'> {
  const { name, descriptor } = field;
  const keeps = descriptor.writeOnly && !creating ? 'Leave it empty to keep what is stored.' : '';
  const help = [descriptor.description, keeps].filter(Boolean).join(' ') || undefined;
  return { name, label: field.label(localeOf(request)), help };
}

function formValue(field: AdminField, record: object, creating: boolean): unknown {
  if (field.descriptor.writeOnly) return undefined;
  const value = field.read(record);
  return creating && value === undefined ? shownDefault(field) : value;
}

function isRequired(
  model: EntityModel,
  field: AdminField,
  creating: boolean,
  value: unknown,
): boolean {
  const { descriptor, column, relation } = field;
  if (!descriptor.required && column?.isNullable !== false) return false;
  if (creating && column?.default != null) return false;
  // The record has a value that the form cannot show: a secret, or a parent that is softly deleted.
  if (!creating && (descriptor.writeOnly || (relation && value == null))) return false;
  return !mayBeFilledByHook(model, field, creating);
}

/** Builds the form of a new or stored record. */
@Injectable()
export class RecordForms {
  constructor(
    private readonly relationPicker: RelationPicker,
    private readonly linkPicker: LinkPicker,
    private readonly moduleRef: ModuleRef,
  ) {}

  async build(
    request: UiRequest,
    model: EntityModel,
    record: object,
    creating: boolean,
  ): Promise<RecordForm> {
    const picked: RecordForm['picked'] = new Map();
    const fields = await Promise.all(
      editableFields(model, creating).map(async (field): Promise<FormField> => {
        const { relation } = field;
        const value = formValue(field, record, creating);
        const common = {
          ...captionOf(request, field, creating),
          required: isRequired(model, field, creating, value),
          locked: creating ? undefined : lockOf(field, value),
        };
        if (!creating && isBeyondControl(field, value))
          return { ...common, control: AS_IT_IS, value };
        if (!relation)
          return { ...common, control: this.controlFor(request, model, field, creating), value };

        const holder = { model, record, field: { ...field, relation } };
        const { chosen, ...picker } = await this.relationPicker.build(request, holder);
        if (chosen) picked.set(field.name, chosen);
        return { ...common, ...picker };
      }),
    );

    const links: RecordForm['links'] = [];
    for (const field of editableCollections(model)) {
      const list = { model, field, record: creating ? undefined : record };
      const picker = await this.linkPicker.build(request, list);
      if (!picker) continue;
      fields.push({ ...captionOf(request, field, creating), control: picker.control });
      links.push(picker.changes);
    }
    return { form: new Form(fields), picked, links };
  }

  private controlFor(
    request: UiRequest,
    model: EntityModel,
    field: AdminField,
    creating: boolean,
  ): FormControl {
    const { control = fieldControl(model, field, creating) } = field;
    return typeof control === 'function'
      ? control(request, (provider) => this.moduleRef.get(provider, { strict: false }))
      : control;
  }
}
