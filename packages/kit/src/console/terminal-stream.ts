import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { printable } from '../internal/printable';

export const isTerminal = (stream: NodeJS.WritableStream): boolean =>
  (stream as Partial<NodeJS.WriteStream>).isTTY === true;

/** Passes text on to a terminal, with its control characters as escapes. */
export function escapingStream(terminal: NodeJS.WritableStream): NodeJS.WritableStream {
  // A chunk may end in the middle of a character.
  const decoder = new StringDecoder();
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      // CSV ends its lines with both. A carriage return alone could hide what came before it.
      terminal.write(printable(decoder.write(chunk).replaceAll('\r\n', '\n')));
      // Without waiting, so that nothing stays here for a later line to pass or the exit to drop.
      done();
    },
  });
}
