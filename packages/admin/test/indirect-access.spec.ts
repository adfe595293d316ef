import { Controller, Get, Req } from '@nestjs/common';
import { EntityLister } from '@nestwright/admin';
import { EntityMeta, Field } from '@nestwright/field';
import {
  Column,
  DeleteDateColumn,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
} from 'typeorm';
import { describeEachDatabase } from '#testing';
import { bootAdmin } from './boot-admin';

@Entity()
@EntityMeta()
class Client {
  @PrimaryColumn('int') @Field() id: number;
  @Column('varchar') @Field({ searchable: true }) name: string;
}

@Entity()
@EntityMeta()
class Label {
  @PrimaryColumn('int') @Field() id: number;
  @Column('varchar') @Field() name: string;
}

@Entity()
@EntityMeta()
class Job {
  @PrimaryColumn('int') @Field() id: number;
  @Column('varchar') @Field({ searchable: true }) title: string;

  @ManyToOne(() => Client, { onDelete: 'SET NULL' })
  @Field({ searchable: true, sortable: true, filterable: true, facet: true })
  client: object;

  @OneToOne(() => Contract, (contract) => contract.job) @Field() contract: object;
  @OneToMany(() => Invoice, (invoice) => invoice.job) @Field() invoices: object[];
  @ManyToMany(() => Label) @JoinTable() @Field() labels: object[];
}

@Entity()
@EntityMeta()
class Contract {
  @PrimaryColumn('int') @Field() id: number;
  @Column('varchar') @Field() name: string;
  @OneToOne(() => Job, (job) => job.contract) @JoinColumn() job: object;
}

@Entity()
@EntityMeta()
class Invoice {
  @PrimaryColumn('int') @Field() id: number;
  @Column('varchar') @Field() name: string;
  @ManyToOne(() => Job, { onDelete: 'CASCADE' }) @Field() job: object;
  @ManyToOne(() => Invoice, { onDelete: 'CASCADE' }) corrects: object;
}

@Entity()
class Payment {
  @PrimaryColumn('int') id: number;
  @ManyToOne(() => Invoice, { onDelete: 'CASCADE' }) invoice: object;
  @DeleteDateColumn() deletedAt: Date;
}

@Controller('jobs')
class JobsController {
  constructor(private readonly lister: EntityLister) {}

  @Get()
  list(@Req() request) {
    return this.lister.list(Job, request);
  }
}

describeEachDatabase('an entity that the request may not read', (kind) => {
  let admin, refuses, scopes;
  const text = async (path) => {
    const answer = await admin.client.get(`/admin${path}`);
    expect([path, answer.status]).toEqual([path, 200]);
    return answer.text;
  };
  const ids = async (query) =>
    (await admin.json(`/admin/api/job?${query}`)).data.map(({ id }) => id);
  const remove = async (path) => (await admin.client.submit(`/admin/${path}/delete`, {})).status;

  beforeAll(async () => {
    admin = await bootAdmin([Client, Contract, Invoice, Job, Label, Payment], {
      kind,
      adapter: kind === 'sqlite' ? 'fastify' : 'express',
      controllers: [JobsController],
      admin: {
        authorize: (_request, action, { entity, record }) => !refuses(entity, action, record),
        scope: (_request, entity) => scopes.get(entity),
      },
    });
    const { manager } = admin;
    await manager.insert(Client, [
      { id: 1, name: 'Hidden Zed' },
      { id: 2, name: 'Hidden Abe' },
    ]);
    await manager.insert(Label, { id: 1, name: 'Hidden label' });
    await manager.save(Job, [
      { id: 1, title: 'Roof', client: { id: 1 }, labels: [{ id: 1 }] },
      { id: 2, title: 'Wall', client: { id: 2 } },
    ]);
    await manager.insert(Contract, { id: 4711, name: 'Hidden contract', job: { id: 1 } });
    await manager.insert(Invoice, { id: 1, name: 'Hidden invoice', job: { id: 1 } });
  });

  beforeEach(async () => {
    scopes = new Map();
    refuses = (entity) => entity !== undefined && entity !== Job;
    await text('/job/new');
  });

  it.each([
    ['the grid and its facets', '/job'],
    ['an export', '/job/export.csv'],
    ['the list API', '/api/job'],
    ['a record page', '/job/records/1'],
    ['a form', '/job/records/1/edit'],
  ])('gives no title to %s', async (_, path) => {
    expect(await text(path)).not.toMatch(/Hidden|\b4711\b|\/admin\/client/);
    refuses = () => false;
    expect(await text(path)).toContain('Hidden Zed');
  });

  it('is shown, and filtered, by the key that the readable row holds', async () => {
    expect(await text('/job/records/1')).toContain('Client 1');
    expect((await admin.json('/admin/api/job?filter.client=2')).data).toEqual([
      { id: 2, title: 'Wall', client: { id: 2 } },
    ]);
  });

  it('cannot be searched, sorted or matched by its titles', async () => {
    const answers = async () => [
      await ids('search=Abe'),
      await ids('sortBy=client:ASC'),
      await ids('filter.client=$ilike:Abe'),
    ];
    expect(await answers()).toEqual([[], [1, 2], []]);
    refuses = () => false;
    expect(await answers()).toEqual([[2], [2, 1], [2]]);
  });

  it('cannot be searched through the picker of a third entity', async () => {
    const found = async () =>
      (await admin.json('/admin/api/invoice/choices/job?search=Abe')).options;
    refuses = (entity) => entity === Client;
    expect(await found()).toEqual([]);
    refuses = () => false;
    expect(await found()).toEqual([{ text: '2', label: 'Wall' }]);
  });

  it('has no count on the dashboard, no related grid and no choices', async () => {
    expect((await text('')).match(/class="figure"/g)).toHaveLength(1);
    for (const path of ['job/records/1/related/invoices', 'api/job/choices/labels'])
      expect((await admin.client.get(`/admin/${path}`)).status).toBe(403);
  });

  it('keeps its links when the readable record is saved', async () => {
    const fields = { title: 'Roof', client: '2', '_linked.labels': '1', '_linked.invoices': '1' };
    expect((await admin.client.submit('/admin/job/records/1/edit', fields)).text).toContain(
      'Saved',
    );
    const relations = { client: true, labels: true, invoices: true };
    expect(await admin.manager.findOne(Job, { where: { id: 1 }, relations })).toMatchObject({
      client: { id: 1 },
      labels: [{ id: 1 }],
      invoices: [{ id: 1 }],
    });
  });

  it("keeps its titles in the app's own list, which asks no check", async () => {
    expect((await admin.json('/jobs')).data[0].client).toEqual({ id: 1, name: 'Hidden Zed' });
  });

  it('is not changed by a delete that would empty its key or drop its link', async () => {
    refuses = (entity, action) => entity === Job && action === 'admin.edit';
    expect([await remove('client/records/1'), await remove('label/records/1')]).toEqual([403, 403]);
    expect(await admin.manager.countBy(Job, { client: { id: 1 }, labels: { id: 1 } })).toBe(1);
  });

  it('is not deleted by a cascade, however deep, until all of it is allowed', async () => {
    const { manager } = admin;
    const invoices = Array.from({ length: 205 }, (_, i) => ({
      id: 100 + i,
      name: 'I',
      job: { id: 3 },
    }));
    await manager.insert(Job, { id: 3, title: 'Door' });
    await manager.insert(Invoice, invoices);
    await manager.update(Invoice, 100, { corrects: { id: 101 } });
    await manager.update(Invoice, 101, { corrects: { id: 100 } });
    await manager.insert(Payment, { id: 1, invoice: { id: 304 }, deletedAt: new Date() });

    const statuses = [await remove('job/records/3')];
    for (refuses of [
      (entity, action, record) =>
        entity === Invoice && action === 'admin.delete' && record.id === 303,
      (entity, action) => entity === Payment && action === 'admin.delete',
    ])
      statuses.push(await remove('job/records/3'));
    refuses = () => false;
    scopes.set(Invoice, { id: 100 });
    statuses.push(await remove('job/records/3'));
    expect(statuses).toEqual([403, 403, 403, 403]);
    expect(await manager.count(Invoice)).toBe(206);

    scopes.clear();
    expect(await remove('job/records/3')).toBe(200);
    expect(await manager.count(Invoice)).toBe(1);
  });

  it('does not stop a delete that reaches none of its rows', async () => {
    await admin.manager.insert(Job, { id: 4, title: 'Gate' });
    expect(await remove('job/records/4')).toBe(200);
  });
});
