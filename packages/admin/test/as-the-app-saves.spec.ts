import { join } from 'node:path';
import { EntityMeta, Field } from '@nestwright/field';
import { EntityExporter, ImportModule } from '@nestwright/import';
import { RouteIdentity } from '@nestwright/route-identity';
import { controls, EditWith } from '@nestwright/ui';
import { IsDate, IsDefined, IsNotEmpty, IsNumber, Length, Max } from 'class-validator';
import {
  AfterLoad,
  BeforeInsert,
  BeforeRemove,
  BeforeUpdate,
  Column,
  DeleteDateColumn,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryGeneratedColumn,
  ViewColumn,
  ViewEntity,
  VirtualColumn,
} from 'typeorm';
import { createDatabase, describeEachDatabase, runNode, tempDir } from '#testing';
import { bootAdmin, errorAt } from './boot-admin';

const seen = [];

@Entity()
@EntityMeta()
class Club {
  @PrimaryGeneratedColumn() id: number;
  @Column() @Field() name: string;
  @Column({ select: false, nullable: true }) @Field() pin: string;
  @DeleteDateColumn() deletedAt: Date;

  @VirtualColumn({
    type: 'int',
    query: (club) => `SELECT COUNT(*) FROM player WHERE club = ${club}.id`,
  })
  @Field({ sortable: true, filterable: true })
  players: number;

  @BeforeUpdate()
  hash() {
    if (this.pin) this.pin = `hash(${this.pin})`;
  }
}

@Entity()
@EntityMeta()
class Player {
  @PrimaryGeneratedColumn() id: number;
  @Column() @Field() name: string;
  @Column() @Field() @IsNotEmpty() slug: string;
  @Column() @Length(8, 12) legacy: string = 'long enough';
  @Column({ type: 'decimal', precision: 6, scale: 2, default: 0 })
  @Field()
  @IsNumber()
  @Max(100)
  fee: number | null;
  @Column({ type: 'date', nullable: true }) @Field() @IsDate() since: Date;

  @Column()
  @Field({ searchable: true, sortable: true, facet: true })
  @EditWith(controls.password())
  @Length(4, 8)
  password: string;

  @ManyToOne(() => Club, { eager: true, nullable: false, cascade: true })
  @JoinColumn({ name: 'club' })
  @Field()
  @IsDefined()
  club: Club;

  @Field() badge: string;

  @AfterLoad()
  makeBadge() {
    this.badge = `Plays for ${this.club?.name}`;
  }

  @BeforeInsert()
  fill() {
    if (this.name !== 'no slug') this.slug = this.name.toLowerCase();
    this.password = `stored hash of ${this.password}`;
  }

  @BeforeUpdate()
  @BeforeRemove()
  look() {
    seen.push(this.club?.name);
  }
}

@ViewEntity({ expression: 'SELECT id, name FROM club' })
@EntityMeta()
class ClubList {
  @ViewColumn() @Field() id: number;
  @ViewColumn() @Field({ sortable: true }) name: string;
}

@ViewEntity({ expression: 'SELECT id, name FROM club' })
@EntityMeta()
@RouteIdentity({ field: 'id' })
class ClubCard extends ClubList {}

describeEachDatabase('a save in the admin', (kind) => {
  it.each(['Pacific/Auckland', 'America/Los_Angeles'])(
    'leaves each type and default as TypeORM does, with hooks and without, in %s',
    async (TZ) => {
      const { options } = await createDatabase(kind);
      const script = join(__dirname, 'fixtures/differential.cjs');
      const { stdout, stderr } = await runNode([script, JSON.stringify(options)], { env: { TZ } });
      expect(stderr).not.toContain('Error');
      const { admin, typeorm } = JSON.parse(stdout);
      expect(admin).toEqual(typeorm);
      expect(admin['hooked, typed renamed: password']).toBe('hash(secret)');
      expect(admin['hooked, typed renamed: slug']).toBe('d-of-ann');
    },
  );
});

describeEachDatabase('an entity with hooks and rules', (kind) => {
  let admin;
  const NEW = { name: 'Ann', password: 'secret', club: '1', since: '2024-03-01', fee: '3.25' };
  const create = (fields = {}) => admin.client.submit('/admin/player/new', { ...NEW, ...fields });
  const rename = () =>
    admin.client.submit('/admin/player/records/1/edit', { name: 'Bo', password: '' });
  const stored = async () => (await admin.manager.query('SELECT * FROM player'))[0];
  beforeEach(async () => {
    admin = await bootAdmin([Club, Player, ClubList, ClubCard], { kind, more: [ImportModule] });
    await admin.manager.save(Club, [{ name: 'Reds', pin: '1' }, { name: 'Blues' }]);
    await admin.client.get('/admin/player/new');
    seen.length = 0;
  });

  it('needs no value for a column that a hook fills, unless the hook leaves it empty', async () => {
    const { text } = await admin.client.get('/admin/player/new');
    expect(
      [...text.matchAll(/>(\w+) <span class="muted required"/g)].map(([, label]) => label),
    ).toEqual(['Name', 'Since', 'Password', 'Club']);
    expect(errorAt((await create({ name: 'no slug' })).text, 'slug')).toBe('This is required.');
    await create();
    expect((await stored()).slug).toBe('ann');
  });

  it('judges a decimal as a number and a day as a Date, typed or stored', async () => {
    expect(errorAt((await create({ fee: '100.5' })).text, 'fee')).toContain('greater than 100');
    expect([(await create()).status, (await rename()).status]).toEqual([200, 200]);
  });

  it('refuses no edit over a stored value that the form cannot show', async () => {
    await create();
    await admin.manager.update(Player, 1, { legacy: 'x' });
    await admin.client.submit('/admin/club/records/1/delete', {});
    expect((await rename()).status).toBe(200);
    expect(await stored()).toMatchObject({
      name: 'Bo',
      club: 1,
      password: 'stored hash of secret',
    });
  });

  it('sets a write-only field, and gives it away nowhere', async () => {
    expect(errorAt((await create({ password: '' })).text, 'password')).toBe('This is required.');
    await create();
    for (const path of [
      'player',
      'api/player',
      'player/records/1',
      'player/records/1/edit',
      'player/export.csv',
    ])
      expect((await admin.client.get(`/admin/${path}`)).text).not.toContain('stored hash');
    const file = join(tempDir(), 'players.csv');
    const { fields } = await admin.app.get(EntityExporter).export(Player, file);
    expect(fields).toEqual(expect.not.arrayContaining(['password']));
    for (const query of ['filter.password=x', 'sortBy=password:ASC'])
      expect((await admin.client.get(`/admin/api/player?${query}`)).status).toBe(400);
    const edit = (password) => admin.client.submit('/admin/player/records/1/edit', { password });
    expect(errorAt((await edit('far too long')).text, 'password')).toContain('8 characters');
    await edit('other');
    expect((await stored()).password).toBe('other');
  });

  it('shows each hook the eager relations, and cascades to none of them', async () => {
    await create();
    expect((await admin.json('/admin/api/player')).data[0].badge).toBe('Plays for Reds');
    await rename();
    await admin.client.submit('/admin/player/records/1/delete', {});
    expect(seen).toEqual(['Reds', 'Reds']);
    expect(await admin.manager.query('SELECT pin FROM club WHERE id = 1')).toEqual([{ pin: '1' }]);
  });

  it('sorts and filters by a virtual column', async () => {
    await create({ club: '2' });
    const names = async (query) =>
      (await admin.json(`/admin/api/club?${query}`)).data.map(({ name }) => name);
    expect(await names('sortBy=players:DESC')).toEqual(['Blues', 'Reds']);
    expect(await names('sortBy=players:ASC')).toEqual(['Reds', 'Blues']);
    expect(await names('filter.players=$gt:0')).toEqual(['Blues']);
  });

  it('shows a view, and lets nobody change it', async () => {
    const get = (path) => admin.client.get(`/admin/${path}`);
    expect((await get('club-list/export.csv?sortBy=name:ASC')).text).toBe(
      'Id,Name\r\n2,Blues\r\n1,Reds\r\n',
    );
    expect((await get('club-list')).text).not.toMatch(/club-list\/(new|records)/);
    expect((await get('club-card/records/2')).text).toContain('Blues');
    const paths = [
      'club-list/records/1',
      'club-card/new',
      'club-card/records/1/edit',
      'club-card/records/1/delete',
    ];
    expect((await Promise.all(paths.map(get))).map(({ status }) => status)).toEqual([
      404, 403, 403, 403,
    ]);
  });
});
