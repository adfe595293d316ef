/** The spellings, in lower case, that show by themselves that a value is a boolean. */
export const BOOLEAN_WORDS: ReadonlyMap<string, boolean> = new Map(
  Object.entries({ true: true, yes: true, false: false, no: false }),
);

/** These could as well be numbers or codes. */
const SHORT_FORMS = {
  t: true,
  y: true,
  on: true,
  1: true,
  f: false,
  n: false,
  off: false,
  0: false,
};
const SPELLINGS = new Map([...BOOLEAN_WORDS, ...Object.entries(SHORT_FORMS)]);

/**
 * Reads text where a boolean is expected: `true`, `t`, `yes`, `y`, `on`, `1` and their opposites,
 * in any letter case and with any spaces around.
 */
export function parseBoolean(text: string): boolean | undefined {
  return SPELLINGS.get(text) ?? SPELLINGS.get(text.trim().toLowerCase());
}

/** Reads text whose type is not known, so only `true`, `yes`, `false` and `no` count. */
export function inferBoolean(text: string): boolean | undefined {
  return BOOLEAN_WORDS.get(text.toLowerCase());
}
