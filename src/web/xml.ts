const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Finished XML. */
export class Xml {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Piece = Xml | string | number | null | undefined | false | readonly Piece[];

function write(piece: Piece): string {
  if (piece instanceof Xml) return piece.text;
  if (Array.isArray(piece)) return piece.map(write).join('');
  if (piece === null || piece === undefined || piece === false) return '';
  // XML has no way to write control characters.
  return String(piece)
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '')
    .replace(/[&<>"]/g, (mark) => ESCAPES[mark] ?? mark);
}

/** A template in which every value is escaped. */
export function xml(strings: TemplateStringsArray, ...pieces: Piece[]): Xml {
  return new Xml(strings.map((text, index) => text.replace(/\n +/g, '\n') + write(pieces[index])).join(''));
}

export function xmlResponse(root: Xml, type = 'application/xml'): Response {
  const headers = { 'content-type': `${type}; charset=utf-8` };
  return new Response(`<?xml version="1.0" encoding="UTF-8"?>${root.text}\n`, { headers });
}
