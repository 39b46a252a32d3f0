/** A stretch of stored content. `open`, the children and `close` together are exactly its `source`. */
export interface Markup {
  readonly kind: 'text' | 'element' | 'block' | 'shortcode' | 'comment';
  readonly name: string;
  readonly source: string;
  readonly open: string;
  /** Empty where nothing closes it. */
  readonly close: string;
  readonly children: readonly Markup[];
}

interface Token {
  readonly kind: Markup['kind'];
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly role: 'open' | 'close' | 'whole';
  closedAt?: number;
}

const MAX_DEPTH = 60;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
// No two alternatives match the same text, so an unfinished tag cannot make a pattern backtrack for long.
const TOKEN = new RegExp(
  [
    /<!--[\s\S]*?(?:-->|$)|<\?[\s\S]*?(?:\?>|$)|<![^>]*>/,
    /<(?<whole>script|style|textarea|iframe)(?=[\s/>])[\s\S]*?(?:<\/\k<whole>\s*>|$)/,
    /<\/?(?<tag>[a-z][^\s/<>]*)(?=[\s/>])(?:[^>=]|=\s*"[^"]*"|=\s*'[^']*'|=(?!\s*["']))*>/,
    /\[\/?(?<code>[a-z][\w-]*)(?=[\s/\]])(?:[^[\]<=]|="[^"\n]*"|='[^'\n]*'|=(?!"[^"\n]*"|'[^'\n]*'))*\]/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gi',
);

/** Reads content as text alone. A browser's parser would repair it, and forget how it was spelled. */
export function parseMarkup(content: string): Markup[] {
  const tokens = findTokens(content);

  function between(first: number, last: number, from: number, to: number, depth: number): Markup[] {
    const found: Markup[] = [];
    let done = from;
    for (let index = first; index < last; index++) {
      const token = tokens[index];
      if (!token) break;
      const { kind, name, start, end, closedAt = last } = token;
      const open = content.slice(start, end);
      const closer = closedAt < last && depth < MAX_DEPTH ? tokens[closedAt] : undefined;
      // [sic] is more likely a remark than a shortcode, and stays as it is either way.
      if (kind === 'shortcode' && !closer && !open.includes('=')) continue;
      if (start > done) found.push(textMarkup(content.slice(done, start)));
      done = closer?.end ?? end;
      found.push({
        kind,
        name,
        open,
        source: content.slice(start, done),
        close: closer ? content.slice(closer.start, closer.end) : '',
        children: closer ? between(index + 1, closedAt, end, closer.start, depth + 1) : [],
      });
      if (closer) index = closedAt;
    }
    return to > done ? [...found, textMarkup(content.slice(done, to))] : found;
  }
  return between(0, tokens.length, 0, content.length, 0);
}

function findTokens(content: string): Token[] {
  const tokens: Token[] = [];
  const waiting = new Map<string, Token[]>();
  for (const match of content.matchAll(TOKEN)) {
    const token: Token = { ...classify(match), start: match.index, end: match.index + match[0].length };
    const key = `${token.kind} ${token.name}`;
    const open = waiting.get(key) ?? [];
    waiting.set(key, open);
    if (token.role === 'open') open.push(token);
    const opener = token.role === 'close' ? open.pop() : undefined;
    if (opener) opener.closedAt = tokens.length;
    tokens.push(token);
  }
  return tokens;
}

function classify({ 0: text, groups = {} }: RegExpExecArray): Pick<Token, 'kind' | 'name' | 'role'> {
  const { whole, tag, code } = groups;
  const role = text[1] === '/' ? 'close' : 'open';
  if (whole) return { kind: 'element', name: whole.toLowerCase(), role: 'whole' };
  if (code) return { kind: 'shortcode', name: code, role };
  if (tag) {
    const name = tag.toLowerCase();
    return { kind: 'element', name, role: VOID.test(name) ? 'whole' : role };
  }
  const [, slash, name] = /^<!--\s+(\/?)wp:([a-z][\w/-]*)\s/.exec(text) ?? [];
  if (!name) return { kind: 'comment', name: '', role: 'whole' };
  return { kind: 'block', name, role: slash ? 'close' : text.endsWith('/-->') ? 'whole' : 'open' };
}

export function textMarkup(source: string): Markup {
  return { kind: 'text', name: '', source, open: source, close: '', children: [] };
}

export const sourceOf = (parts: readonly Markup[]): string => parts.map((part) => part.source).join('');

const BLOCK_TAGS = new Set(
  `address article aside blockquote caption center col colgroup dd details div dl dt fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table tbody td
  tfoot th thead tr ul`.split(/\s+/),
);

export const isBlockTag = (name: string): boolean => BLOCK_TAGS.has(name.toLowerCase());

/** Whether it ends the paragraph before it. */
export const standsAlone = ({ kind, name }: Markup): boolean =>
  kind === 'block' || (kind === 'element' && isBlockTag(name));

/** Takes the white space off both ends. A no-break space is content. */
export function trimMarkup(parts: readonly Markup[]): { lead: string; inner: Markup[]; tail: string } {
  const inner = [...parts];
  let [lead, tail] = ['', ''];
  const first = inner[0];
  if (first?.kind === 'text') {
    lead = /^[ \t\r\n]*/.exec(first.source)?.[0] ?? '';
    inner[0] = textMarkup(first.source.slice(lead.length));
  }
  const last = inner.at(-1);
  if (last?.kind === 'text') {
    tail = /(?<![ \t\r\n])[ \t\r\n]*$/.exec(last.source)?.[0] ?? '';
    inner[inner.length - 1] = textMarkup(last.source.slice(0, last.source.length - tail.length));
  }
  return { lead, inner: inner.filter((part) => part.source !== ''), tail };
}
