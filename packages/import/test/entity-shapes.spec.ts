import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { IsEmail, IsInt, IsOptional, Max } from 'class-validator';
import * as orm from 'typeorm';
import { bootContext, createDatabase, describeEachDatabase, runCommand, tempDir } from '#testing';
import {
  EntityExporter,
  EntityImporter,
  ImportConverter,
  ImportConvertRowEvent,
  ImportModule,
} from '../src';

const { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } = orm;
const optional = (type) => Column({ type, nullable: true });

class Point {
  @optional('integer') x: number;
}
class Address {
  @optional('varchar') city: string;
  @optional('varchar') zip: string;
  @Column(() => Point) point: Point;
}

@Entity()
class Shop {
  @PrimaryGeneratedColumn('uuid') id: string;
  @Column({ unique: true }) code: string;
  @Column(() => Address) address: Address;
}

@Entity()
class Stock {
  @PrimaryColumn() region: string;
  @PrimaryColumn() year: number;
  @optional('varchar') note: string;
  @optional('bigint') big: string;
  @optional('date') day: string;
  @optional(Date) at: Date;
  @optional('simple-json') extra: unknown;
  @optional(Boolean) open: boolean;
  @Column({ type: 'varchar', nullable: true, select: false }) secret: string;
  @orm.ManyToOne(() => Shop) shop: Shop;
  @orm.DeleteDateColumn() deletedAt: Date;
}

@Entity()
@orm.TableInheritance({ column: { type: 'varchar', name: 'type' } })
class Pet {
  @PrimaryColumn() name: string;
}
@orm.ChildEntity()
class Cat extends Pet {
  @optional('integer') lives: number;
}
@orm.ChildEntity()
class Dog extends Pet {}

@Entity()
class User {
  @IsInt() @PrimaryGeneratedColumn() id: number;
  @IsEmail() @Column({ unique: true }) email: string;
  @IsOptional() @Max(150) @optional('integer') age: number;
  @Column({ default: '' }) stamp: string;
  @orm.ManyToOne(() => Shop) shop: Shop;

  @orm.BeforeInsert() onInsert() {
    if (this.age === 13) throw new Error('too young');
    this.stamp = 'inserted';
  }
  @orm.BeforeUpdate() onUpdate() {
    this.stamp = 'updated';
  }
}

@Injectable()
class Coder {
  seen = 0;
  @OnEvent(ImportConvertRowEvent.name)
  addCode(event) {
    if (event.dataset !== 'heard') return;
    this.seen++;
    if (event.row.name === 'skip') event.row = null;
    else event.row.code = event.row.name.toUpperCase();
  }
}

const file = (text, name = 'data') => join(tempDir({ [name]: text }), name);
const jsonl = (...rows) => rows.map((row) => JSON.stringify(row)).join('\n');
const UUID = '5f0c9a52-6f3e-4b7b-9d57-0a5d5e1c2b3a';

describeEachDatabase('Loading into a named data source', (kind) => {
  let app, source;
  const load = (entity, text, options?) =>
    app.get(EntityImporter).import(entity, file(text), options);
  const all = (entity, order, more?) =>
    source.getRepository(entity).find({ order: { [order]: 'ASC' }, ...more });

  beforeAll(async () => {
    const { options } = await createDatabase(kind);
    const entities = [Shop, Stock, Pet, Cat, Dog, User];
    app = await bootContext({
      imports: [
        TypeOrmModule.forRoot({ ...options, name: 'shop', entities, synchronize: true }),
        EventEmitterModule.forRoot(),
        ImportModule.forRoot({ dataSource: 'shop', outputDir: tempDir() }),
      ],
      providers: [Coder],
    });
    source = app.get(getDataSourceToken('shop'));
  });
  beforeEach(async () => {
    for (const table of ['user', 'stock', 'shop', 'pet']) {
      await source.query(`DELETE FROM ${source.driver.escape(table)}`);
    }
  });

  it('fills embedded objects from nested JSON and from flat columns', async () => {
    const nested = await load(
      Shop,
      jsonl(
        { code: 'a', address: null },
        { code: 'b', address: { City: 'Oslo', point: { x: 1 }, floor: 2 } },
      ),
    );
    expect(nested).toMatchObject({ key: ['code'], unmatchedHeaders: ['address.floor'] });
    await load(Shop, `id,code,Address City,address_zip,address.point.x\n${UUID},c,Rome,00100,3`);
    expect(await all(Shop, 'code')).toMatchObject([
      { id: expect.stringMatching(/^[\da-f-]{36}$/), address: { city: null } },
      { address: { city: 'Oslo', zip: null, point: { x: 1 } } },
      { id: UUID, address: { city: 'Rome', zip: '00100', point: { x: 3 } } },
    ]);
    await load(Shop, jsonl({ code: 'b', address: { zip: '1' } }, { code: 'c', address: null }));
    expect((await all(Shop, 'code')).slice(1)).toMatchObject([
      { address: { city: 'Oslo', zip: '1' } },
      { id: UUID, address: { city: null, point: { x: null } } },
    ]);
  });

  it('updates many rows by a composite key, and takes a relation from its object', async () => {
    await load(Shop, `id,code\n${UUID},a`);
    const rows = (note) =>
      Array.from({ length: 2500 }, (_, n) => ({
        region: `r${n % 2}`,
        year: n >> 1,
        note,
        shop: { id: UUID },
      }));
    await load(Stock, jsonl(...rows('old')));
    const result = await load(Stock, jsonl(...rows('new'), rows('last')[7]), {
      pk: ['year', 'region'],
    });
    expect(result).toMatchObject({ recordCount: 2501, duplicateCount: 1 });
    const stocks = source.getRepository(Stock);
    expect(await stocks.countBy({ note: 'new', shop: { id: UUID } })).toBe(2499);
    expect(await stocks.findBy({ note: 'last' })).toMatchObject([{ region: 'r1', year: 3 }]);
    const { fields, recordCount } = await app
      .get(EntityExporter)
      .export(Stock, join(tempDir(), 'out.csv'));
    expect([recordCount, fields.includes('shopId')]).toEqual([2500, true]);
  });

  it('takes keys and date orders that JSONL shows only far down', async () => {
    const filler = Array.from({ length: 3000 }, (_, year) => ({ region: 'x'.repeat(200), year }));
    const first = { region: 'a', year: 1, day: '03/04/2024' };
    await load(
      Stock,
      jsonl(first, ...filler, { region: 'b', year: 1, day: '04/30/2024', note: 'late' }),
    );
    expect(await all(Stock, 'region', { take: 2 })).toMatchObject([
      { day: '2024-03-04' },
      { note: 'late' },
    ]);
  });

  it('keeps to its own rows in a table that entities share', async () => {
    await load(Dog, 'name\nrex');
    await load(Cat, 'name,lives\ntom,9');
    await load(Cat, 'name,lives\nkit,7', { reset: true });
    await expect(load(Cat, 'name,lives\nrex,1')).rejects.toThrow(/"rex".*another entity/);
    await load(Pet, 'name,type\nfido,Dog');
    expect((await all(Pet, 'name')).map((pet) => `${pet.constructor.name} ${pet.name}`)).toEqual([
      'Dog fido',
      'Cat kit',
      'Dog rex',
    ]);
  });

  it('validates on request, and sends every kind of bad row to the rejected file', async () => {
    const bad = file(
      `email,age,shop\na@b.io,30,\nnope,30,\nc@b.io,200,\nd@b.io,old,\ne@b.io,1,${UUID}\nf@b.io,1,,x\ng@b.io,,`,
    );
    const run = (...flags) =>
      runCommand(app, ['import:entities', 'User', bad, '--validate', ...flags]);
    expect((await run()).stderr).toMatch(/Line 3 .*column "email".*"nope".*must be an email/);
    const dry = await run('--skip-invalid', '--dry-run');
    expect(dry).toMatchObject({
      code: 2,
      stdout: expect.stringContaining('would be loaded into User: 2'),
    });
    expect(await all(User, 'email')).toEqual([]);

    const { rejectedPath } = JSON.parse((await run('--skip-invalid', '--json')).stdout);
    expect(
      readFileSync(rejectedPath, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { line: 3, column: 'email', row: { email: 'nope', age: '30' } },
      { line: 4, column: 'age', reason: expect.stringContaining('150') },
      { line: 5, column: 'age', reason: expect.stringContaining('not a number') },
      { line: 6, column: 'shop', reason: expect.stringMatching(/foreign key/i) },
      { line: 7, row: 'f@b.io,1,,x' },
    ]);
    expect(await all(User, 'email')).toMatchObject([
      { email: 'a@b.io', stamp: '' },
      { email: 'g@b.io' },
    ]);
  });

  it('runs hooks on request, and keeps the ids of the file', async () => {
    await load(Shop, `id,code\n${UUID},a`);
    await load(User, `id,email,age,shop\n40,a@b.io,1,${UUID}\n50,b@b.io,2,`, { hooks: true });
    await load(User, 'email,age\nb@b.io,3\nc@b.io,4', { hooks: true });
    await expect(load(User, 'email,age\nd@b.io,4\ne@b.io,13', { hooks: true })).rejects.toThrow(
      /Line 3.*too young/,
    );
    expect(await all(User, 'email', { relations: { shop: true } })).toMatchObject([
      { id: 40, stamp: 'inserted', shop: { code: 'a' } },
      { id: 50, stamp: 'updated', age: 3, shop: null },
      { id: 51, stamp: 'inserted' },
    ]);
  });

  it('lets listeners see each row once, whether the file is converted first or not', async () => {
    const path = file('Name,Address Zip\nab,1.50\nskip,2.5', 'heard.csv');
    const coder = Object.assign(app.get(Coder), { seen: 0 });
    const importer = app.get(EntityImporter);
    expect(await importer.import(Shop, path)).toMatchObject({ recordCount: 1, droppedCount: 1 });
    expect(await all(Shop, 'code')).toMatchObject([{ code: 'AB', address: { zip: '1.50' } }]);
    await importer.import(Shop, (await app.get(ImportConverter).convert(path)).jsonlPath);
    expect(coder.seen).toBe(4);
    await expect(importer.import(Shop, path, { listeners: false })).rejects.toThrow(
      'No header matches code',
    );
  });

  it('exports what it loaded, without secrets, deleted rows or live formulas', async () => {
    const row = {
      region: 'a',
      year: -1,
      note: '=1+1',
      big: '9007199254740993',
      day: '2024-03-31',
      extra: { a: [1] },
      open: false,
    };
    const at = kind === 'sqlite' ? '2024-03-31T02:30:00Z' : '2024-03-31T02:30:00';
    await load(Stock, jsonl({ ...row, at, secret: 's' }, { region: 'b', year: 1, deletedAt: at }));
    const lines = await runCommand(app, ['import:export', 'Stock', '--format', 'jsonl']);
    expect(JSON.parse(lines.stdout)).toEqual({ ...row, at, shopId: null, deletedAt: null });

    const path = join(tempDir(), 'stock.csv');
    const run = (...flags) => runCommand(app, ['import:export', 'Stock', '-o', path, ...flags]);
    expect([(await run()).code, (await run()).code, (await run('--force')).code]).toEqual([
      0, 1, 0,
    ]);
    expect(readFileSync(path, 'utf8')).toContain("a,-1,'=1+1,9007199254740993,2024-03-31,");
    await app.get(EntityImporter).import(Stock, path, { reset: true });
    const again = await runCommand(app, ['import:export', 'Stock', '--format', 'jsonl']);
    expect(again.stdout).toBe(lines.stdout);
  });
});
