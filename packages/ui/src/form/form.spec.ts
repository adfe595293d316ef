import { Max, validateSync } from 'class-validator';
import { controls } from './controls';
import { Form } from './form';
import { EditWith, formControlOf } from './form-control';

const single = (control, value?, extra = {}) =>
  new Form([{ name: 'x', label: 'Size', control, value, ...extra }]);

describe('a control', () => {
  it.each([
    [controls.text(), ' 007 ', ' 007 '],
    [controls.textarea(), 'a\r\nb', 'a\nb'],
    [controls.integer(), ' -12 ', -12],
    [controls.float(), '1.5e3', 1500],
    [controls.bigint(), '9007199254740993', '9007199254740993'],
    [controls.decimal(), '0.10000000000000000001', '0.10000000000000000001'],
    [controls.date(), '2024-02-29', '2024-02-29'],
    [controls.datetime(), '2024-12-31T08:00', new Date('2024-12-31T08:00:00Z')],
    [controls.checkbox(), ['false', 'true'], true],
    [controls.checkbox(), 'on', true],
    [controls.select([0, 1]), '0', 0],
    [controls.select([false, true]), 'false', false],
    [controls.checkboxes([1, 2]), ['', '2'], [2]],
    [controls.lines(), 'a\r\n\r\n b ', ['a', 'b']],
    [controls.json(), '{"id":"9007199254740993"}', { id: '9007199254740993' }],
  ])('reads text %#', (control, x, value) => {
    expect(single(control).submit({ x }).changes).toEqual({ x: value });
  });

  it.each([
    [controls.integer(), '1.5'],
    [controls.integer(), '9007199254740993'],
    [controls.integer(), ' '],
    [controls.float(), '1,5'],
    [controls.float(), '1e999'],
    [controls.decimal(), '0x10'],
    [controls.date(), '2023-02-29'],
    [controls.date(), '03/04/2024'],
    [controls.datetime(), '2024-12-31T08:00+02:00'],
    [controls.checkbox(), 'maybe'],
    [controls.select(['a']), 'b'],
    [controls.json(), '{"id":9007199254740993}'],
    [controls.json(), '{'],
    [controls.json(), '{"a":1,"a":2}'],
    [controls.date(), '+012024-12-31'],
    [controls.text(), ['a', 'b']],
    [controls.text(), { nested: 'a' }],
  ])('refuses text %#', (control, x) => {
    expect(single(control).submit({ x })).toMatchObject({ valid: false, changes: {} });
  });

  it.each([
    ['2024-12-30T10:00:00.000Z', '2024-12-30T10:00'],
    ['2024-12-30T00:00:10.000Z', '2024-12-30T00:00:10'],
    ['2024-12-30T10:20:00.100Z', '2024-12-30T10:20:00.1'],
  ])('shows %s as a browser submits it', (instant, text) => {
    expect(controls.datetime().format(new Date(instant))).toEqual({ '': [text] });
  });

  it('is found on a property or on its type', () => {
    const [own, ofType] = [controls.text(), controls.json()];
    @EditWith(ofType)
    class Size {}
    class Thing {
      @EditWith(own) a: Size;
      @Max(1) b: Size;
      @Max(1) c: number;
    }
    expect(['a', 'b', 'c'].map((name) => formControlOf(Thing, name))).toEqual([
      own,
      ofType,
      undefined,
    ]);
  });
});

describe('a form', () => {
  it('keeps what is not sent, what is locked and an empty password, and ignores other keys', () => {
    expect(single(controls.checkbox(), true).submit({ y: '1' }).values).toEqual({ x: true });
    expect(single(controls.text(), 'a', { locked: 'No.' }).submit({ x: 'b' }).changes).toEqual({});
    expect(
      single(controls.password(), 'secret', { required: true }).submit({ x: '' }),
    ).toMatchObject({ valid: true, changes: {} });
  });

  it('clears a value with empty text, unless it is required', () => {
    expect(single(controls.integer(), 1).submit({ x: '' }).changes).toEqual({ x: null });
    expect(
      single(controls.integer(), 1, { required: true }).submit({ x: '' }).fields[0].errors,
    ).toEqual(['This is required.']);
    expect(single(controls.integer(), null, { required: true }).submit(undefined).valid).toBe(
      false,
    );
  });

  describe('that was opened before someone else saved', () => {
    const was = (form: Form) => ({ '_was.x': form.fields[0].was });
    const opened = was(single(controls.integer(), 1));

    it('does not undo their change to a field that it left alone', () => {
      expect(single(controls.integer(), 2).submit({ ...opened, x: '1' })).toMatchObject({
        valid: true,
        values: { x: 2 },
      });
    });

    it('conflicts on a field that both changed, and goes through when saved again', () => {
      const typo = single(controls.integer(), 2).submit({ ...opened, x: 'three' });
      const first = single(controls.integer(), 2).submit({ ...was(typo), x: '3' });
      expect(first).toMatchObject({ valid: false, conflicts: ['x'] });
      expect(single(controls.integer(), 2).submit({ ...was(first), x: '3' })).toMatchObject({
        valid: true,
        changes: { x: 3 },
      });
    });
  });

  it("puts class-validator's errors at their fields, and others above", () => {
    class Thing {
      @Max(1) x = 2;
      @Max(1) hidden = 2;
    }
    const form = single(controls.integer());
    form.addValidationErrors(validateSync(new Thing()));
    expect(form.fields[0].errors).toEqual(['Size must not be greater than 1']);
    expect(form.errors).toEqual(['hidden must not be greater than 1']);
  });
});
