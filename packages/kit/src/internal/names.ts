/**
 * Where one word of an identifier ends and the next begins. Each rule has made URLs, keys, columns
 * or file names that users keep, so none may change. New code takes `standard`.
 */
const WORD_BREAKS = {
  /** `poster|URL|Path`, `größe|Änderung` */
  standard: /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu,
  /** As `standard`, but a digit of any script ends a word too. */
  anyDigit: /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu,
  /** As `anyDigit`, but the plural of an acronym is one word: `user|IDs`. */
  pluralAcronyms: /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu,
  /** As `standard`, for a to z only: `poster|URL|Path`, `größeÄnderung`. */
  ascii: /(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g,
  /** As `ascii`, but an acronym runs into the next word: `poster|URLPath`. */
  asciiJoinedAcronyms: /(?<=[a-z\d])(?=[A-Z])/g,
  /** Before each of A to Z, even the first: `poster|U|R|L|Path`. */
  everyCapital: /(?=[A-Z])/g,
};

export type WordBreaks = keyof typeof WORD_BREAKS;

/** Puts `separator` between the words, and changes nothing else: `poster URL Path`. */
function separateWords(name: string, separator: string, breaks: WordBreaks): string {
  return name.replace(WORD_BREAKS[breaks], separator);
}

/** The words of an identifier: `posterURLPath` gives `poster`, `URL` and `Path`. */
export function wordsOf(name: string): string[] {
  return separateWords(name, ' ', 'standard')
    .split(/[\s_.-]+/)
    .filter(Boolean);
}

/** `HTMLReport` gives `html-report`. Punctuation stays as it is. */
export function kebabCase(name: string, breaks: WordBreaks): string {
  return separateWords(name, '-', breaks).toLowerCase();
}

/** `HTMLReport` gives `html_report`. Punctuation stays as it is. */
export function snakeCase(name: string, breaks: WordBreaks): string {
  return separateWords(name, '_', breaks).toLowerCase();
}

/** `movieId` gives `MovieId`. */
export function capitalise(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** `SMTPRelay` gives `sMTPRelay`, as in the keys that were made so. New code takes `uncapitalise`. */
export function lowerFirstLetter(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** `SMTPRelay` gives `smtpRelay`. */
export function uncapitalise(name: string): string {
  return name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

/** `gallery-image` gives `GalleryImage`. Capitals stay as they are. */
export function pascalCase(name: string): string {
  return name.replace(/(?:^|[-_ ]+)(.)/gu, (_, first: string) => first.toUpperCase());
}

/** Any text as an identifier: `FIRST_NAME` gives `firstName`, and `Owner's IDs` `ownersIds`. */
export function camelCase(text: string): string {
  const plain = text.normalize('NFC').replace(/(?<=\p{L})['’](?=\p{L})/gu, '');
  const spaced = separateWords(plain, ' ', 'pluralAcronyms').toLowerCase();
  const [first = '', ...others] = spaced.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return first + others.map(capitalise).join('');
}

/** An identifier as a label: `posterURLPath` gives `Poster URL path`, and `MAX_SIZE` `Max size`. */
export function labelOf(name: string): string {
  const words = wordsOf(name);
  const isShouted = words.length > 1 && name === name.toUpperCase();
  const label = words
    .map((word) => (!isShouted && /^\p{Lu}{2}/u.test(word) ? word : word.toLowerCase()))
    .join(' ');
  return capitalise(label) || name;
}

/** What is left of a name without case, accents and punctuation, for comparing spellings. */
export function looseName(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
