import { countLines } from '../../kernel/text.js';
import { FileFault } from './errors.js';
import { type Tag, Tags } from './tags.js';
import { endsInsideCdata, textOf } from './text.js';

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
  readonly tag: Tag;
  readonly children: Element[];
}

const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;
const MAX_PREAMBLE = 1024 * 1024;
const MAX_TAG = 64 * 1024;
const MAX_VALUE = 64 * 1024 * 1024;
const MAX_DEPTH = 8;
/** A post is held whole, with its meta and comments. */
const MAX_ENTRY = { elements: 2_000_000, text: 4 * MAX_VALUE };
const NONE: never[] = [];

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
  #held = { elements: 0, text: 0 };
  readonly #open: Open[] = [];
  readonly #tags = new Tags();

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
    const start = this.#text.indexOf('<', this.#at);
    this.#at = start < 0 ? this.#text.length : start;
    this.#unclosed = '';
    if (start < 0) return false;
    const parent = this.#open.at(-1);
    const tag = this.#tags.read(this.#text, start, parent?.tag.prefix ?? '');
    if (!tag) return this.#skip(isLast);
    const { name, attributes, written } = tag;

    if (tag.kind === 'end') {
      if (written !== parent?.tag.written) {
        throw this.#fault(
          `</${written}> does not close the <${parent?.tag.written}> of line ${parent?.line}.`,
        );
      }
      this.#open.pop();
      if (this.#open.length === 0) this.#stage = 'after';
      this.#add(parent, entries);
    } else if (this.#open.length === 1 && name !== 'channel') {
      throw this.#fault(`<${written}> stands where an export has <channel>.`);
    } else if (tag.kind === 'container') {
      if (this.#open.length >= MAX_DEPTH || (name === 'item' && parent?.name !== 'channel')) {
        throw this.#fault(
          `<${written}> starts before the <${parent?.tag.written}> of line ${parent?.line} is closed.`,
        );
      }
      this.#open.push({ name, attributes, text: '', children: [], tag, line: this.#lineAt(start) });
    } else if (tag.kind === 'text') return this.#readText(tag, entries);
    else this.#add({ name, attributes, text: '', children: NONE }, entries);
    this.#at = start + tag.length;
    return true;
  }

  #readText({ name, attributes, written, closing, length }: Tag, entries: Entry[]): boolean {
    const text = this.#text;
    const from = this.#at + length;
    for (let end = text.indexOf(closing, from); end >= 0; end = text.indexOf(closing, end + 1)) {
      let last = end + closing.length;
      while (text.charCodeAt(last) <= 32) last++;
      const source = text.slice(from, end);
      if (text[last] !== '>') continue;
      if (endsInsideCdata(source)) {
        end = text.indexOf(']]>', end);
        if (end < 0) break;
        continue;
      }
      const value = textOf(source);
      if (value === undefined) throw this.#fault(`<${written}> is not closed.`);
      this.#add({ name, attributes, text: value, children: NONE }, entries);
      this.#at = last + 1;
      return true;
    }
    this.#unclosed = written;
    return false;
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
    const [held, entry] = [this.#held, this.#open[2]];
    held.text += element.text.length;
    if (!entry) this.#held = { elements: 0, text: 0 };
    else if (++held.elements > MAX_ENTRY.elements || held.text > MAX_ENTRY.text)
      throw this.#fault(`The <${entry.name}> of line ${entry.line} holds over 2 million elements or 256 MB.`);
    if (this.#open.length === 2) entries.push({ line: this.#lineAt(this.#at), ...element });
    else if (this.#open.length > 2) this.#open.at(-1)?.children.push(element);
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
    const { name, line } = this.#open[2] ?? this.#open.at(-1) ?? { name: 'rss', line: this.#line };
    if (this.#unclosed && /<\/rss>\s*$/.test(this.#text))
      return this.#fault(`<${this.#unclosed}> is not closed.`);
    this.#at = this.#text.length;
    return this.#fault(
      `The file ends inside the <${name}> of line ${line}, so it was cut off. Export or copy it again.`,
    );
  }
}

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
