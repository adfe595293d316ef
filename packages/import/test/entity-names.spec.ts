import { join } from 'node:path';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource, Entity, PrimaryColumn } from 'typeorm';
import { bootContext, runCommand, tempDir } from '#testing';
import { ImportModule } from '../src';

@Entity('user')
class UserEntity {
  @PrimaryColumn() id: number;
}

it('takes User for UserEntity, and writes no second entity for its table', async () => {
  const dir = tempDir({ 'users.csv': 'id\n1\n2\n' });
  const file = join(dir, 'users.csv');
  const database = { type: 'better-sqlite3', database: ':memory:', synchronize: true } as const;
  const app = await bootContext({
    imports: [TypeOrmModule.forRoot({ ...database, entities: [UserEntity] }), ImportModule],
  });
  expect((await runCommand(app, ['import:entities', 'User', file])).code).toBe(0);
  expect(await app.get(DataSource).manager.count(UserEntity)).toBe(2);
  const generated = await runCommand(app, ['code:entity', 'User', '--file', file, '--output', dir]);
  expect(generated).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('IMPORT_TABLE_TAKEN'),
  });
});
