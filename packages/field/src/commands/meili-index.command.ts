import {
  Argument,
  AsCommand,
  NestwrightError,
  Option,
  type Command,
  type CommandIo,
} from '@nestwright/kit';
import { EntityMetaRegistry } from '../catalog/entity-meta.registry';
import type { Class } from '../decorators/member-store';
import { MeilisearchIndexer } from '../meilisearch/meilisearch.indexer';

class MeiliIndexInput {
  @Argument({ description: 'Class names. Default: every @MeiliIndex() entity' })
  entities: string[] = [];

  @Option({ description: 'The address of Meilisearch, in place of MEILI_URL', valueName: 'url' })
  host?: string;
}

@AsCommand({
  name: 'meili:index',
  description: "Replace entities' Meilisearch indexes with their settings and rows",
  help: 'The API key is read from MEILI_API_KEY.',
  input: MeiliIndexInput,
  needsApp: true,
})
export class MeiliIndexCommand implements Command<MeiliIndexInput> {
  constructor(
    private readonly indexer: MeilisearchIndexer,
    private readonly entities: EntityMetaRegistry,
  ) {}

  async run({ entities, host }: MeiliIndexInput, io: CommandIo): Promise<void> {
    const indexes: { uid: string; documents: number }[] = [];
    for (const type of this.choose(entities)) {
      const progress = io.progress(type.name);
      indexes.push(
        await this.indexer.push(type, { host, onProgress: (done) => progress.update(done) }),
      );
      progress.finish();
    }
    io.result({ indexes }, () =>
      indexes.forEach(({ uid, documents }) => io.line(`${uid}: ${documents} documents`)),
    );
  }

  private choose(names: string[]): Class[] {
    const marked = this.indexer.indexed();
    const known = [...new Set([...marked, ...this.entities.all().map(({ type }) => type)])];
    const typeOf = (name: string): Class | undefined =>
      known.find((type) => type.name === name) ??
      known.find((type) => type.name === `${name}Entity`);
    const unknown = names.find((name) => !typeOf(name));
    if (unknown === undefined && names.length + marked.length > 0) {
      return names.length > 0 ? known.filter((type) => names.map(typeOf).includes(type)) : marked;
    }
    throw new NestwrightError(
      'FIELD_ENTITY_UNKNOWN',
      `${unknown ? `There is no entity ${unknown}` : 'No entity is marked @MeiliIndex()'}. Mark one, or choose from: ${known.map(({ name }) => name).join(', ') || 'none'}.`,
    );
  }
}
