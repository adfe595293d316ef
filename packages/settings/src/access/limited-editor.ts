import type { ParameterDefinition } from '../define/definition';
import type { SettingExplanation } from '../layers/layer';
import { References } from '../layers/references';
import type { Edit } from '../write/edit';
import { SettingsInvalidError, type SettingProblem } from '../write/settings-invalid.error';
import type { SettingsSaveResult } from '../write/settings.writer';
import type { SettingsEditor, SettingsSaveOptions } from './settings-editor';

/** An editor for someone who may not read every setting, and must not get at one by a reference. */
export class LimitedEditor {
  private readonly references: References;

  constructor(
    readonly editor: SettingsEditor,
    private readonly mayRead: (key: string) => boolean,
  ) {
    const { definitions, configKeys, readVariable } = editor.runtime.setup;
    this.references = new References(definitions, configKeys, readVariable);
  }

  /** A value that would take in a refused setting stays as it is written. */
  explain(key: string): SettingExplanation {
    const explanation = this.editor.explain(key);
    const { parameter } = this.editor.runtime.registry.setting(key);
    const written = explanation.winner.value;
    return this.refusedIn(parameter, [written]) ? { ...explanation, value: written } : explanation;
  }

  commit(edits: readonly Edit[], options?: SettingsSaveOptions): Promise<SettingsSaveResult> {
    return this.saving(edits, () => this.editor.commit(edits, options));
  }

  /** Runs a save of these edits, unless they add a refused reference. Its errors quote none. */
  async saving<Result>(edits: readonly Edit[], save: () => Promise<Result>): Promise<Result> {
    const problems = edits.flatMap((edit) => this.problemsOf(edit));
    if (problems.length > 0) throw new SettingsInvalidError(problems);
    try {
      return await save();
    } catch (error) {
      if (!(error instanceof SettingsInvalidError)) throw error;
      throw new SettingsInvalidError(error.problems.map((problem) => this.unquoted(problem)));
    }
  }

  private problemsOf({ live, values }: Edit): SettingProblem[] {
    return [...live.definition.parameters.values()].flatMap((parameter) => {
      const { key, name, title } = parameter;
      const refused = Object.hasOwn(values, name) && this.refusedIn(parameter, [values[name]]);
      // A client may send back what it was given.
      if (!refused || this.writtenValues(key).includes(values[name])) return [];
      return { key, message: `${title} must not refer to ${refused}, which you may not read.` };
    });
  }

  /** A rule's message shows the value that it judged, with the references filled in. */
  private unquoted(problem: SettingProblem): SettingProblem {
    const { key } = problem;
    const parameter = this.editor.runtime.registry.find(key)?.parameter;
    if (!parameter || !this.refusedIn(parameter, this.writtenValues(key))) return problem;
    const { title } = parameter;
    return {
      key,
      message: `${title} breaks a rule, and refers to a setting that you may not read.`,
    };
  }

  /** The first refused key that these values take in, directly or through any layer of another. */
  private refusedIn(parameter: ParameterDefinition, values: unknown[]): string | undefined {
    const keys = new Set(values.flatMap((value) => this.references.keysIn(parameter, value)));
    for (const key of keys) {
      if (!this.mayRead(key)) return key;
      const next = this.editor.runtime.registry.find(key);
      if (!next?.live.loaded) continue;
      for (const value of this.writtenValues(key))
        for (const further of this.references.keysIn(next.parameter, value)) keys.add(further);
    }
    return undefined;
  }

  private writtenValues(key: string): unknown[] {
    return this.editor.explain(key).layers.map(({ value }) => value);
  }
}
