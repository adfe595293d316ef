import type * as Yaml from 'yaml';

export type YamlOutcome =
  { value: unknown } | { problem: string; offset: number; isTooDeep?: boolean };

/**
 * Reads YAML 1.2 with `\n` for line ends, and refuses what would be misread or would never end.
 *
 * It uses nothing from outside itself, because `readDeepYaml` runs its source in a worker. It makes
 * the values itself: the package takes quadratic time for keys and aliases, and lets circles pass.
 */
export function readYaml(yaml: typeof Yaml, text: string, maxDepth: number): YamlOutcome {
  const MAX_ALIASED = 2 ** 22;
  const ITEM_WEIGHT = 16;

  // A stack overflow within the package can end the process, so the depth is watched from outside.
  const parser = new yaml.Parser();
  const tokens: Yaml.CST.Token[] = [];
  for (const lexeme of new yaml.Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length <= maxDepth) continue;
    const problem = `there are more than ${maxDepth} levels of nesting`;
    return { problem, offset: parser.offset, isTooDeep: true };
  }
  tokens.push(...parser.end());

  const options = { stringKeys: true, resolveKnownTags: false, uniqueKeys: false };
  const [document, second] = new yaml.Composer(options).compose(tokens, true, text.length);
  if (second) return { problem: 'a second document starts', offset: second.range[0] };
  const [fault] = [...(document?.errors ?? []), ...(document?.warnings ?? [])];
  if (fault) return { problem: fault.message, offset: fault.pos[0] };

  let refusal: YamlOutcome | undefined;
  const refuse = (node: Yaml.Node, problem: string): null => {
    refusal ??= { problem, offset: node.range?.[0] ?? 0 };
    return null;
  };
  /** What the values so far would take if each alias were written out, and the aliases' part. */
  const weight = { all: 0, aliased: 0 };
  /** Undefined while the anchor's own node is being read. */
  const anchors = new Map<string, { value: unknown; weight: number } | undefined>();

  const scalarOf = (node: Yaml.Scalar): unknown => {
    const { value, source = '', type, range } = node;
    weight.all += source.length;
    if (typeof value === 'number') {
      const isWhole = /^[+-]?\d+$/.test(source);
      if (Number.isFinite(value) && (!isWhole || String(value) === source.replace('+', '')))
        return value;
      return refuse(node, `the number ${source} cannot be kept as written without quotes`);
    }
    if (type !== 'QUOTE_DOUBLE' || !range) return value;
    // The first release wrote a line of one space as `\\ `. It wrote a real backslash as `\\\ `.
    const written = text.slice(range[0], range[1]);
    const mended = written.replace(/(\n\n *)\\\\ (?=\n|\\n"$)/g, '$1\\ ');
    if (mended === written) return value;
    return yaml.CST.resolveAsScalar({
      type: 'double-quoted-scalar',
      offset: 0,
      indent: 0,
      source: mended,
    }).value;
  };

  const aliasOf = (node: Yaml.Alias): unknown => {
    const anchored = anchors.get(node.source);
    if (!anchored) return refuse(node, `*${node.source} needs an anchor that ends before it`);
    weight.all += anchored.weight;
    weight.aliased += anchored.weight;
    return weight.aliased > MAX_ALIASED ? refuse(node, 'aliases repeat too much') : anchored.value;
  };

  const objectOf = ({ items }: Yaml.YAMLMap): unknown => {
    const entries = new Map<string, unknown>();
    for (const { key, value } of items) {
      const name = String((valueOf(key) as string | null) ?? '');
      if (entries.has(name))
        refuse(key as Yaml.Node, `keys must be unique, but "${name}" is repeated`);
      const merged = yaml.isSeq(value) ? value.items : [value];
      if (name === '<<' && merged.some(yaml.isAlias))
        refuse(key as Yaml.Node, 'YAML 1.2 has no merge key (<<); write the keys out');
      entries.set(name, valueOf(value));
    }
    return Object.fromEntries(entries);
  };

  function valueOf(node: unknown): unknown {
    if (!yaml.isNode(node)) return null;
    if (yaml.isAlias(node)) return aliasOf(node);
    const before = weight.all;
    weight.all += ITEM_WEIGHT;
    if (node.anchor) anchors.set(node.anchor, undefined);
    let value: unknown;
    if (yaml.isScalar(node)) value = scalarOf(node);
    else value = yaml.isSeq(node) ? node.items.map(valueOf) : objectOf(node);
    if (node.anchor) anchors.set(node.anchor, { value, weight: weight.all - before });
    return value;
  }

  const value = valueOf(document?.contents);
  return refusal ?? { value };
}
