import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import {
  Argument,
  AsCommand,
  NestwrightError,
  Option,
  type Command,
  type CommandIo,
} from '@nestwright/kit';
import { summaryOf } from '../access/describe';
import { editorAt } from '../access/place';
import { SettingsManager } from '../services/settings.manager';
import { editOf } from '../write/edit';
import { KeyInput } from './inputs';
import { commandActor, printOutcome } from './print';

class SetInput extends KeyInput {
  @Argument({ description: 'Its new value', type: 'string', required: false })
  value?: string;

  @Option({
    description: "Read the value from stdin, which keeps a secret out of the shell's history",
  })
  stdin: boolean = false;
}

async function readValue({ stdin }: CommandIo): Promise<string> {
  const bytes = await buffer(stdin);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes).replace(/\r?\n$/, '');
  throw new NestwrightError(
    'SETTINGS_INVALID',
    'The value on stdin is not UTF-8. Nothing was saved. Convert it to UTF-8.',
  );
}

@AsCommand({
  name: 'settings:set',
  description: 'Validate and save the value of a setting',
  input: SetInput,
  help: 'A list is a,b or a JSON array. A date is 2030-12-31 or 2030-12-31T08:00:00Z.',
  needsApp: true,
})
export class SetCommand implements Command<SetInput> {
  constructor(private readonly manager: SettingsManager) {}

  async run(input: SetInput, io: CommandIo): Promise<void> {
    const { live, parameter } = this.manager.runtime.registry.setting(input.key);
    if (input.stdin === (input.value !== undefined)) {
      throw new NestwrightError('SETTINGS_INVALID', `Give ${input.key} either a value or --stdin.`);
    }
    const value = input.value ?? (await readValue(io));
    const editor = await editorAt(this.manager, input);
    const edit = editOf(live, editor.target, { [parameter.name]: value }, 'text');
    for (const warning of (await editor.commit([edit], { actor: commandActor() })).warnings)
      io.warn(warning);
    const setting = editor.explain(input.key);
    io.result(summaryOf(parameter, setting), () => printOutcome(io, parameter, setting));
  }
}
