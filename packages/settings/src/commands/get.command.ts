import { AsCommand, type Command, type CommandIo } from '@nestwright/kit';
import { asText, summaryOf } from '../access/describe';
import { editorAt } from '../access/place';
import { SettingsManager } from '../services/settings.manager';
import { KeyInput } from './inputs';

@AsCommand({
  name: 'settings:get',
  description: 'Print the value of a setting',
  input: KeyInput,
  needsApp: true,
})
export class GetCommand implements Command<KeyInput> {
  constructor(private readonly manager: SettingsManager) {}

  async run(input: KeyInput, io: CommandIo): Promise<void> {
    const { parameter } = this.manager.runtime.registry.setting(input.key);
    const setting = (await editorAt(this.manager, input)).explain(input.key);
    // A pipe into `settings:set --stdin` must get every character.
    io.result(summaryOf(parameter, setting), () =>
      io.output.write(`${asText(parameter, setting.value)}\n`),
    );
  }
}
