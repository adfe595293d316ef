import { join } from 'node:path';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  BeforeInsert,
  BeforeUpdate,
  Column,
  DataSource,
  DeleteDateColumn,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryColumn,
} from 'typeorm';
import {
  bootContext,
  createDatabase,
  describeEachDatabase,
  describeEachServer,
  runCommand,
  runNode,
  tempDir,
} from '#testing';
import { ImportModule } from '../src';

describeEachDatabase('an export that is imported again', (kind) => {
  it.each(['Asia/Tokyo', 'America/New_York'])('gives every value back in %s', async (TZ) => {
    const { options } = await createDatabase(kind);
    const script = join(__dirname, 'fixtures/export-import.cjs');
    const run = await runNode([script, kind, JSON.stringify(options), tempDir()], { env: { TZ } });

    expect(run.stderr).toBe('');
    expect(JSON.parse(run.stdout)).toEqual({ loads: 12, differences: [] });
  });
});

const seen: string[] = [];

@Entity()
class Role {
  @PrimaryColumn() id: number;
  @Column() name: string;
  @DeleteDateColumn() deletedAt: Date;
}

@Entity()
class Member {
  @PrimaryColumn() id: number;
  @Column() name: string;
  @Column({ select: false, default: '' }) password: string = '';
  @ManyToOne(() => Role, { eager: true, cascade: true }) role: Role;
  @Column({ nullable: true }) secondId: number;
  @ManyToOne(() => Role, { eager: true }) @JoinColumn({ name: 'secondId' }) second: Role;
  @Column('simple-json', { nullable: true }) notes: string[];

  @BeforeInsert()
  @BeforeUpdate()
  prepare() {
    if (this.password) this.password = `hash(${this.password})`;
    this.notes?.push('saved');
    seen.push(`${this.name}: ${this.role?.name}, ${this.second?.name}`);
  }
}

async function boot(kind, entities) {
  const { options } = await createDatabase(kind);
  const app = await bootContext({
    imports: [TypeOrmModule.forRoot({ ...options, entities, synchronize: true }), ImportModule],
  });
  const load = async (entity: string, text: string, ...flags: string[]) => {
    const file = join(tempDir({ 'rows.csv': text }), 'rows.csv');
    const { code, stderr } = await runCommand(app, ['import:entities', entity, file, ...flags]);
    expect(code === 0 || stderr).toBe(true);
  };
  return { app, load, manager: app.get(DataSource).manager };
}

describeEachDatabase('a load with hooks', (kind) => {
  it("saves as the app's own findOne, assign and save", async () => {
    const { app, load, manager } = await boot(kind, [Role, Member]);
    await load('Role', 'id,name\n1,admin\n2,guest\n');
    seen.length = 0;

    await load('Member', 'id,name,password,role,secondId\n1,Ann,secret,1,2\n', '--hooks');
    await load('Member', (await runCommand(app, ['import:export', 'Member'])).stdout, '--hooks');
    await load('Member', 'id,name\n1,Anna\n', '--hooks');
    await load('Member', 'id,role,secondId\n1,2,1\n', '--hooks');
    await manager.softDelete(Role, 2);
    await load('Member', 'id,name,notes\n1,Anne,[]\n', '--hooks');

    expect(seen).toEqual([
      'Ann: admin, guest',
      'Anna: admin, guest',
      'Anna: guest, admin',
      'Anne: guest, admin',
    ]);
    expect(await manager.query('SELECT * FROM member')).toEqual([
      { id: 1, name: 'Anne', password: 'hash(secret)', roleId: 2, secondId: 1, notes: '["saved"]' },
    ]);
    const roles = await manager.find(Role, { withDeleted: true, order: { id: 'ASC' } });
    expect(roles.map(({ name }) => name)).toEqual(['admin', 'guest']);
  });
});

@Entity()
class Tick {
  @PrimaryColumn() id: number;
  @Column({ precision: 6 }) at: Date;
}

describeEachServer('a load with hooks', (kind) => {
  it('writes a change in the microseconds alone', async () => {
    const { app, load } = await boot(kind, [Tick]);
    await load('Tick', 'id,at\n1,2024-01-01 00:00:00.000001\n');
    await load('Tick', 'id,at\n1,2024-01-01 00:00:00.000002\n', '--hooks');

    expect((await runCommand(app, ['import:export', 'Tick'])).stdout).toContain('00.000002');
  });
});

it('keeps the apostrophes of a file that is no export', async () => {
  const { load, manager } = await boot('sqlite', [Role]);
  await load('Role', "id,name\r\n1,'=a\r\n");

  expect((await manager.findOneBy(Role, { id: 1 })).name).toBe("'=a");
});
