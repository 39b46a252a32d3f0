import { looksSerialized, mapSerialized } from './php.js';

/** Gives the link to put in the place of one, or nothing to leave it. `isMarkup` is false for a value that is only a link. */
export type MapLink = (link: string, isMarkup: boolean) => string | undefined;

/** Plugins serialize what is serialized already, though never this often. */
const MAX_WRAPPINGS = 8;
const START = String.raw`(?:https?:)?\\?/`;
// JSON may write a slash as \/, and JSON inside an attribute has its quotes as entities.
const PART = String.raw`(?:\\/|(?!&quot;|&#0?39;)[^\s"'<>\\\]`;
const LINK = new RegExp(
  [
    `(?<=\\s(?:href|src)=")${START}[^"<>]*(?=")`,
    `(?<=url\\()${START}${PART})])*`,
    `(?<=["'=]|&quot;|&#0?39;|\\d[wx],\\s{0,9}|^\\[(?:audio|video|embed)[ \\]])(?<!\\s(?:alt|title)=")${START}${PART}\\[])*`,
  ].join('|'),
  'gi',
);
const TAG = /<!-- wp:[^<>]*>|<style\b[^<]*<|<[a-z][^<>]*>/;
const MARKUP = new RegExp(`${TAG.source}|\\[embed\\][^\\s[]*|\\[[a-z][^[\\]]*\\]`, 'gi');
const CLASSIC = new RegExp(
  [
    String.raw`<(pre|code)\b[\s\S]*?(?:</\1\s*>|(?![\s\S]))`,
    String.raw`^(https?://[^\s<>"]+)(?=[ \t]*$)`,
    String.raw`^\[embed src="(/[^\s"]*)" /\]`,
    MARKUP.source,
  ].join('|'),
  'gim',
);

function inTag(tag: string, map: MapLink): string {
  if (!tag.includes('/')) return tag;
  return tag.replace(LINK, (written) => {
    const isEscaped = written.includes('\\/');
    const mapped = map(isEscaped ? written.replaceAll('\\/', '/') : written, true);
    return mapped === undefined ? written : isEscaped ? mapped.replaceAll('/', '\\/') : mapped;
  });
}

/** Replaces the links in tags, blocks and shortcodes. An address that a reader sees as words stays. */
export const mapHtmlLinks = (html: string, map: MapLink): string =>
  html.replace(MARKUP, (tag) => inTag(tag, map));

/** The same for a post's content, where an address on a line of its own is an embed, but a path is not. */
export function mapContentLinks(content: string, map: MapLink): string {
  if (content.includes('<!-- wp:')) return mapHtmlLinks(content, map);
  return content.replace(CLASSIC, (found, preformatted?: string, address?: string, path?: string) => {
    if (preformatted) return found.replace(new RegExp(TAG, 'gi'), (tag) => inTag(tag, map));
    const link = address ?? path;
    if (!link) return inTag(found, map);
    const mapped = map(link, true);
    return mapped?.startsWith('/') ? `[embed src="${mapped}" /]` : (mapped ?? found);
  });
}

/** The same for a value of meta, which may be a link, HTML, JSON or serialized PHP. */
export function mapValueLinks(text: string, map: MapLink, depth = 0): string {
  if (looksSerialized(text))
    return depth < MAX_WRAPPINGS
      ? mapSerialized(text, (inner) => mapValueLinks(inner, map, depth + 1))
      : text;
  if (/^(?:https?:)?\/\S*$/i.test(text)) return map(text, false) ?? text;
  return /^(?:\{"|\[[{"])/.test(text) ? inTag(text, map) : mapHtmlLinks(text, map);
}

/** The same for each text in a stored value, however deep. */
export function mapStoredLinks(value: unknown, map: MapLink): unknown {
  if (typeof value === 'string') return mapValueLinks(value, map);
  if (Array.isArray(value)) return value.map((item) => mapStoredLinks(item, map));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStoredLinks(item, map)]));
}
