import type { NumberSize } from '@nestwright/kit/internal';
import type { DecimalMark } from './profile.types';

const PLAIN_INTEGER = /^(?:0|-?[1-9]\d*)$/;

/** `(7.75)` and `7.75-`. Without a mark, `(1)` is as likely a footnote and `1990-` a span of years. */
const ACCOUNTING = /^(?:\((\d+[.,][\d.,]+)\)|(\d+[.,][\d.,]+)-)$/;

function grammar(mark: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${group}'’\\u00a0\\u202f]\\d{3})+`;
  // Without a fraction, `123 456 789` is as likely to be a telephone number.
  const spaced = `[1-9]\\d{0,2}(?: \\d{3})+(?=[${mark}])`;
  return new RegExp(
    `^([+−-]?)(?=[${mark}]?\\d)(0|[1-9]\\d*|${grouped}|${spaced})?(?:[${mark}](\\d+))?([eE][+-]?\\d+)?$`,
  );
}

const GRAMMARS = { '.': grammar('.', ','), ',': grammar(',', '.') };

/** The number in JSON's notation, if the text is one when read with this decimal mark. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  if (PLAIN_INTEGER.test(text)) return text;
  const match = GRAMMARS[mark].exec(text) ?? GRAMMARS[mark].exec(text.replace(ACCOUNTING, '-$1$2'));
  if (!match) return undefined;
  const [, sign, whole = '0', fraction, exponent = ''] = match;
  const minus = sign && sign !== '+' ? '-' : '';
  return `${minus}${whole.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** `+4930123456`, `1E10` and `192.168.100.200` parse as numbers, but are more often codes. */
export const looksLikeCode = (text: string): boolean =>
  /^(?:\+\d+|\d+[eE]\d+|[12]?\d?\d(?:\.[0-2]\d\d){3})$/.test(text);

/** The type that holds numbers of all these sizes. */
export function widest(sizes: ReadonlySet<string>): NumberSize {
  if (sizes.has('decimal') || (sizes.has('bigint') && sizes.has('float'))) return 'decimal';
  return sizes.has('bigint') ? 'bigint' : sizes.has('float') ? 'float' : 'integer';
}
