import { Injectable } from '@nestjs/common';
import { wordsOf } from '@nestwright/kit';
import { declaredIndexes } from '../decorators/meili-index.decorator';
import type { Class } from '../decorators/member-store';
import { FieldReader } from '../describe/field.reader';
import { titleFieldOf } from '../describe/title-field';
import { meilisearchSettings, searchDocument } from '../project/search-index';
import { EntityRows } from '../rows/entity.rows';
import { pushIndex, type IndexContent, type MeilisearchConnection } from './push-index';

/** Pushes an entity's index settings and rows to Meilisearch. */
@Injectable()
export class MeilisearchIndexer {
  /** @internal */
  constructor(
    private readonly reader: FieldReader,
    private readonly rows: EntityRows,
  ) {}

  /** The app's entities that are marked `@MeiliIndex()`. */
  indexed(): Class[] {
    return [...declaredIndexes.keys()].filter((type) => this.rows.isStored(type));
  }

  /** Replaces the entity's index with its declared fields, for every row. */
  async push(
    type: Class,
    options: MeilisearchConnection & Pick<IndexContent, 'onProgress'> = {},
  ): Promise<{ uid: string; documents: number }> {
    const uid = declaredIndexes.get(type)?.name ?? wordsOf(type.name).join('_').toLowerCase();
    const settings = meilisearchSettings(this.reader.getDescriptors(type));
    const content = {
      uid,
      settings,
      documents: this.documents(type),
      onProgress: options.onProgress,
    };
    return { uid, documents: await pushIndex(content, options) };
  }

  private async *documents(type: Class): AsyncGenerator<[string, object]> {
    const fields = this.reader.getDescriptors(type).filter(({ writeOnly }) => !writeOnly);
    const { metadata } = this.rows.repository(type);
    const relations = fields
      .map(({ name }) => name)
      .filter((name) => metadata.hasRelationWithPropertyPath(name));
    for await (const row of this.rows.stream(type, { relations, eager: true })) {
      // Not from the properties, where a lazy relation is a promise.
      const loaded = new Map<string, unknown>(
        relations.map((name) => [
          name,
          metadata.findRelationWithPropertyPath(name)?.getEntityValue(row),
        ]),
      );
      yield [
        this.keyOf(row),
        searchDocument(fields, row, (related) => this.titleOf(related), loaded),
      ];
    }
  }

  private keyOf(row: object): string {
    const { primaryColumns } = this.rows.repository(row.constructor as Class).metadata;
    const values = primaryColumns.map((column): unknown => column.getEntityValue(row));
    return values.length === 1 && typeof values[0] !== 'object'
      ? `${values[0] as string}`
      : JSON.stringify(values);
  }

  private titleOf(related: object): unknown {
    return (
      titleFieldOf(this.reader.getDescriptors(related.constructor as Class))?.read(related) ??
      this.keyOf(related)
    );
  }
}
