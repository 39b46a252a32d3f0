import { decodeXml } from './text.js';

/** A tag of an export. */
export interface Tag {
  /** A `container` holds other elements, and what a `text` tag holds is taken as text. */
  readonly kind: 'container' | 'text' | 'empty' | 'end';
  /** With WordPress's usual prefix, whichever the file uses. */
  readonly name: string;
  readonly written: string;
  /** The start of the tag that closes it. */
  readonly closing: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** The prefix that names without one stand for inside it. */
  readonly prefix: string;
  readonly length: number;
}

const CONTAINERS = new Set(
  'rss channel image item wp:author wp:wp_author wp:category wp:tag wp:term wp:termmeta wp:postmeta wp:comment wp:commentmeta'.split(
    ' ',
  ),
);
const NAMESPACES = [
  [/wordpress\.\w+\/export\/.*excerpt/i, 'excerpt'],
  [/wordpress\.\w+\/export/i, 'wp'],
  [/\/modules\/content/i, 'content'],
  [/purl\.org\/dc\//i, 'dc'],
] as const;
const TAG = /<(\/?)([^\s<>/!?]+)((?:\s+[^\s<>=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/y;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const MAX_REMEMBERED = 5000;

const usualPrefix = (uri: string): string | undefined =>
  NAMESPACES.find(([pattern]) => pattern.test(uri))?.[1];

/** Reads tags. An export repeats the same few millions of times, so each is worked out once. */
export class Tags {
  readonly #remembered = new Map<string, Tag>();
  readonly #prefixes = new Map<string, string>();

  /** The tag that starts here, if a whole one does. */
  read(text: string, start: number, outerPrefix: string): Tag | undefined {
    const known = this.#remembered.get(outerPrefix + text.slice(start, text.indexOf('>', start) + 1));
    if (known) return known;
    TAG.lastIndex = start;
    // The copy lets go of the text around the tag.
    const source = structuredClone(TAG.exec(text)?.[0]);
    if (!source) return undefined;
    const tag = this.#parse(source, outerPrefix);
    if (this.#remembered.size >= MAX_REMEMBERED || source.includes('xmlns:')) this.#remembered.clear();
    this.#remembered.set(outerPrefix + source, tag);
    return tag;
  }

  #parse(source: string, outerPrefix: string): Tag {
    TAG.lastIndex = 0;
    const [, isEnd, written = '', attributeText = '', isEmpty] = TAG.exec(source) ?? [];
    const attributes: Record<string, string> = {};
    for (const [, name = '', double, single] of attributeText.matchAll(ATTRIBUTE)) {
      attributes[name] = decodeXml(double ?? single ?? '');
      const usual = name.startsWith('xmlns:') && usualPrefix(attributes[name]);
      if (usual) this.#prefixes.set(name.slice('xmlns:'.length), usual);
    }
    const prefix = attributes.xmlns === undefined ? outerPrefix : (usualPrefix(attributes.xmlns) ?? '');
    const colon = written.indexOf(':');
    const usual = colon < 0 ? prefix : this.#prefixes.get(written.slice(0, colon));
    const name = structuredClone(usual ? `${usual}:${written.slice(colon + 1)}` : written);
    const kind = isEnd ? 'end' : isEmpty ? 'empty' : CONTAINERS.has(name) ? 'container' : 'text';
    return { kind, name, written, closing: `</${written}`, attributes, prefix, length: source.length };
  }
}
