import { Writable } from 'node:stream';

const [AMPERSAND, EQUALS, PERCENT, PLUS, SPACE] = [0x26, 0x3d, 0x25, 0x2b, 0x20];

/**
 * Takes a URL-encoded body and reports each field. It fails on a broken escape.
 * Busboy's own parser joins a string for each escape, which takes seconds for a long text in most languages.
 */
export function urlencodedParser(onField: (name: string, value: string) => void): Writable {
  let pieces: Buffer[] = [];
  function endField(): Error | undefined {
    const pair = Buffer.concat(pieces);
    pieces = [];
    const split = pair.includes(EQUALS) ? pair.indexOf(EQUALS) : pair.length;
    const [name, value] = [decode(pair.subarray(0, split)), decode(pair.subarray(split + 1))];
    if (name === undefined || value === undefined) return new Error('A percent sign starts no escape.');
    onField(name, value);
    return undefined;
  }

  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      for (let start = 0; ; ) {
        const end = chunk.indexOf(AMPERSAND, start);
        const piece = chunk.subarray(start, end < 0 ? undefined : end);
        if (piece.length > 0) pieces.push(piece);
        if (end < 0) return done();
        const error = pieces.length > 0 && endField();
        if (error) return done(error);
        start = end + 1;
      }
    },
    final: (done) => done(pieces.length > 0 ? endField() : undefined),
  });
}

const HEX_VALUES = Array.from({ length: 256 }, (_, byte) => Number.parseInt(String.fromCharCode(byte), 16));
const hexValue = (byte = 0): number => HEX_VALUES[byte] as number;

/** Decodes in place, since the result is never longer. */
function decode(bytes: Buffer): string | undefined {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    let byte = bytes[at] as number;
    if (byte === PLUS) byte = SPACE;
    else if (byte === PERCENT) byte = hexValue(bytes[++at]) * 16 + hexValue(bytes[++at]);
    if (Number.isNaN(byte)) return undefined;
    bytes[length++] = byte;
  }
  return bytes.toString('utf8', 0, length);
}
