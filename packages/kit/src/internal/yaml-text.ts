/** Line breaks, controls, lone surrogates, invisible marks, and every space but the ordinary one. */
const NEEDS_ESCAPES = /[\p{Cc}\p{Cs}\ufffe\uffff]|[^\S ]/u;
/** What JSON leaves as it is, but YAML forbids or its older readers take for a line break. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** JSON text as YAML with the same meaning. */
export function jsonAsYaml(json: string): string {
  return json.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * A tag for the `yaml` package, to go first among its `customTags`. It writes delicate text on one
 * line in double quotes. The package would spread it over lines, and turns a line that holds one
 * space into a backslash.
 */
export const EXACT_TEXT_TAG = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  identify: (value: unknown): boolean => typeof value === 'string' && NEEDS_ESCAPES.test(value),
  resolve: (text: string): string => text,
  stringify: ({ value }: { value: unknown }): string => jsonAsYaml(JSON.stringify(value)),
};

/** The cause of a syntax error at `offset`, if pasting explains it. Parsers name only a symptom. */
export function pasteFaultAt(text: string, offset: number): string | undefined {
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
  if (line.startsWith('```')) return 'a Markdown fence (```) must be removed';
  return /^[ -]*\u00a0|:\u00a0/.test(line) ? 'a no-break space must be a plain space' : undefined;
}
