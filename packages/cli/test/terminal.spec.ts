import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ImportModule } from '@nestwright/import';
import { AsCommand, CommandRunner } from '@nestwright/kit';
import { PixieModule, StorageBox } from '@nestwright/pixie';
import { Settings, SettingsManager, SettingsModule, SettingsParameter } from '@nestwright/settings';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { bootContext, tempDir } from '#testing';

/** Escape, a carriage return, the one-character escape of C1, and a right-to-left override. */
const HOSTILE = 'a\u001b[31m\rb\u009b2J\u202ec é';
const CONTROL = /(?!\n)[\p{Cc}\u202e]/u;

@Entity()
class Note {
  @PrimaryColumn() id: number;
  @Column() text: string;
}

@Settings()
class MailSettings {
  @SettingsParameter() footer: string = '';
}

@AsCommand({ name: 'bytes', description: 'Writes data a byte at a time, then in colour' })
class BytesCommand {
  run(_input, io) {
    for (const byte of Buffer.from(HOSTILE)) io.output.write(Buffer.of(byte));
    io.stdout.write('\u001b[0m');
  }
}

async function printerOfHostileData() {
  const dir = tempDir();
  const box = new StorageBox(join(dir, 'p.pixie.db'), { notes: 'id' });
  box.set({ id: '1', text: HOSTILE });
  box.close();
  const app = await bootContext({
    imports: [
      TypeOrmModule.forRoot({
        type: 'better-sqlite3',
        database: ':memory:',
        entities: [Note],
        synchronize: true,
      }),
      ImportModule.forRoot(),
      PixieModule.forRoot({ dataRoot: dir, configDir: dir }),
      SettingsModule.forRoot({ settings: [MailSettings], file: join(dir, 'settings.json') }),
    ],
    providers: [BytesCommand],
  });
  await app.get(DataSource).manager.insert(Note, { id: 1, text: HOSTILE });
  await app.get(SettingsManager).set('mail.footer', HOSTILE);
  return async (line: string, isTTY: boolean) => {
    const stdout = Object.assign(new PassThrough(), { isTTY });
    const printed = text(stdout);
    const streams = { stdout, stderr: new PassThrough() };
    expect(await app.get(CommandRunner).run(line.split(' '), streams)).toBe(0);
    stdout.end();
    return printed;
  };
}

it.each([
  'pixie:export p --format csv',
  'pixie:export p --format jsonl',
  'import:export Note --format csv',
  'import:export Note --format jsonl',
  'settings:export',
  'settings:export --format yaml',
  'settings:export --json',
  'settings:get mail.footer',
  'settings:list',
])('%s sends a terminal no control character', async (line) => {
  const shown = await (await printerOfHostileData())(line, true);
  expect(shown).toContain('\\u202ec é');
  expect(shown).not.toMatch(CONTROL);
});

it.each(['pixie:export p', 'import:export Note'])('%s sends a pipe every byte', async (line) => {
  const print = await printerOfHostileData();
  expect(await print(`${line} --format csv`, false)).toBe(`id,text\r\n1,"${HOSTILE}"\r\n`);
  expect(await print(`${line} --format jsonl`, false)).toContain(JSON.stringify(HOSTILE));
});

it("escapes characters that span writes, and leaves a command's own colours", async () => {
  const print = await printerOfHostileData();
  expect(await print('bytes', true)).toBe('a\\u001b[31m\\u000db\\u009b2J\\u202ec é\u001b[0m');
});
