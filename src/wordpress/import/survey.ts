import { claimsSlug } from '../../content/slugs.js';
import { getOrSet } from '../../kernel/collections.js';
import { fold } from '../../kernel/text.js';
import { ACF_POST_TYPES } from '../acf/posts.js';
import { FileFault } from '../wxr/errors.js';
import { type Carried, SITE, toCarried } from '../wxr/extension.js';
import {
  isTerm,
  toAuthor,
  toItem,
  toTerm,
  type WxrAuthor,
  type WxrItem,
  type WxrTerm,
} from '../wxr/records.js';
import type { Entry } from '../wxr/scanner.js';
import type { WxrConverter } from './converters.js';
import { FieldSurvey } from './field-kinds.js';
import type { ImportReporter } from './importer.js';
import { OldSite } from './old-site.js';
import { Roster } from './roster.js';
import { ZoneSurvey } from './time-zone.js';

const MAX_SAMPLES = 1000;

const MENU_ITEM = 'nav_menu_item';
export const MENU = 'nav_menu';
export const termKey = ({ taxonomy, slug }: Pick<WxrTerm, 'taxonomy' | 'slug'>): string =>
  `${taxonomy} ${slug}`;

/** A published item, as far as its address tells anything. */
export interface LinkSample extends Pick<WxrItem, 'id' | 'slug' | 'link' | 'author' | 'date' | 'terms'> {
  readonly place: number;
}

/** What the posts of one type have in common. */
export interface TypeSurvey {
  readonly fields: FieldSurvey;
  readonly taxonomies: Set<string>;
  readonly samples: LinkSample[];
  count: number;
  hasComments: boolean;
  hasOrder: boolean;
}

/** What must be known of a whole export before its first post can be stored. */
export class Survey {
  readonly authors = new Map<string, WxrAuthor>();
  readonly terms = new Map<string, WxrTerm>();
  readonly menuItems: WxrItem[] = [];
  /** The posts that ACF keeps its definitions in. */
  readonly acfItems: WxrItem[] = [];
  readonly types = new Map<string, TypeSurvey>();
  readonly roster = new Roster();
  readonly zone = new ZoneSurvey();
  /** The slugs of pages at the top, which in WordPress win over a post's. */
  readonly pageSlugs = new Set<string>();
  /** The place of the page that was the front page. */
  frontPage: number | undefined;
  lastCommentId = 0;
  /** Set for an export that Quoin wrote. */
  carried: Carried | undefined;
  readonly #channel = new Map<string, Entry>();
  #oldSite: OldSite | undefined;
  #anyLink = '';
  readonly #held: ReadonlyMap<WxrConverter, WxrItem[]>;
  readonly #taxonomies: ReadonlyMap<string, string>;

  constructor(converters: readonly WxrConverter[] = []) {
    this.#held = new Map(converters.map((converter) => [converter, []]));
    this.#taxonomies = new Map(converters.flatMap(({ taxonomies = {} }) => Object.entries(taxonomies)));
  }

  /** Forgets the head of the file before, so that this one's can be checked. */
  startFile(): void {
    this.#channel.clear();
    [this.#oldSite, this.#anyLink] = [undefined, ''];
  }

  /** Takes in entries of the file, and returns the posts among them. */
  add(entries: readonly Entry[]): WxrItem[] {
    const posts: WxrItem[] = [];
    for (const entry of entries) {
      if (entry.name !== 'item') {
        this.#addHeading(entry);
        continue;
      }
      const read = toItem(entry);
      const item =
        this.#taxonomies.size > 0 ? { ...read, terms: read.terms.map((term) => this.#renamed(term)) } : read;
      if (ACF_POST_TYPES.has(item.type)) {
        this.acfItems.push(structuredClone(item));
        continue;
      }
      const held = this.#held.size > 0 && [...this.#held].find(([{ types }]) => types.includes(item.type));
      if (held) {
        held[1].push(structuredClone(item));
        continue;
      }
      this.#addItem(item);
      if (item.type !== MENU_ITEM) posts.push(item);
    }
    return posts;
  }

  /** Takes in and returns what the converters make of the items that were held back for them. */
  async *converted(report: ImportReporter): AsyncGenerator<WxrItem> {
    for (const [converter, items] of this.#held) {
      for (const item of items.length > 0 ? await converter.convert(items.splice(0), report) : []) {
        this.#addItem(item);
        yield item;
      }
    }
  }

  /** The name here of a taxonomy of the export. */
  taxonomyFor(name: string): string {
    return this.#taxonomies.get(name) ?? name;
  }

  #renamed(term: WxrTerm): WxrTerm {
    return { ...term, taxonomy: this.taxonomyFor(term.taxonomy) };
  }

  channel(name: string): string {
    return this.#channel.get(name)?.text.trim() ?? '';
  }

  get oldSite(): OldSite {
    const homes = ['wp:base_blog_url', 'link', 'wp:base_site_url'].map((name) => this.channel(name));
    this.#oldSite ??= new OldSite(homes, this.#anyLink);
    return this.#oldSite;
  }

  #addHeading(entry: Entry): void {
    if (entry.name === 'wp:author' || entry.name === 'wp:wp_author') {
      const author = toAuthor(entry);
      if (author.login) this.authors.set(fold(author.login), author);
    } else if (isTerm(entry)) {
      this.#addTerm(this.#renamed(toTerm(entry)));
    } else if (entry.name === SITE) {
      this.carried = toCarried(entry.text, entry.line);
    } else if (!this.#channel.has(entry.name)) {
      this.#channel.set(entry.name, entry);
      this.#oldSite = undefined;
    }
  }

  #addTerm(term: WxrTerm): void {
    // A category may be listed twice, and only once with its meta.
    const earlier = this.terms.get(termKey(term));
    if (term.slug && !earlier?.meta?.length)
      this.terms.set(termKey(term), { ...term, parent: term.parent || earlier?.parent });
  }

  // What is kept of an item is cloned, since a piece of a string keeps all the text that it was cut from in memory.
  #addItem(item: WxrItem): void {
    if (this.#anyLink === '' && item.link !== '') [this.#anyLink, this.#oldSite] = [item.link, undefined];
    for (const term of item.terms) if (!this.terms.has(termKey(term))) this.#addTerm(structuredClone(term));
    if (item.type === MENU_ITEM) {
      this.menuItems.push(item);
      return;
    }
    const place = this.roster.add(item);
    if (item.author) getOrSet(this.authors, fold(item.author), () => ({ id: 0, login: item.author }));
    for (const { id } of item.comments) this.lastCommentId = Math.max(this.lastCommentId, id);
    this.zone.add(item.date);

    const type = getOrSet(this.types, item.type, () => ({
      fields: new FieldSurvey(),
      taxonomies: new Set<string>(),
      samples: [],
      count: 0,
      hasComments: false,
      hasOrder: false,
    }));
    type.count++;
    type.fields.add(item.meta);
    for (const { taxonomy } of item.terms) type.taxonomies.add(taxonomy);
    type.hasComments ||= item.comments.length > 0 || item.commentStatus === 'open';
    type.hasOrder ||= item.order !== 0;
    const { id, slug, link, author, date, terms } = item;
    if (item.status === 'publish' && link && type.samples.length < MAX_SAMPLES) {
      type.samples.push(structuredClone({ place, id, slug, link, author, date, terms }));
    }
    if (item.type === 'page' && claimsSlug(item.status)) this.#addPage(item, place);
  }

  #addPage(page: WxrItem, place: number): void {
    if (page.parent === 0) this.pageSlugs.add(structuredClone(page.slug));
    const address = this.oldSite.locate(page.link);
    if (page.status === 'publish' && address?.path === '/' && address.parameters.size === 0)
      this.frontPage ??= place;
  }

  checkVersion(): void {
    const version = this.#channel.get('wp:wxr_version');
    if (!version) {
      throw new FileFault(
        'It has no <wp:wxr_version>, so it is a feed or a damaged file, not a WordPress export.',
        1,
      );
    }
    if (!/^1\.[012]$/.test(version.text.trim())) {
      throw new FileFault(
        `The export's version is "${version.text.trim()}". Quoin reads 1.0, 1.1 and 1.2.`,
        version.line,
      );
    }
  }
}
