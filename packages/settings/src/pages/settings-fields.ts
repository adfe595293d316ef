import { reasonOf } from '@nestwright/kit';
import type { Form, FormField } from '@nestwright/ui';
import { titleOf, savedIn } from '../access/describe';
import { LimitedEditor } from '../access/limited-editor';
import type { SettingsEditor, SettingsSaveOptions } from '../access/settings-editor';
import type { Setting } from '../runtime/settings.registry';
import { editOf, type Edit } from '../write/edit';
import { SettingsInvalidError } from '../write/settings-invalid.error';
import type { SettingsSaveResult } from '../write/settings.writer';
import { fromForm } from './control-for';
import { isRefusal } from './http-errors';

/** What `SettingsFields.save()` takes last. */
export interface SettingsFormSaveOptions extends SettingsSaveOptions {
  /** Whether a value may quote a setting as `%key%`. Default: any, but in a scope only the form's own. */
  mayReferTo?: (key: string) => boolean;
}

/** Some settings as the fields of a form, and the way to save them. */
export class SettingsFields {
  /** What was saved when the fields were made. */
  private readonly seen: Map<Setting['live'], Edit['seen']>;

  /** @internal */
  constructor(
    /** For `new Form()`, alone or beside other fields. Each is named by its key. */
    readonly fields: readonly FormField[],
    private readonly settings: readonly Setting[],
    private readonly editor: SettingsEditor,
  ) {
    this.seen = new Map(settings.map(({ live }) => [live, savedIn(editor, live)?.values ?? {}]));
  }

  /** Saves what was changed in a submitted form. If that is refused, the form shows why. */
  async save(
    form: Form,
    options?: SettingsFormSaveOptions,
  ): Promise<SettingsSaveResult | undefined> {
    const limited = new LimitedEditor(
      this.editor,
      options?.mayReferTo ?? ((key) => this.isOpen(key)),
    );
    try {
      if (form.valid) return await limited.commit(this.edits(form), options);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (error instanceof SettingsInvalidError) this.show(error, form);
      else form.addError(null, reasonOf(error));
    }
    this.forgetSecrets(form);
    return undefined;
  }

  /** A scope's form is filled in by its owner, who has no right to the app's other settings. */
  private isOpen(key: string): boolean {
    const isScoped = this.editor.target.scopes.length > 0;
    return !isScoped || this.settings.some(({ parameter }) => parameter.key === key);
  }

  private edits({ changes }: Form): Edit[] {
    return [...this.seen].map(([live, seen]) => {
      const values = this.settings
        .filter((one) => one.live === live && Object.hasOwn(changes, one.parameter.key))
        .map(
          ({ parameter }) => [parameter.name, fromForm(parameter, changes[parameter.key])] as const,
        );
      return { ...editOf(live, this.editor.target, Object.fromEntries(values), 'code'), seen };
    });
  }

  private show({ problems }: SettingsInvalidError, form: Form): void {
    for (const { key, message } of problems) {
      const parameter = this.editor.runtime.registry.find(key)?.parameter;
      const said = parameter
        ? titleOf(parameter) + message.slice(parameter.title.length).replace(/ \(got .*\)\.$/s, '.')
        : message;
      form.addError(key, form.changes[key] === null ? 'This is required.' : said);
    }
  }

  private forgetSecrets({ fields, changes }: Form): void {
    for (const field of fields) {
      const parameter = this.settings.find((one) => one.parameter.key === field.name)?.parameter;
      // A password input hides its text and asks again. A textarea would show it.
      if (
        !parameter?.secret ||
        parameter.typeName !== 'text' ||
        !Object.hasOwn(changes, field.name)
      )
        continue;
      field.text = { '': [''] };
      field.errors.push('Not saved: enter it again.');
    }
  }
}
