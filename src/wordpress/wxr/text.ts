const OPEN = '<![CDATA[';
const CLOSE = ']]>';
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Decodes XML's five entities and its character references. Any other entity stays as it is written. */
export function decodeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,8})|#x([\da-f]{1,6}));/gi,
    (whole, name, decimal, hex) => {
      if (name) return ENTITIES[name] ?? whole;
      const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
      const isAllowed =
        code >= 32 ? code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) : [9, 10, 13].includes(code);
      return isAllowed ? String.fromCodePoint(code) : '';
    },
  );
}

/** Whether a closing tag that follows this stands inside a CDATA section, and is only text. */
export const endsInsideCdata = (source: string): boolean =>
  !source.endsWith(CLOSE) && source.lastIndexOf(OPEN) > source.lastIndexOf(CLOSE);

function comesBefore(first: RegExp, second: string, text: string): boolean {
  const at = text.search(first);
  return at >= 0 && text.includes(second, at);
}

/** The text of an element from what stands between its tags, or nothing if a closing tag was lost before its end. */
export function textOf(source: string): string | undefined {
  if (!source.includes('<')) return decodeXml(source);
  if (source.startsWith(OPEN) && source.indexOf(CLOSE) === source.length - CLOSE.length) {
    return source.slice(OPEN.length, -CLOSE.length);
  }
  const trimmed = source.includes(OPEN) ? source.trim() : source;
  // Text outside CDATA is at the even places, and the sections at the odd ones.
  const pieces = trimmed.split(/<!\[CDATA\[([\s\S]*?)\]\]>/);
  const outside = pieces.filter((_, index) => index % 2 === 0).join(' ');
  if (outside.includes(CLOSE) && trimmed.startsWith(OPEN) && trimmed.endsWith(CLOSE)) {
    // Old exporters wrapped text that had CDATA of its own without escaping it.
    const isTwoItems =
      comesBefore(/<\/item>\s*<item>/, '<wp:post_type>', trimmed) ||
      comesBefore(/<\/wp:post_type>/, '</item>', trimmed);
    return isTwoItems
      ? undefined
      : trimmed.slice(OPEN.length, -CLOSE.length).replaceAll(`]]${CLOSE}${OPEN}>`, CLOSE);
  }
  if (/<\/(?:item|channel)>|<\/?wp:/.test(outside)) return undefined;
  return pieces
    .map((piece, index) =>
      index % 2 ? piece : decodeXml(piece.replace(/<!--.*?(-->|$)/gs, (whole, end) => (end ? '' : whole))),
    )
    .join('');
}
