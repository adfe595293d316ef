import type { FieldDescriptor } from './field.descriptor';

/** The text field that names a record: `name`, `title` or `label`, else a searchable one, else any. */
export function titleFieldOf(fields: readonly FieldDescriptor[]): FieldDescriptor | undefined {
  const texts = fields.filter(({ type, writeOnly }) => type === 'string' && !writeOnly);
  return (
    texts.find(({ name }) => ['name', 'title', 'label'].includes(name)) ??
    texts.find(({ searchable }) => searchable) ??
    texts[0]
  );
}
