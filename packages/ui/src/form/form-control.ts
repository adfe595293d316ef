import type { Type } from '@nestjs/common';
import { markWriteOnly } from '@nestwright/kit/internal';
import type { UiRequest } from '../http/ui-request';

/** A control's text as it is shown or submitted: for each of its inputs, the values. */
export type FormText = Record<string, string[]>;

/** How one kind of value is shown in a form, and read back. */
export interface FormControl<Value = unknown> {
  /** The template of its inputs. It gets `field`, and the control as `field.control`. */
  template: string;
  /** It has several inputs, so its label is the legend of a group. */
  grouped?: boolean;
  /** Makes its field required. */
  required?: boolean;
  /** For a control whose empty value is not null. */
  isEmpty?(value: Value): boolean;
  /**
   * The text of each input, empty ones too. The key `''` is the input named like the field, and
   * `width` is the one named `<field>.width`.
   */
  format(value: Value | null): FormText;
  /** Gives null for no value, and throws `FormValueError` for text that it cannot read. */
  parse(text: FormText, previous: Value | null): Value | null;
}

/** What a control throws for bad input. The message is shown at the field. */
export class FormValueError extends Error {
  override readonly name: string = 'FormValueError';
}

/** Makes the control for one request, with the app's providers at hand. */
export type FormControlFactory = (
  request: UiRequest,
  get: <T>(provider: Type<T>) => T,
) => FormControl;

const CONTROL = 'nestwright:form-control';

/** Names the control for a property, or for every property of a class's type. */
export function EditWith(
  control: FormControl | FormControlFactory,
): PropertyDecorator & ClassDecorator {
  const name = Reflect.metadata(CONTROL, control);
  return (target: object, property?: string | symbol): void => {
    if (property === undefined) return name(target as Type);
    name(target, property);
    if (Reflect.get(control, 'type') === 'password') markWriteOnly(target, property, true);
  };
}

/** The control that `@EditWith()` names for a property, on it or on its type. */
export function formControlOf(
  type: { prototype: object },
  property: string,
): FormControl | FormControlFactory | undefined {
  const propertyType = Reflect.getMetadata('design:type', type.prototype, property) as
    object | undefined;
  const named: unknown =
    Reflect.getMetadata(CONTROL, type.prototype, property) ??
    (propertyType && Reflect.getMetadata(CONTROL, propertyType));
  return named as FormControl | FormControlFactory | undefined;
}
