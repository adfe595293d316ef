import { join } from 'node:path';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Logger,
  Req,
  SerializeOptions,
  UseInterceptors,
} from '@nestjs/common';
import { EntityLister } from '@nestwright/admin';
import { EntityMeta, Field } from '@nestwright/field';
import { EntityExporter, ImportModule } from '@nestwright/import';
import { Exclude, Expose, Transform } from 'class-transformer';
import {
  Column,
  Entity,
  EntitySchema,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { describeEachDatabase, tempDir } from '#testing';
import { bootAdmin, errorAt } from './boot-admin';

@Entity()
class RoleEntity {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column({ default: 'private' }) remark: string;
}

class Address {
  @Column({ default: '' }) city: string;
  @Column({ default: 'HIDDEN' }) doorSecret: string;
}

@Entity()
class UserEntity {
  @PrimaryGeneratedColumn() id: number;
  @Column() @Expose({ groups: ['me'] }) email: string;
  @Column({ default: true }) active: boolean;
  @Column({ default: 'HIDDEN' }) password: string;
  @Column({ default: 'HIDDEN' }) apiKey: string;
  @Column({ name: 'refresh_token', default: 'HIDDEN' }) renewal: string;
  @Column({ default: 'HIDDEN', select: false }) note: string;
  @Column({ default: 'HIDDEN' }) @Exclude({ toPlainOnly: true }) taxId: string;
  @Column({ default: '#nest' }) hashtag: string;
  @Column({ type: 'date', nullable: true }) passwordChangedOn: string;
  @Column(() => Address) address: Address;
  @ManyToOne(() => RoleEntity, { eager: true }) role: RoleEntity;
  @ManyToMany(() => RoleEntity) @JoinTable() extraRoles: RoleEntity[];
  @OneToMany('Visit', 'user') visits: object[];
}

@Entity()
class Visit {
  @PrimaryGeneratedColumn() id: number;
  @ManyToOne(() => UserEntity) user: UserEntity;
}

@Entity()
@EntityMeta({ label: 'Declared' })
class Profile {
  @PrimaryGeneratedColumn() id: number;
  @Column() @Field({ sortable: false }) name: string;
  @Column({ default: 'a' }) bio: string;
  @Column({ default: 'b' }) @Field({ filterable: true }) @Exclude() phone: string;
  @Column({ default: 'c' }) @Field() @Expose({ groups: ['staff'] }) rank: string;
  @Column({ default: 'd' }) @Transform(({ value }) => value.trim()) unlisted: string;
}

@Entity()
@EntityMeta()
class Bare {
  @PrimaryGeneratedColumn() id: number;
}

const ShelfSchema = new EntitySchema({
  name: 'Shelf',
  columns: { id: { type: Number, primary: true, generated: true }, name: { type: String } },
});
const BookSchema = new EntitySchema({
  name: 'Book',
  columns: {
    id: { type: Number, primary: true, generated: true },
    title: { type: String, length: 10 },
    pages: { type: Number, default: 100 },
    lent: { type: Boolean, default: false },
    token: { type: String, default: 'HIDDEN' },
  },
  relations: { shelf: { type: 'many-to-one', target: 'Shelf', nullable: false } },
} as never);

const ALL = [RoleEntity, UserEntity, Visit, Profile, ShelfSchema, BookSchema];

async function boot(entities, { admin = {}, ...more } = {}) {
  const booted = await bootAdmin(ALL, { ...more, admin: { entities, ...admin } });
  const [staff, guest] = await booted.manager.save(RoleEntity, [
    { name: 'Staff' },
    { name: 'Guest' },
  ]);
  await booted.manager.save(UserEntity, [
    { email: 'ann@example.com', role: staff },
    { email: 'bo@example.com', role: guest, active: false },
  ]);
  return booted;
}

const logged = (level) => jest.spyOn(Logger.prototype, level).mockImplementation();
afterEach(() => jest.restoreAllMocks());

describeEachDatabase('entities with no decorators of ours', (kind) => {
  it('are listed, searched, sorted, filtered and edited', async () => {
    const { client, json, manager } = await boot([UserEntity], { kind });
    const emails = async (query) =>
      (await json(`/admin/api/user-entity?${query}`)).data.map(({ email }) => email[0]);
    expect(await emails('search=BO@')).toEqual(['b']);
    expect(await emails('sortBy=role:ASC')).toEqual(['b', 'a']);
    expect(await emails('filter.active=true')).toEqual(['a']);
    expect(await emails('filter.role=2')).toEqual(['b']);
    expect((await client.get('/admin/user')).text).toMatch(/<h1>\s*User\s*<[^]*Guest/);

    await client.get('/admin/user-entity/records/1/edit');
    const fields = { email: 'cy@example.com', role: '2', 'address.city': 'Oslo', extraRoles: '1' };
    await client.submit('/admin/user-entity/records/1/edit', { ...fields, password: 'mine' });
    expect(
      await manager.findOne(UserEntity, { where: { id: 1 }, relations: { extraRoles: true } }),
    ).toMatchObject({
      email: 'cy@example.com',
      password: 'HIDDEN',
      role: { name: 'Guest' },
      address: { city: 'Oslo' },
      extraRoles: [{ name: 'Staff' }],
    });
  });

  it('may be an EntitySchema, which the access check and the scope are given', async () => {
    const asked = new Set();
    const scope = (_request, entity) => (
      asked.add(entity),
      entity === BookSchema ? { lent: false } : undefined
    );
    const { client, json, manager } = await boot([BookSchema], { kind, admin: { scope } });
    await manager.save(ShelfSchema, { name: 'Attic' });
    await manager.save(BookSchema, { title: 'Lent', lent: true, shelf: { id: 1 } } as never);
    await client.get('/admin/book/new');
    const refused = await client.submit('/admin/book/new', { title: 'far too long a title' });
    expect([errorAt(refused.text, 'title'), errorAt(refused.text, 'shelf')]).toEqual([
      'Enter at most 10 characters.',
      'This is required.',
    ]);
    await client.submit('/admin/book/new', { title: 'Emma', shelf: '1' });
    await client.submit('/admin/book/records/2/edit', { pages: '7' });
    expect((await json('/admin/api/book')).data).toEqual([
      { id: 2, title: 'Emma', pages: 7, lent: false, shelf: { id: 1, name: 'Attic' } },
    ]);
    await client.submit('/admin/book/records/2/delete', {});
    expect([await manager.count(BookSchema), [...asked]]).toEqual([1, [BookSchema, ShelfSchema]]);
  });
});

it('leaves out what may be a secret, and names it in the log', async () => {
  const log = logged('log');
  const { client, json } = await boot([UserEntity]);
  expect(log).toHaveBeenCalledWith(
    expect.stringContaining(
      'UserEntity is shown without password, apiKey, renewal, note, taxId, address.doorSecret,',
    ),
  );
  expect((await json('/admin/api/user')).data[0]).toEqual({
    id: 1,
    email: 'ann@example.com',
    active: true,
    hashtag: '#nest',
    passwordChangedOn: null,
    address: { city: '' },
    role: { id: 1, name: 'Staff' },
  });
  for (const path of ['', '/records/1', '/records/1/edit', '/export.csv'])
    expect((await client.get(`/admin/user${path}`)).text).not.toMatch(/HIDDEN|private|Visits/);
  expect((await client.get('/admin/role')).status).toBe(404);
});

it('takes the fields and the menu entry that an entry gives', async () => {
  const { client, json, manager } = await boot([
    {
      entity: UserEntity,
      label: 'People',
      fields: { apiKey: {}, password: {}, hashtag: false, address: false },
    },
    { entity: RoleEntity, fields: ['name'] },
  ]);
  const [user] = (await json('/admin/api/user')).data;
  expect(Object.keys(user)).toEqual([
    'id',
    'email',
    'active',
    'apiKey',
    'passwordChangedOn',
    'role',
  ]);
  expect((await json('/admin/api/role')).data[0]).toEqual({ name: 'Staff' });
  expect((await client.get('/admin/user/records/1/edit')).text).toMatch(
    /People[^]*type="password"/,
  );
  await client.submit('/admin/user/records/1/edit', { password: 'new' });
  expect((await manager.findOneBy(UserEntity, { id: 1 })).password).toBe('new');
});

it("keeps what an entry makes write-only out of import's exports too", async () => {
  const exported = async (fields) => {
    const { app } = await boot([{ entity: UserEntity, fields }], { more: [ImportModule] });
    return (await app.get(EntityExporter).export(UserEntity, join(tempDir(), 'users.csv'))).fields;
  };
  expect(await exported({ apiKey: { writeOnly: true } })).not.toContain('apiKey');
  expect(await exported({})).toContain('apiKey');
});

it("lets a class's own decorators win, and shows no more of it unasked", async () => {
  const fields = { name: { sortable: true, searchable: true }, bio: {} };
  const { client, json, manager } = await boot([{ entity: Profile, label: 'Listed', fields }]);
  await manager.save(Profile, { name: 'Ann' });
  expect((await client.get('/admin/profile')).text).not.toContain('Listed');
  expect((await client.get('/admin/api/profile?sortBy=name:ASC')).status).toBe(400);
  expect((await json('/admin/api/profile?search=an')).data).toEqual([
    { name: 'Ann', phone: 'b', rank: 'c', bio: 'a' },
  ]);
});

it.each([
  [undefined, 'entities[0] is no class'],
  [class Stray {}, 'Stray is in no data source'],
  [{ entity: RoleEntity, lable: 'x' }, 'unknown key "lable"'],
  [
    { entity: RoleEntity, fields: ['nmae'] },
    'RoleEntity has no field "nmae". It has id, name, remark.',
  ],
  [{ entity: RoleEntity, fields: { name: { writeonly: true } } }, 'unknown setting "writeonly"'],
])('stops the boot on the entry %p', async (entry, message) => {
  await expect(boot([entry])).rejects.toThrow(message);
});

it('says what to add to an @EntityMeta() class that has no fields', async () => {
  const warn = logged('warn');
  const { client } = await bootAdmin([Bare]);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/^ADMIN_NO_FIELDS: Bare .*@Field\(\)/));
  expect((await client.get('/admin/bare')).text).toContain('entities: [Bare]');
});

it("keeps to class-transformer's rules in EntityLister", async () => {
  @Controller('profiles')
  @UseInterceptors(ClassSerializerInterceptor)
  class ProfilesController {
    constructor(private readonly lister: EntityLister) {}

    @Get() all(@Req() request) {
      return this.lister.list(Profile, request);
    }

    @Get('staff') @SerializeOptions({ groups: ['staff'] }) staff(@Req() request) {
      return this.lister.list(Profile, request);
    }
  }
  const { client, json, manager } = await boot([], { controllers: [ProfilesController] });
  await manager.save(Profile, { name: 'Ann' });
  expect((await json('/profiles')).data).toEqual([{ name: 'Ann' }]);
  expect((await json('/profiles/staff')).data).toEqual([{ name: 'Ann', rank: 'c' }]);
  expect((await client.get('/profiles?filter.phone=b')).status).toBe(400);
});
