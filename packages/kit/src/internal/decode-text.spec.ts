import { decodeDocument } from './decode-text';

const TEXT = 'a: ü\nb: 😀\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each([
  ['two marks', Buffer.from(`\ufeff\ufeff${TEXT}`)],
  ['UTF-16LE without a mark', utf16(TEXT)],
  ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['mixed line ends and Ctrl-Z', Buffer.from('a: ü\r\r\nb: 😀\r\x1a')],
])('reads %s', (_, bytes) => {
  expect(decodeDocument(bytes)).toBe(TEXT);
});

it.each([
  ['a code page', Buffer.concat([Buffer.from('\ufffd\r\nü\r'), Buffer.from('ü\nx', 'latin1')]), 3],
  ['a character that is cut off', Buffer.from(TEXT).subarray(0, -2), 2],
  ['half a pair in UTF-16', utf16('a\n\ud800\nb'), 2],
  ['UTF-32', Buffer.from('fffe000061000000', 'hex'), 1],
])('gives the line of %s', (_, bytes, line) => {
  expect(() => decodeDocument(bytes)).toThrow(`line ${line} is not valid`);
});
