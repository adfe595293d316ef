import { readFile } from 'node:fs/promises';
import { listProblems, messageOf, NestwrightError } from '@nestwright/kit';
import { decodeDocument, EncodingError, pasteFaultAt } from '@nestwright/kit/internal';
import type * as Yaml from 'yaml';

export type Place = (string | number)[];

function decode(bytes: Buffer, file: string): string {
  try {
    return decodeDocument(bytes);
  } catch (cause) {
    if (!(cause instanceof EncodingError)) throw cause;
    const message = `${file}:${cause.line}: this is not ${cause.encoding.toUpperCase()}. Save the file as UTF-8.`;
    throw new NestwrightError('PIXIE_CONFIG_INVALID', message, { cause });
  }
}

/** A YAML file, read by place. It collects each mistake with its line and column. */
export class ConfigSource {
  private readonly problems = new Set<string>();
  private readonly lines: Yaml.LineCounter;
  private readonly document: Yaml.Document;

  private constructor(
    private readonly yaml: typeof Yaml,
    readonly file: string,
    text: string,
  ) {
    this.lines = new yaml.LineCounter();
    this.document = yaml.parseDocument(text, { lineCounter: this.lines, prettyErrors: false });
    const [fault] = [...this.document.errors, ...this.document.warnings];
    if (fault) {
      const [offset] = fault.pos;
      this.problems.add(
        `${this.position(offset)}: ${pasteFaultAt(text, offset) ?? fault.message}.`,
      );
    }
    this.check();
  }

  static async read(file: string): Promise<ConfigSource> {
    const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
      const problem =
        cause.code === 'ENOENT'
          ? 'is missing. Write one with pixie:init'
          : `cannot be read: ${messageOf(cause)}`;
      throw new NestwrightError('PIXIE_CONFIG_MISSING', `The config ${file} ${problem}.`, {
        cause,
      });
    });
    return new ConfigSource(await import('yaml'), file, decode(bytes, file));
  }

  report(place: Place, problem: string): void {
    const name = place.join('.') || 'The config';
    this.problems.add(`${this.position(this.find(place).offset)}: ${name} ${problem}.`);
  }

  /** Throws all that was reported. */
  check(): void {
    if (this.problems.size > 0)
      throw new NestwrightError('PIXIE_CONFIG_INVALID', listProblems([...this.problems]));
  }

  has(place: Place): boolean {
    const { node } = this.find(place);
    return node != null && !(this.yaml.isScalar(node) && node.value === null);
  }

  /** A scalar as it was typed, so that `007` and `1.0` stay themselves. */
  text(place: Place): string | undefined {
    if (!this.has(place)) return undefined;
    const { node } = this.find(place);
    if (this.yaml.isScalar(node)) return this.typed(node);
    this.report(place, 'must be text');
    return undefined;
  }

  required(place: Place): string {
    if (!this.has(place)) this.report(place, 'needs a value');
    return this.text(place) ?? '';
  }

  /** A list of text. A single value counts as a list. */
  list(place: Place): string[] {
    const { node } = this.find(place);
    if (this.yaml.isSeq(node)) return node.items.map((_, at) => this.required([...place, at]));
    if (this.yaml.isMap(node)) this.report(place, 'must be a list');
    return this.has(place) && !this.yaml.isMap(node) ? [this.required(place)] : [];
  }

  /** A mapping's keys, in order. */
  keys(place: Place, allowed?: readonly string[]): string[] {
    const { node } = this.find(place);
    if (!this.yaml.isMap(node)) {
      if (this.has(place)) this.report(place, 'must be a mapping, with "name: value" on each line');
      return [];
    }
    const keys = node.items.map(({ key }) => this.typed(key));
    for (const [at, key] of keys.entries()) {
      if (keys.indexOf(key) < at) this.report([...place, key], 'is given twice');
      if (allowed?.includes(key) === false)
        this.report([...place, key], `is unknown. Use ${allowed.join(', ')}`);
    }
    return keys.filter((key) => allowed?.includes(key) ?? true);
  }

  /** Any value. A number that would not read back as it was typed stays text. */
  value(place: Place): unknown {
    const { node } = this.find(place);
    if (this.yaml.isSeq(node)) return node.items.map((_, at) => this.value([...place, at]));
    if (this.yaml.isMap(node))
      return Object.fromEntries(this.keys(place).map((key) => [key, this.value([...place, key])]));
    if (!this.yaml.isScalar(node) || node.value === null) return null;
    const exact = typeof node.value === 'boolean' || JSON.stringify(node.value) === node.source;
    return exact ? node.value : this.typed(node);
  }

  private typed(node: unknown): string {
    if (!this.yaml.isScalar(node)) return String(node);
    return typeof node.value === 'string' ? node.value : (node.source ?? '');
  }

  private position(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.file}:${line}:${col}`;
  }

  /** The node at a place, and where it or its nearest ancestor starts. */
  private find(place: Place): { node: unknown; offset: number } {
    const { isAlias, isMap, isNode, isSeq } = this.yaml;
    let [node, offset]: [unknown, number] = [this.document.contents, 0];
    for (const step of place) {
      const pair = isMap(node) ? node.items.find(({ key }) => this.typed(key) === step) : undefined;
      node = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.value;
      const start = pair?.key ?? node;
      if (isNode(start)) offset = start.range?.[0] ?? offset;
      if (!isAlias(node)) continue;
      const { source } = node;
      node = node.resolve(this.document);
      const endless = isNode(node) && (node.range?.[1] ?? 0) > offset;
      if (node && !endless) continue;
      this.problems.add(`${this.position(offset)}: *${source} needs an anchor that ends above it.`);
      node = undefined;
    }
    return { node, offset };
  }
}
