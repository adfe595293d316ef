import { looseName, wordsOf } from './names';

/** These mean a secret wherever they stand in a name, as in `accesstoken`. */
const PARTS =
  /passw(or)?d|passphrase|secret(?!ar)|token|(api|private|access)key|credential|(recovery|backup|reset|verification)code/;
/** These only as words of their own, and not in `hashtag` or `basalt`. */
const WORDS = /^(hash(e[sd])?|salts?|pwd|t?otp)$/i;

/** Whether a property or a column is named like a password, a hash, a token, a salt or a key. */
export function isNamedLikeSecret(name: string): boolean {
  return PARTS.test(looseName(name)) || wordsOf(name).some((word) => WORDS.test(word));
}

/** Whether a name is that of a password or its hash, which nobody needs to read. */
export function isNamedLikePassword(name: string): boolean {
  return /passw(or)?d|passphrase|pwd/.test(looseName(name));
}
