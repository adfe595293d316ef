import type { ValidationError } from 'class-validator';
import { FormValueError, type FormControl, type FormText } from './form-control';
import { fingerprint, submittedText } from './form-text';

/** One field of a form. */
export interface FormField {
  /** Unique in the page's form, and without square brackets. */
  name: string;
  label: string;
  control: FormControl;
  /** The value that is stored now. */
  value?: unknown;
  help?: string;
  /** The heading that it stands under. */
  group?: string;
  required?: boolean;
  /** Why it cannot be changed. Whatever is submitted for it is ignored. */
  locked?: string;
}

/** A field with the state of its inputs, as templates get it. */
export interface FormFieldState extends FormField {
  text: FormText;
  /** The fingerprint of the text that the visitor started from. */
  was: string;
  errors: string[];
}

const CONFLICT =
  'Someone else changed this after you opened the page. Save again to replace their value.';

/**
 * Renders fields, reads them back and holds their errors. Build it from the stored values on each
 * request, and `submit()` the body.
 */
export class Form {
  readonly fields: readonly FormFieldState[];
  /** The errors that belong to no field. */
  readonly errors: string[] = [];
  /** The new value of each field that the visitor changed. An untouched field is never here. */
  readonly changes: Record<string, unknown> = {};
  /** The fields whose text is not what the page showed, even if it is what is stored by now. */
  readonly edited: string[] = [];
  /** The changed fields that someone else has changed too. Each also has an error. */
  readonly conflicts: string[] = [];

  constructor(fields: readonly FormField[]) {
    this.fields = fields.map((field) => {
      const text = field.control.format(field.value ?? null);
      const required = field.control.required || field.required;
      return { ...field, required, text, was: fingerprint(text), errors: [] };
    });
  }

  get valid(): boolean {
    return this.errors.length === 0 && this.fields.every(({ errors }) => errors.length === 0);
  }

  /** The stored values with the changes laid over them. */
  get values(): Record<string, unknown> {
    return {
      ...Object.fromEntries(this.fields.map(({ name, value }) => [name, value ?? null])),
      ...this.changes,
    };
  }

  /** Reads a request's body. Keys that are not fields are ignored. */
  submit(body: unknown): this {
    for (const field of this.fields.filter(({ locked }) => !locked)) {
      try {
        this.read(field, typeof body === 'object' && body !== null ? body : {});
        const value = Object.hasOwn(this.changes, field.name)
          ? this.changes[field.name]
          : field.value;
        if (field.required && (value == null || field.control.isEmpty?.(value)))
          field.errors.push('This is required.');
      } catch (error) {
        if (!(error instanceof FormValueError)) throw error;
        field.errors.push(error.message);
      }
    }
    return this;
  }

  /** Shows an error at the field of that name, or above the form if there is none. */
  addError(name: string | null, message: string): void {
    const field = this.fields.find((one) => one.name === name);
    (field?.errors ?? this.errors).push(message);
  }

  /** Shows class-validator's errors, except at fields whose text could not be read. */
  addValidationErrors(errors: readonly ValidationError[], prefix: string = ''): void {
    for (const { property, constraints = {}, children = [] } of errors) {
      const field = this.fields.find(({ name }) => name === prefix + property);
      if (field?.errors.length) continue;
      for (const message of Object.values(constraints)) {
        const named = field && message.startsWith(`${property} `);
        this.addError(
          prefix + property,
          named ? field.label + message.slice(property.length) : message,
        );
      }
      this.addValidationErrors(children, `${prefix}${property}.`);
    }
  }

  private read(field: FormFieldState, body: object): void {
    const text = submittedText(body, field.name, field.text);
    if (!text) return;
    const stored = field.was;
    const shown: unknown = Reflect.get(body, `_was.${field.name}`) ?? stored;
    if (fingerprint(text) === shown) return;
    this.edited.push(field.name);
    if (fingerprint(text) === stored) return;

    field.text = text;
    // Until the text is readable, a conflict would be shown once and then forgotten.
    if (typeof shown === 'string') field.was = shown;
    this.changes[field.name] = field.control.parse(text, field.value ?? null);
    field.was = stored;
    if (shown === stored) return;
    this.conflicts.push(field.name);
    field.errors.push(CONFLICT);
  }
}
