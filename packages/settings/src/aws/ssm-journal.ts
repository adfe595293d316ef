import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { parseDocument } from '../stores/parse-document';
import { EMPTY_DOCUMENT, type SettingsDocument } from '../stores/settings-document';
import { compactJson } from '../types/json-text';
import type { SsmParameters } from './ssm-parameters';

/*
 * Parameter Store has no transactions. Its one atomic step is to create a name that does not exist.
 * So a save writes the whole document to `data/<id>/<part>`, and commits by creating the next
 * `head/<number>`.
 *
 * Old heads are deleted, so a slow writer could create one again, which AWS forbids for 30 seconds
 * without saying what happens. A writer therefore looks again just before it commits, and never
 * trusts the answer to its commit: it has won only if the newest document has its id as an ancestor.
 */

const PART_LENGTH = 4096;
const ANCESTORS = 50;
const LOOKS = 8;

interface Head {
  name: string;
  number: number;
  id: string;
  parts: number;
}

/** The newest document, and the heads with the newest first. */
export interface JournalState {
  heads: Head[];
  document: SettingsDocument & { ancestors?: string[] };
}

const newestOf = (heads: Head[]): number => heads[0]?.number ?? 0;

/** The saves of one document below a path of Parameter Store. */
export class SsmJournal {
  private last?: { id: string; document: JournalState['document'] };

  constructor(
    private readonly parameters: SsmParameters,
    private readonly path: string,
  ) {}

  /** Newest first. */
  async heads(): Promise<Head[]> {
    return (await this.parameters.below(`${this.path}/head`))
      .map(({ Name = '', Value = '' }) => ({
        ...(JSON.parse(Value) as Head),
        name: Name,
        number: Number(Name.split('/').at(-1)),
      }))
      .sort((a, b) => b.number - a.number);
  }

  /** Waits a while for a head of at least this number, since reads can lag behind writes. */
  async load(atLeast: number = 0): Promise<JournalState> {
    for (let look = 0; look < LOOKS; look++) {
      if (look > 0) await setTimeout(10 * 2 ** look);
      const heads = await this.heads();
      const document = newestOf(heads) >= atLeast && (await this.documentOf(heads[0]));
      if (document) return { heads, document };
    }
    throw new Error(`the newest save below ${this.path} is not there, or lacks a part`);
  }

  /**
   * Makes `document` the successor of `base`, or gives false if another writer was first. The save
   * before it stays for those who are reading it, unless `forget` is set.
   */
  async append(base: JournalState, document: SettingsDocument, forget: boolean): Promise<boolean> {
    const number = newestOf(base.heads) + 1;
    const own = await this.upload(document, base.document.ancestors);
    const after = await this.commit(number, own);
    const hasWon = after?.document.ancestors?.includes(own.id) ?? false;
    const outdated =
      after && hasWon
        ? after.heads.slice(forget ? 1 : 2).flatMap((head) => [...this.partNames(head), head.name])
        : this.partNames(own);
    await this.parameters.delete(outdated).catch(() => undefined);
    return hasWon;
  }

  private async upload(
    document: SettingsDocument,
    earlier: string[] = [],
  ): Promise<Pick<Head, 'id' | 'parts'>> {
    const id = randomUUID();
    const ancestors = [id, ...earlier].slice(0, ANCESTORS);
    // Base64, because a value must not contain `{{`, and its limit is in bytes.
    const text = Buffer.from(compactJson({ ...document, ancestors })).toString('base64');
    const own = { id, parts: Math.ceil(text.length / PART_LENGTH) };
    for (const [index, name] of this.partNames(own).entries()) {
      const part = text.slice(index * PART_LENGTH, (index + 1) * PART_LENGTH);
      await this.parameters.create(name, part, 'SecureString');
    }
    return own;
  }

  /** Gives the state afterwards, or undefined if the number was taken before. */
  private async commit(number: number, own: object): Promise<JournalState | undefined> {
    if (newestOf(await this.heads()) >= number) return undefined;
    try {
      await this.parameters.create(`${this.path}/head/${number}`, JSON.stringify(own), 'String');
    } catch (error) {
      if (newestOf(await this.heads()) < number) throw error;
    }
    return this.load(number);
  }

  /** Undefined if a part is missing, as when later saves have replaced it in the meantime. */
  private async documentOf(head?: Head): Promise<JournalState['document'] | undefined> {
    if (!head) return EMPTY_DOCUMENT;
    if (this.last?.id === head.id) return this.last.document;
    const parts = await this.parameters.get(this.partNames(head));
    if (parts.includes(undefined)) return undefined;
    const document = parseDocument(
      Buffer.from(parts.join(''), 'base64'),
      `ssm:${this.path}`,
      'json',
      'It was left untouched. To start from the defaults, use another path.',
    );
    this.last = { id: head.id, document };
    return document;
  }

  private partNames({ id, parts }: Pick<Head, 'id' | 'parts'>): string[] {
    return Array.from({ length: parts }, (_, index) => `${this.path}/data/${id}/${index}`);
  }
}
