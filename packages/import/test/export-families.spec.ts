import { join } from 'node:path';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import * as orm from 'typeorm';
import { bootContext, createDatabase, describeEachDatabase, tempDir } from '#testing';
import { EntityExporter, EntityImporter, ImportModule } from '../src';

const { Column, Entity, PrimaryGeneratedColumn } = orm;
const transformer = {
  to: (value) => (value == null ? value : JSON.stringify(value)),
  from: (text) => (text == null ? text : JSON.parse(text)),
};

@Entity()
@orm.TableInheritance({ column: { type: 'varchar', name: 'type' } })
class Content {
  @PrimaryGeneratedColumn() id: number;
  @Column({ type: 'text', nullable: true, transformer }) options: unknown;
}

@orm.ChildEntity('photo')
class Photo extends Content {
  @Column() size: number;
}

const inserted = [];

@Entity()
@orm.Tree('closure-table')
class Folder {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @orm.TreeParent() parent: Folder;
  @orm.TreeChildren() children: Folder[];

  @orm.BeforeInsert()
  note() {
    inserted.push(this.name);
  }
}

describeEachDatabase('an export, imported into an empty database', (kind) => {
  async function boot() {
    const { options } = await createDatabase(kind);
    const entities = [Content, Photo, Folder];
    const app = await bootContext({
      imports: [TypeOrmModule.forRoot({ ...options, entities, synchronize: true }), ImportModule],
    });
    return { app, manager: app.get<orm.DataSource>(getDataSourceToken()).manager };
  }

  it.each([false, true])('keeps types, objects and ancestors (hooks: %s)', async (hooks) => {
    const [from, to] = [await boot(), await boot()];
    for (const options of [{ a: 1 }, ['b'], '{"c":1}', '"d"', '[e', 'f', null])
      await from.manager.save(Content, { options });
    await from.manager.save(from.manager.create(Photo, { size: 3 }));
    let parent;
    for (const name of ['a', 'b', 'c']) parent = await from.manager.save(Folder, { name, parent });
    inserted.length = 0;

    for (const entity of [Content, Folder]) {
      const file = join(tempDir(), 'rows.csv');
      await from.app.get(EntityExporter).export(entity, file);
      await to.app.get(EntityImporter).import(entity, file, { hooks });
    }
    for (const table of ['content', 'folder', 'folder_closure']) {
      const sql = `SELECT * FROM ${table} ORDER BY 1, 2`;
      expect(await to.manager.query(sql)).toEqual(await from.manager.query(sql));
    }
    expect(inserted).toEqual(hooks ? ['a', 'b', 'c'] : []);
  });
});
