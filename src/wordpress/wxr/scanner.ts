import { countLines } from './decode.js';
import { FileFault } from './errors.js';
import { decodeXml, endsInsideCdata, textOf } from './text.js';

/** An element of an export. Its name has WordPress's usual prefix, whichever the file uses. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly text: string;
  readonly children: readonly Element[];
}

/** A child of `<channel>`. */
export interface Entry extends Element {
  readonly line: number;
}

interface Open extends Entry {
  readonly tag: string;
  readonly prefix: string;
  readonly children: Element[];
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
const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;
const MAX_PREAMBLE = 1024 * 1024;
const MAX_TAG = 64 * 1024;
const MAX_VALUE = 64 * 1024 * 1024;
const MAX_DEPTH = 8;
const NONE: never[] = [];
const NO_ATTRIBUTES = {};

/**
 * Reads the elements of an export as its text arrives. Real exports are often not well-formed XML, which
 * is why this is no XML library: it knows which elements hold others, and takes the rest as text up to
 * their closing tag. It starts at `<rss>`, so a DOCTYPE and its entities are never read.
 */
export class Scanner {
  #text = '';
  #at = 0;
  /** The line at `#counted`. */
  #line = 1;
  #counted = 0;
  #waitFor = 0;
  #stage: 'before' | 'inside' | 'after' = 'before';
  #unclosed = '';
  readonly #open: Open[] = [];
  readonly #prefixes = new Map<string, string>();

  /** The entries that this text completes. */
  write(chunk: string, isLast = false): Entry[] {
    this.#lineAt(this.#at);
    this.#text = this.#text.slice(this.#at) + chunk;
    this.#at = this.#counted = 0;
    const entries: Entry[] = [];
    // A long value is searched again only each time that it has doubled.
    if (this.#text.length < this.#waitFor && !isLast) return entries;
    if (this.#stage === 'before') this.#findStart(isLast);
    while (this.#stage === 'inside' && this.#step(entries, isLast));
    if (this.#stage === 'after') this.#skipRest();
    const left = this.#text.length - this.#at;
    if (left > MAX_VALUE) throw this.#fault(`<${this.#unclosed}> is not closed within 64 MB.`);
    this.#waitFor = Math.min(left * 2, MAX_VALUE + 1);
    if (isLast && this.#stage === 'inside') throw this.#cutOff();
    return entries;
  }

  #findStart(isLast: boolean): void {
    const start = [...this.#text.matchAll(/<!--[\s\S]*?(?:-->|$)|<rss[\s>]/g)].find(([found]) =>
      found.startsWith('<rss'),
    );
    if (start) [this.#at, this.#stage] = [start.index, 'inside'];
    else if (isLast || this.#text.length > MAX_PREAMBLE) throw this.#fault(describeForeign(this.#text));
  }

  #skipRest(): void {
    const second = this.#text.indexOf('<rss', this.#at);
    this.#at = second >= 0 ? second : Math.max(this.#at, this.#text.length - 3);
    if (second >= 0) throw this.#fault('A second export starts here. Put each in a file of its own.');
  }

  /** Reads one tag, or one element that holds text. Returns `false` if more of the file is needed for it. */
  #step(entries: Entry[], isLast: boolean): boolean {
    const text = this.#text;
    const start = text.indexOf('<', this.#at);
    this.#at = start < 0 ? text.length : start;
    this.#unclosed = '';
    if (start < 0) return false;
    TAG.lastIndex = start;
    const match = TAG.exec(text);
    if (!match) return this.#skip(isLast);

    const [, slash, tag = '', attributeText, selfClosing] = match;
    let end = TAG.lastIndex;
    const parent = this.#open.at(-1);
    if (slash) {
      if (tag !== parent?.tag)
        throw this.#fault(`</${tag}> does not close the <${parent?.tag}> of line ${parent?.line}.`);
      this.#open.pop();
      if (this.#open.length === 0) this.#stage = 'after';
      this.#add(parent, entries);
      this.#at = end;
      return true;
    }

    const attributes = attributeText ? this.#attributes(attributeText) : NO_ATTRIBUTES;
    const prefix = this.#prefixOf(attributes, parent);
    const name = this.#nameOf(tag, prefix);
    if (parent?.name === 'rss' && name !== 'channel')
      throw this.#fault(`<${tag}> stands where an export has <channel>.`);
    if (CONTAINERS.has(name) && !selfClosing) {
      const isMisplaced = this.#open.length >= MAX_DEPTH || (name === 'item' && parent?.name !== 'channel');
      if (isMisplaced)
        throw this.#fault(`<${tag}> starts before the <${parent?.tag}> of line ${parent?.line} is closed.`);
      this.#open.push({ name, tag, prefix, attributes, text: '', children: [], line: this.#lineAt(start) });
    } else {
      const [value, after] = selfClosing ? ['', end] : (this.#value(tag, end) ?? []);
      if (value === undefined || after === undefined) return false;
      this.#add({ name, attributes, text: value, children: NONE }, entries);
      end = after;
    }
    this.#at = end;
    return true;
  }

  #value(tag: string, from: number): [value: string, after: number] | undefined {
    const text = this.#text;
    const closing = `</${tag}`;
    for (let end = text.indexOf(closing, from); end >= 0; end = text.indexOf(closing, end + 1)) {
      const last = text.indexOf('>', end);
      if (last < 0) break;
      const source = text.slice(from, end);
      if (text.slice(end + closing.length, last).trim() !== '' || endsInsideCdata(source)) continue;
      const value = textOf(source);
      if (value === undefined) throw this.#fault(`<${tag}> is not closed.`);
      return [value, last + 1];
    }
    this.#unclosed = tag;
    return undefined;
  }

  #skip(isLast: boolean): boolean {
    const [, closing] = SKIPPED.find(([opening]) => this.#text.startsWith(opening, this.#at)) ?? [];
    const end = closing ? this.#text.indexOf(closing, this.#at) : -1;
    if (closing && end >= 0) this.#at = end + closing.length;
    const mayGoOn =
      closing || (isLast ? !this.#text.includes('>', this.#at) : this.#text.length - this.#at < MAX_TAG);
    if (!mayGoOn)
      throw this.#fault(`"${this.#text.slice(this.#at, this.#at + 30).split('\n')[0]}" is not a tag.`);
    return end >= 0;
  }

  #add(element: Element, entries: Entry[]): void {
    if (this.#open.length === 2) entries.push({ line: this.#lineAt(this.#at), ...element });
    else if (this.#open.length > 2) this.#open.at(-1)?.children.push(element);
  }

  #attributes(text: string): Record<string, string> {
    const attributes: Record<string, string> = {};
    for (const [, name = '', double, single] of text.matchAll(/([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)) {
      attributes[name] = decodeXml(double ?? single ?? '');
      const usual = name.startsWith('xmlns:') && usualPrefix(attributes[name]);
      if (usual && usual !== name.slice(6)) this.#prefixes.set(name.slice(6), usual);
    }
    return attributes;
  }

  /** The prefix that names without one stand for. */
  #prefixOf({ xmlns }: Element['attributes'], parent: Open | undefined): string {
    return xmlns === undefined ? (parent?.prefix ?? '') : (usualPrefix(xmlns) ?? '');
  }

  #nameOf(tag: string, prefix: string): string {
    if (prefix === '' && this.#prefixes.size === 0) return tag;
    const colon = tag.indexOf(':');
    const usual = colon < 0 ? prefix : this.#prefixes.get(tag.slice(0, colon));
    return usual ? `${usual}:${tag.slice(colon + 1)}` : tag;
  }

  #lineAt(place: number): number {
    this.#line += countLines(this.#text, this.#counted, place);
    this.#counted = Math.max(place, this.#counted);
    return this.#line;
  }

  #fault(message: string): FileFault {
    return new FileFault(message, this.#lineAt(this.#at));
  }

  #cutOff(): FileFault {
    const { tag, line } = this.#open[2] ?? this.#open.at(-1) ?? { tag: 'rss', line: this.#line };
    if (this.#unclosed && /<\/rss>\s*$/.test(this.#text))
      return this.#fault(`<${this.#unclosed}> is not closed.`);
    this.#at = this.#text.length;
    return this.#fault(
      `The file ends inside the <${tag}> of line ${line}, so it was cut off. Export or copy it again.`,
    );
  }
}

const usualPrefix = (uri: string): string | undefined =>
  NAMESPACES.find(([pattern]) => pattern.test(uri))?.[1];

function describeForeign(text: string): string {
  const start = text.trimStart();
  if (start === '') return 'The file is empty.';
  if (start.startsWith('PK')) return 'This is a zip archive. Unpack it, and import the .xml file from it.';
  const root = /<([a-z][\w:-]*)[\s>]/i.exec(start)?.[1]?.toLowerCase();
  const kind = /^[[{]/.test(start)
    ? 'JSON'
    : root === 'html'
      ? 'a web page'
      : start[0] === '<' && root
        ? `XML that starts with <${root}>`
        : 'text';
  return `This is ${kind}, not a WordPress export. WordPress makes one under Tools → Export.`;
}
