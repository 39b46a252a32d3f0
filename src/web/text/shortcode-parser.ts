import { decodeHTML } from 'entities';

/** One use of a shortcode in a text. */
export interface ShortcodeUse {
  readonly name: string;
  /** By their names in small letters. */
  readonly named: ReadonlyMap<string, string>;
  readonly positional: readonly string[];
  /** What it encloses, if it has a closing tag. */
  readonly inner: string | undefined;
}

interface Tag {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly attributes: string;
  readonly kind: 'open' | 'close' | 'whole';
  closedBy?: Tag;
}

const MAX_TAG_LENGTH = 20_000;
// HTML comments and tags are passed over: what a shortcode gives is not safe inside an attribute.
const START = /<!--[\s\S]*?(?:-->|$)|<\/?[a-z][^<>]*>|\[(\/?)([^\s<>&/[\]=]+)(?=[\s/\]])/gi;
const ATTRIBUTE = /(?:([\w-]+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|[“”″]([^“”″]*)[“”″]|(\S+))/g;

/** Splits a text at its outermost shortcodes. `[[name]]` is the text `[name]`, and unknown names stay text. */
export function parseShortcodes(text: string, isKnown: (name: string) => boolean): (string | ShortcodeUse)[] {
  if (!text.includes('[')) return [text];
  const pieces: (string | ShortcodeUse)[] = [];
  let done = 0;
  for (const tag of findTags(text, isKnown)) {
    if (tag.start < done || tag.kind === 'close') continue;
    const end = (tag.closedBy ?? tag).end;
    const escapedEnd = [tag.end, end].find((place) => text[tag.start - 1] === '[' && text[place] === ']');
    if (escapedEnd !== undefined && tag.start > done) {
      // As an entity, the bracket cannot start a shortcode if this text is read again.
      pieces.push(
        text.slice(done, tag.start - 1),
        text.slice(tag.start, escapedEnd).replaceAll('[', '&#91;'),
      );
      done = escapedEnd + 1;
    } else {
      const inner = tag.closedBy && text.slice(tag.end, tag.closedBy.start);
      pieces.push(text.slice(done, tag.start), { name: tag.name, ...parseAttributes(tag.attributes), inner });
      done = end;
    }
  }
  return [...pieces, text.slice(done)];
}

function findTags(text: string, isKnown: (name: string) => boolean): Tag[] {
  const tags: Tag[] = [];
  const open = new Map<string, Tag[]>();
  const start = new RegExp(START);
  // Tags that never end can stand in each other's quotes, and each would be read to the limit.
  let patience = 10 * text.length + MAX_TAG_LENGTH;
  for (let match = start.exec(text); match && patience > 0; match = start.exec(text)) {
    const [, slash, name] = match;
    if (!name || !isKnown(name)) continue;
    const rest = restOfTag(text, start.lastIndex);
    if (text[start.lastIndex + rest.length] !== ']') {
      patience -= rest.length;
      continue;
    }
    start.lastIndex += rest.length + 1;
    const kind = slash ? 'close' : rest.endsWith('/') ? 'whole' : 'open';
    // The slash of [embed https://example.com/] belongs to the address.
    const attributes =
      kind === 'whole' &&
      !rest
        .split(/[\s"']/)
        .at(-1)
        ?.includes('://')
        ? rest.slice(0, -1)
        : rest;
    const tag: Tag = { start: match.index, end: start.lastIndex, name, attributes, kind };
    const waiting = open.get(name) ?? [];
    open.set(name, waiting);
    const isEscaped = text[tag.start - 1] === '[' && text[tag.end] === ']';
    if (kind === 'open' && !isEscaped) waiting.push(tag);
    const opener = kind === 'close' ? waiting.pop() : undefined;
    if (opener) opener.closedBy = tag;
    tags.push(tag);
  }
  return tags;
}

/** What stands between a tag's name and the next bracket of its own, which closes it if it is whole. */
function restOfTag(text: string, from: number): string {
  // A quoted value may hold brackets, but no line end: a stray quote must not swallow the paragraphs after it.
  const token = /=\s*(?:"[^"\n]*"|'[^'\n]*')|[[\]]/g;
  const stretch = text.slice(from, from + MAX_TAG_LENGTH);
  for (const match of stretch.matchAll(token))
    if (match[0].length === 1) return stretch.slice(0, match.index);
  return stretch;
}

function parseAttributes(text: string): Pick<ShortcodeUse, 'named' | 'positional'> {
  const named = new Map<string, string>();
  const positional: string[] = [];
  for (const [, name, ...forms] of text.replace(/&nbsp;|\u200b/g, ' ').matchAll(ATTRIBUTE)) {
    // Only whole entities are decoded, so that the &copy= of an address stays.
    const value = (forms.find((form) => form !== undefined) ?? '').replace(/&#?\w+;/g, (entity) =>
      decodeHTML(entity),
    );
    if (name) named.set(name.toLowerCase(), value);
    else positional.push(value);
  }
  return { named, positional };
}
