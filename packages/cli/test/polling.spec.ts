import { setTimeout } from 'node:timers/promises';
import { TypeOrmModule } from '@nestjs/typeorm';
import { BadBotModule } from '@nestwright/bad-bot';
import { KeyValueModule } from '@nestwright/key-value';
import { Settings, SettingsParameter, SettingsModule } from '@nestwright/settings';
import { SettingsTypeOrmModule } from '@nestwright/settings/typeorm';
import { AdvancedConsoleLogger, DataSource } from 'typeorm';
import { bootHttpApp, createDatabase, describeEachDatabase } from '#testing';

@Settings()
class SiteSettings {
  @SettingsParameter({ type: 'string' }) title: string = 'Shop';
}

describeEachDatabase("the app's query log", (kind) => {
  it("has the app's queries, and none of the polls", async () => {
    const [logged, sent]: [string[], string[]] = [[], []];
    const logger = new AdvancedConsoleLogger();
    logger.logQuery = (query) => void logged.push(query);
    const { options } = await createDatabase(kind);
    const { app } = await bootHttpApp('express', {
      imports: [
        TypeOrmModule.forRoot({ ...options, logger, autoLoadEntities: true, migrationsRun: true }),
        SettingsModule.forRoot({ storage: 'typeorm', settings: [SiteSettings] }),
        SettingsTypeOrmModule.forRoot({ pollMs: 20 }),
        KeyValueModule.forRoot({ purgeMs: 20 }),
        BadBotModule.forRoot({ store: 'database', pollMs: 20 }),
      ],
    });
    const dataSource = app.get(DataSource);
    dataSource.subscribers.push({ beforeQuery: ({ query }) => void sent.push(query) });
    await setTimeout(200);
    logged.length = sent.length = 0;

    const polls = [/nw_setting/, /^SELECT 1 FROM/, /^SELECT (?!1 ).*nw_k/];
    const unseen = () => polls.filter((poll) => !sent.some((query) => poll.test(query)));
    for (let turn = 0; turn < 200 && (turn < 5 || unseen().length > 0); turn++) {
      await dataSource.query('SELECT 42');
      await setTimeout(10);
    }
    expect(unseen()).toEqual([]);
    expect(new Set(logged)).toEqual(new Set(['SELECT 42']));
  });
});
