/** Bytes that are no text in their encoding. */
export class EncodingError extends Error {
  constructor(
    readonly encoding: string,
    readonly line: number,
  ) {
    super(`line ${line} is not valid for encoding ${encoding}. Save the file as UTF-8`);
  }
}

/** By the byte-order mark or, as JSON and YAML allow, by the zero in a first ASCII character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** The text before the first bad byte. A replacement character would not show it: files hold those. */
function validStart(bytes: Uint8Array, encoding: string): string {
  let text = '';
  let valid = 0;
  let invalid = bytes.length + 1;
  while (invalid - valid > 1) {
    const middle = Math.floor((valid + invalid) / 2);
    try {
      const decoder = new TextDecoder(encoding, { fatal: true });
      text = decoder.decode(bytes.subarray(0, middle), { stream: true });
      valid = middle;
    } catch {
      invalid = middle;
    }
  }
  return text;
}

// A file that went through a conversion to CRLF twice has two CRs.
const withLineFeeds = (text: string): string => text.replace(/\r{1,2}\n|\r/g, '\n');

/** The number of the line, from 1, that has this index of a text with `\n` for line ends. */
export function lineOf(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The text of a JSON or YAML file in UTF-8 or UTF-16, with `\n` for each line end. */
export function decodeDocument(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = withLineFeeds(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new EncodingError(encoding, lineOf(withLineFeeds(validStart(bytes, encoding)), Infinity));
  }
  // UTF-32 passes for UTF-16 with a zero after each character.
  if (encoding !== 'utf-8' && text.slice(0, 2).includes('\0')) throw new EncodingError(encoding, 1);
  // Tools that each add a mark leave two, and DOS programs end a file with Ctrl-Z.
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
}
