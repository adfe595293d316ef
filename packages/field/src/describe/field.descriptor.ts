import { wordsOf } from '@nestwright/kit';
import { capitalise } from '@nestwright/kit/internal';
import type { FieldFacts, FieldType } from '../decorators/field-facts';
import type { FieldSettings } from '../decorators/field.decorator';
import { overlay } from '../decorators/member-store';
import { Widget } from '../decorators/widget';

/** Gives a label, or undefined or the key itself if it has none. */
export type FieldTranslator = (key: string, domain: string, locale?: string) => string | undefined;

/** The `type` of an HTML input, or the name of the element to use in its place. */
export type InputType =
  | 'text'
  | 'number'
  | 'checkbox'
  | 'date'
  | 'datetime-local'
  | 'url'
  | 'email'
  | 'select'
  | 'textarea';

const CONTROLS: Record<FieldType, [filter: Widget, input: InputType]> = {
  string: [Widget.Text, 'text'],
  integer: [Widget.Range, 'number'],
  bigint: [Widget.Range, 'number'],
  number: [Widget.Range, 'number'],
  decimal: [Widget.Range, 'number'],
  boolean: [Widget.Boolean, 'checkbox'],
  date: [Widget.Date, 'date'],
  datetime: [Widget.Date, 'datetime-local'],
  array: [Widget.Text, 'textarea'],
  object: [Widget.Text, 'textarea'],
  relation: [Widget.Select, 'select'],
  unknown: [Widget.Text, 'text'],
};

/** A search, a filter or an order would tell of a write-only value too. */
const UNSEEN = {
  searchable: false,
  sortable: false,
  filterable: false,
  facet: false,
  visible: false,
};

/** All that is known of one field: its `@Field()` settings and the facts about its values. */
export class FieldDescriptor implements FieldSettings, FieldFacts {
  readonly type: FieldType = 'unknown';
  readonly transKey?: string;
  readonly searchable: boolean = false;
  readonly sortable: boolean = false;
  readonly filterable: boolean = false;
  /** As declared. `resolvedWidget()` also infers one. */
  readonly widget?: Widget;
  readonly facet: boolean = false;
  readonly visible: boolean = true;
  readonly order: number = 100;
  readonly width?: string;
  readonly format?: string;
  readonly writeOnly?: boolean;
  readonly description?: string;
  readonly example?: unknown;
  readonly enum?: readonly unknown[];
  readonly enumLabels?: Readonly<Record<string, string>>;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly required: boolean = false;
  readonly isUrl: boolean = false;
  readonly isEmail: boolean = false;
  readonly #translator?: FieldTranslator;

  /** @internal */
  constructor(
    readonly name: string,
    facts: FieldFacts,
    settings: FieldSettings,
    translator?: FieldTranslator,
  ) {
    this.#translator = translator;
    const implied: FieldFacts & FieldSettings = { filterable: !!settings.facet, ...facts };
    Object.freeze(Object.assign(this, overlay(implied, settings), settings.writeOnly && UNSEEN));
  }

  getTranslationKey(): string {
    return this.transKey ?? this.name;
  }

  getTranslationDomain(): string {
    return 'fields';
  }

  /** The name as words: `accountType` gives `Account Type`. */
  getFallbackLabel(): string {
    return wordsOf(this.name).map(capitalise).join(' ');
  }

  /** What the app's translator says, else the fallback. */
  getLabel(locale?: string): string {
    const key = this.getTranslationKey();
    const label = this.#translator?.(key, this.getTranslationDomain(), locale);
    return label && label !== key ? label : this.getFallbackLabel();
  }

  /** The declared widget, else the one for its type if the field is filterable. */
  resolvedWidget(): Widget | undefined {
    if (this.widget || !this.filterable) return this.widget;
    return this.enum ? Widget.Select : CONTROLS[this.type][0];
  }

  /** The form control that edits it. */
  inputType(): InputType {
    if (this.enum) return 'select';
    if (this.isEmail) return 'email';
    return this.isUrl ? 'url' : CONTROLS[this.type][1];
  }

  /** The field's value in an object. A method is called. */
  read(subject: object): unknown {
    const value: unknown = Reflect.get(subject, this.name);
    return typeof value === 'function' ? value.call(subject) : value;
  }
}
