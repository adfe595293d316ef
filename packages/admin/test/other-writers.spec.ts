import { setTimeout as sleep } from 'node:timers/promises';
import { EntityMeta, Field } from '@nestwright/field';
import {
  Column,
  DataSource,
  Entity,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  Tree,
  TreeChildren,
  TreeParent,
} from 'typeorm';
import {
  browserlessClient,
  createReplicated,
  describeEachDatabase,
  describeEachServer,
  gate,
} from '#testing';
import { bootAdmin, errorAt } from './boot-admin';

@Entity()
@EntityMeta()
@Tree('materialized-path')
class Team {
  @PrimaryColumn() @Field() name: string;
  @TreeParent() @Field() parent: Team;
  @TreeChildren() children: Team[];
}

@Entity()
@EntityMeta()
class Task {
  @PrimaryGeneratedColumn() @Field() id: number;
  @Column() @Field({ sortable: true }) title: string;
  @Column({ default: 0 }) @Field() hours: number;
  @ManyToOne(() => Team) @Field() team: Team;
}

const entities = [Task, Team];

/** Opens a form, and gives a function that submits it as a browser would. */
async function openForm(url, path) {
  const client = browserlessClient(url);
  const { text } = await client.get(path);
  const hidden = [...text.matchAll(/name="(_was\.[^"]+)" value="([^"]*)"/g)];
  const was = Object.fromEntries(hidden.map(([, name, value]) => [name, value]));
  return (fields) => client.submit(path, { ...was, ...fields });
}

describeEachDatabase('edits that overlap', (kind) => {
  let admin;
  const EDIT = '/admin/task/records/1/edit';
  beforeEach(async () => {
    admin = await bootAdmin(entities, { kind });
    await admin.manager.save(Team, [{ name: 'red' }, { name: 'blue' }]);
    await admin.manager.save(Task, { title: 'old' });
  });
  const stored = () => admin.manager.findOne(Task, { where: { id: 1 }, relations: { team: true } });

  /** Submits all at once, while a transaction of the app holds the rows until each has read them. */
  async function overlapping(submits, change, { commits = true } = {}) {
    const [locked, release] = [gate(), gate()];
    const holder = admin.manager.transaction(async (manager) => {
      await change(manager);
      locked.open();
      await release.passed;
      if (!commits) throw new Error('undo');
    });
    await locked.passed;
    const answers = Promise.all(submits.map((submit) => submit()));
    await sleep(400);
    release.open();
    await holder.catch(() => undefined);
    return answers;
  }
  const lock = (manager) => manager.update(Task, { id: 1 }, { hours: 1 });

  it.each([
    ['title', ['Ann', 'Bob'], (task) => task.title],
    ['team', ['red', 'blue'], (task) => task.team.name],
  ])('store one %s, and show the other editor a conflict', async (field, values, read) => {
    const forms = await Promise.all(values.map(() => openForm(admin.url, EDIT)));
    const submits = forms.map((form, n) => () => form({ [field]: values[n] }));
    const answers = await overlapping(submits, lock);
    const winner = answers.findIndex(({ status }) => status === 200);
    expect(answers[1 - winner].status).toBe(409);
    expect(errorAt(answers[1 - winner].text, field)).toContain('Someone else changed this');
    expect(read(await stored())).toBe(values[winner]);
  });

  it('store both if they change different fields', async () => {
    const [ann, bob] = [await openForm(admin.url, EDIT), await openForm(admin.url, EDIT)];
    await overlapping([() => ann({ title: 'Ann' }), () => bob({ team: 'red' })], lock);
    expect(await stored()).toMatchObject({ title: 'Ann', team: { name: 'red' }, hours: 1 });
  });

  it("do not replace what the app's own transaction has stored meanwhile", async () => {
    const form = await openForm(admin.url, EDIT);
    const [{ status }] = await overlapping([() => form({ hours: '7' })], lock);
    expect([status, (await stored()).hours]).toEqual([409, 1]);
  });

  it('store a value that the app had written too, and then rolled back', async () => {
    const form = await openForm(admin.url, EDIT);
    const [{ status }] = await overlapping([() => form({ hours: '1' })], lock, { commits: false });
    expect([status, (await stored()).hours]).toEqual([200, 1]);
  });

  it('never put two nodes of a tree below each other', async () => {
    const red = await openForm(admin.url, '/admin/team/records/red/edit');
    const blue = await openForm(admin.url, '/admin/team/records/blue/edit');
    const answers = await overlapping(
      [() => red({ parent: 'blue' }), () => blue({ parent: 'red' })],
      (manager) => manager.query('UPDATE team SET mpath = mpath'),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 422]);
    expect(await admin.manager.getTreeRepository(Team).findRoots()).toHaveLength(1);
  });

  it('leave each other row in an export once', async () => {
    const more = Array.from({ length: 1200 }, (_, n) => ({ title: `task ${1000 + n}` }));
    await admin.manager
      .createQueryBuilder()
      .insert()
      .into(Task)
      .values(more)
      .updateEntity(false)
      .execute();
    let meanwhile;
    const rename = () => admin.manager.query(`UPDATE task SET title = 'z' WHERE id <= 5`);
    admin.manager.connection.subscribers.push({ afterLoad: () => (meanwhile ??= rename()) });
    const { text } = await admin.client.get('/admin/task/export.csv?columns=id&sortBy=title:ASC');
    const ids = text.trim().split('\r\n').slice(1).map(Number);
    expect(ids.sort((a, b) => a - b)).toEqual(Array.from({ length: 1201 }, (_, n) => n + 1));
  });
});

describeEachServer('a hook that swallows the error which ended its transaction', (kind) => {
  it('does not make the admin confirm a delete', async () => {
    const { url, manager } = await bootAdmin(entities, { kind });
    await manager.save(Task, { title: 'kept' });
    // MySQL rolls back by itself only on a deadlock, which leaves it as this does.
    const sql = kind === 'mysql' ? 'ROLLBACK' : 'SELECT 1 / 0';
    manager.connection.subscribers.push({
      afterRemove: (event) => event.manager.query(sql).catch(() => undefined),
    });
    const { status } = await (await openForm(url, '/admin/task/records/1/delete'))({});
    expect([status, await manager.count(Task)]).toEqual([500, 1]);
  });
});

describeEachServer('with a replica that lags', (kind) => {
  it('pages read their own writes, and the API reads the replica', async () => {
    const database = await createReplicated(kind);
    const replica = new DataSource({ ...database.replica.options, entities, synchronize: true });
    await (await replica.initialize()).destroy();
    const { url, client, json } = await bootAdmin(entities, { database });
    const submit = async (path, fields) => (await openForm(url, path))(fields);

    await submit('/admin/team/new', { name: 'red' });
    const created = await submit('/admin/task/new', { title: 'first', team: 'red' });
    expect([created.status, created.text]).toEqual([
      200,
      expect.stringContaining('Created first.'),
    ]);
    await submit('/admin/task/records/1/edit', { title: 'second' });
    await submit('/admin/task/records/1/edit', { title: 'first' });
    expect((await client.get('/admin/task/records/1')).text).toMatch(/<h1>\s*first[^]*>red</);
    expect((await client.get('/admin/task')).text).toContain('first');
    expect((await json('/admin/api/task')).data).toEqual([]);
    expect((await submit('/admin/task/records/1/delete', {})).text).toContain('Deleted first.');
  });
});
