import { Column, Entity, ManyToOne, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { describeWith } from '#testing';
import { bootAdmin, errorAt } from './boot-admin';

@Entity()
class Sample {
  @PrimaryGeneratedColumn() id: number;
  @Column({ default: 'email' }) provider: string;
  @Column({ nullable: true }) nickname: string;
  @Column({ type: 'interval', nullable: true }) span: string;
  @Column({ type: 'uuid', nullable: true }) ref: string;
  @Column({ type: 'xml', nullable: true }) doc: string;
  @Column({ type: 'smallint', nullable: true }) small: number;
  @Column({ type: 'int', array: true, nullable: true }) counts: number[];
  @Column({ type: 'jsonb', nullable: true }) data: object;
  @Column({ type: 'hstore', hstoreType: 'object', nullable: true }) pairs: object;
}

@Entity()
class Pin {
  @PrimaryColumn() sampleId: number;
  @ManyToOne(() => Sample) sample: Sample;
}

describeWith('postgres', "PostgreSQL's values", () => {
  async function boot() {
    const entities = [Sample, Pin];
    const booted = await bootAdmin(entities, { kind: 'postgres', admin: { entities } });
    await booted.manager.query(
      `INSERT INTO sample (nickname, span, data)
       VALUES ('Ann', '1 year -2 days 03:04:05.678', '{"a": 12345678901234567890, "b": 1}')`,
    );
    const form = (await booted.client.get('/admin/sample/records/1/edit')).text;
    const edit = async (fields) =>
      (await booted.client.submit('/admin/sample/records/1/edit', fields)).text;
    return { ...booted, form, edit };
  }

  it('are refused at their field', async () => {
    const { edit } = await boot();
    const bad = { span: 'x', ref: 'x', doc: '<a', small: '99999', counts: '["x"]', pairs: '[1]' };
    for (const [name, text] of Object.entries(bad)) {
      const page = await edit({ nickname: 'x', [name]: text });
      expect([name, errorAt(page, name), errorAt(page, 'nickname')]).toEqual([
        name,
        expect.any(String),
        undefined,
      ]);
    }
  });

  it('are shown as people write them, under a title that is no default', async () => {
    const { form } = await boot();
    expect(form).toContain('value="1 years -2 days 3 hours 4 minutes 5.678 seconds"');
    expect(form).toMatch(/<h1>[^<]*Ann/);
  });

  it('keep the digits of a number that the form cannot show', async () => {
    const { edit, manager } = await boot();
    const stored = async () => (await manager.query(`SELECT data->>'a' AS a FROM sample`))[0].a;
    const page = await edit({ data: '{"a": 12345678901234567000, "b": 2}' });
    expect(errorAt(page, 'data')).toContain('too large');
    await edit({ nickname: 'Bo' });
    expect(await stored()).toBe('12345678901234567890');
    await edit({ data: '{"a": "12345678901234567891", "b": 2}' });
    expect(await stored()).toBe('12345678901234567891');
  });

  it('name the picker of a key that is taken', async () => {
    const { client } = await boot();
    await client.get('/admin/pin/new');
    await client.submit('/admin/pin/new', { sample: '1' });
    const { text } = await client.submit('/admin/pin/new', { sample: '1' });
    expect(errorAt(text, 'sample')).toContain('Another record');
  });
});
