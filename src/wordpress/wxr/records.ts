import { decodeHTMLStrict } from 'entities';
import { decodePercent, MAX_SLUG_LENGTH, shorten, slugify } from '../../kernel/text.js';
import { type LocalTime, parseLocalTime, toUtc } from '../../kernel/time.js';
import { MORE, type More, toMore } from './extension.js';
import type { Element, Entry } from './scanner.js';

export type Meta = readonly (readonly [key: string, value: string])[];

/** A time as the site's clock showed it, and in UTC. Either may be missing. */
export interface Moment {
  readonly local: LocalTime | undefined;
  readonly utc: LocalTime | undefined;
}

export interface WxrAuthor {
  /** 0 stands for no id, here and in all other records. */
  readonly id: number;
  readonly login: string;
  readonly email?: string;
  readonly name?: string;
  readonly firstName?: string;
  readonly lastName?: string;
  readonly bio?: string | undefined;
}

export interface WxrTerm {
  readonly taxonomy: string;
  readonly slug: string;
  readonly name: string;
  readonly id?: number;
  /** A slug, or in WXR 1.0 a name. */
  readonly parent?: string;
  readonly description?: string;
  readonly meta?: Meta | undefined;
  /** Set where an export would spell the slug otherwise. */
  readonly writtenSlug?: string | undefined;
  readonly more?: More | undefined;
}

export interface WxrComment {
  readonly id: number;
  readonly parent: number;
  readonly user: number;
  readonly approved: string;
  readonly kind: string;
  readonly author: {
    readonly name: string;
    readonly email: string;
    readonly url: string;
    readonly ip: string;
  };
  readonly date: Moment;
  readonly content: string;
  readonly meta: Meta;
}

/** A post as a WordPress export has it. Its ids are those of the old site. */
export interface WxrItem {
  readonly line: number;
  readonly id: number;
  readonly type: string;
  readonly status: string;
  /** As WordPress had it: HTML. */
  readonly title: string;
  readonly slug: string;
  readonly link: string;
  /** Further links of the old site that are to lead to it, as a converter gives them. */
  readonly otherLinks?: readonly string[] | undefined;
  readonly guid: string;
  readonly author: string;
  readonly content: string;
  readonly excerpt: string;
  readonly date: Moment;
  readonly modified: Moment;
  readonly parent: number;
  readonly order: number;
  readonly password: string;
  readonly sticky: boolean;
  readonly commentStatus: string;
  readonly pingStatus: string;
  readonly attachmentUrl: string;
  readonly terms: readonly WxrTerm[];
  readonly meta: Meta;
  readonly comments: readonly WxrComment[];
  /** Set where an export would spell the slug otherwise, or the date is none. */
  readonly writtenSlug?: string | undefined;
  readonly writtenDate?: string | undefined;
  readonly more?: More | undefined;
}

/** The first value that an item's meta has under a key. */
export const metaIn = (item: WxrItem, key: string): string | undefined =>
  item.meta.find(([name]) => name === key)?.[1];

const MAX_ID = 2 ** 48;

export const toId = (text: string | undefined): number =>
  text && /^\d+$/.test(text) && Number(text) < MAX_ID ? Number(text) : 0;

/** WordPress stores names with their entities. */
export const plainName = (text: string): string =>
  (text.includes('&') ? decodeHTMLStrict(text) : text).replace(/\p{Cc}+/gu, ' ').trim();

/** A slug is kept as WordPress had it, apart from its percent-encoding, unless it could not be an address. */
export function toSlug(text: string): string {
  const slug = (text.includes('%') ? decodePercent(text) : text).toLowerCase().normalize('NFC');
  return /[/\\?#\p{Cc} ]|^\.+$/u.test(slug) ? slugify(slug) : shorten(slug, MAX_SLUG_LENGTH);
}

/** A slug as WordPress stores it: what is not ASCII is percent-encoded, in small letters. */
export const encodeSlug = (slug: string): string =>
  slug.replace(/[^ -~]+/g, (run) => encodeURIComponent(Buffer.from(run).toString()).toLowerCase());

const ifUnusual = (written: string, slug: string): string | undefined =>
  written === '' || written === encodeSlug(slug) ? undefined : written;

/** The name of a type, taxonomy or status, in the letters that Quoin allows. */
export function toKey(text: string): string {
  const key = /^[a-z0-9_-]{0,40}$/.test(text)
    ? text
    : text
        .toLowerCase()
        .replace(/[^a-z0-9_-]/g, '_')
        .slice(0, 40);
  return key === 'any' || key in Object.prototype ? `${key}_` : key;
}

const toLine = (text: string): string => shorten(text.replace(/\p{Cc}+/gu, ' '), 250).trim();
const toLogin = (text: string): string => toLine(text.replaceAll(':', '-'));
const toTaxonomy = (text: string): string => (text === 'tag' ? 'post_tag' : toKey(text) || 'category');

/** An element's children by name. The first of each name counts. */
class Children {
  readonly #texts = new Map<string, string>();
  readonly #element: Element;

  constructor(element: Element) {
    this.#element = element;
    for (const { name, text } of element.children) if (!this.#texts.has(name)) this.#texts.set(name, text);
  }

  exact(name: string): string {
    return this.#texts.get(name) ?? '';
  }

  text(name: string): string {
    return this.exact(name).trim();
  }

  id(name: string): number {
    return toId(this.text(name));
  }

  all(name: string): Element[] {
    return this.#element.children.filter((child) => child.name === name);
  }

  moment(name: string): Moment {
    const [local, utc] = [this.text(name), this.text(`${name}_gmt`)];
    const read = (text: string): LocalTime | undefined =>
      parseLocalTime(text.length > 19 ? text.replace(/(\.\d+)?Z?$/, '') : text);
    const time = read(local);
    return { local: time, utc: utc === local ? time : read(utc) };
  }

  meta(name: string): Meta {
    const textOf = ({ children }: Element, part: string): string =>
      children.find((child) => child.name === part)?.text ?? '';
    return this.all(name).map(
      (meta) => [shorten(textOf(meta, 'wp:meta_key').trim(), 255), textOf(meta, 'wp:meta_value')] as const,
    );
  }
}

export function toAuthor(element: Element): WxrAuthor {
  const children = new Children(element);
  const line = (name: string): string => toLine(plainName(children.text(`wp:author_${name}`)));
  return {
    id: children.id('wp:author_id'),
    login: toLogin(children.text('wp:author_login')),
    email: line('email'),
    name: line('display_name'),
    firstName: line('first_name'),
    lastName: line('last_name'),
    bio: toMore(children.text(MORE))?.bio,
  };
}

/** For each element of a term, those of its slug, name, parent and description. */
export const TERM_PARTS: Readonly<Record<string, readonly string[]>> = {
  'wp:category': ['category_nicename', 'cat_name', 'category_parent', 'category_description'],
  'wp:tag': ['tag_slug', 'tag_name', 'tag_parent', 'tag_description'],
  'wp:term': ['term_slug', 'term_name', 'term_parent', 'term_description'],
};

export const isTerm = (element: Element): boolean => Object.hasOwn(TERM_PARTS, element.name);

export function toTerm(element: Element): WxrTerm {
  const children = new Children(element);
  const [slug = '', name = '', parent, description] =
    TERM_PARTS[element.name]?.map((part) => children.text(`wp:${part}`)) ?? [];
  return {
    taxonomy: toTaxonomy(
      element.name === 'wp:term' ? children.text('wp:term_taxonomy') : element.name.slice(3),
    ),
    slug: toSlug(slug) || slugify(plainName(name)),
    name: plainName(name) || toSlug(slug),
    id: children.id('wp:term_id'),
    parent,
    description,
    meta: children.meta('wp:termmeta'),
    writtenSlug: ifUnusual(slug, toSlug(slug)),
    more: toMore(children.text(MORE)),
  };
}

function termsOf(elements: readonly Element[]): WxrTerm[] {
  // WXR 1.0 lists each term twice, once without its slug.
  const withSlug = elements.filter(({ attributes }) => attributes.nicename);
  const others = elements.filter(
    ({ attributes, text }) => !attributes.nicename && !withSlug.some((one) => one.text === text),
  );
  return [...withSlug, ...others].flatMap(({ attributes: { domain = '', nicename = '' }, text }) => {
    const slug = toSlug(nicename.trim()) || slugify(plainName(text));
    const [name, writtenSlug] = [plainName(text) || slug, ifUnusual(nicename.trim(), slug)];
    return slug ? { taxonomy: toTaxonomy(domain.trim()), slug, name, writtenSlug } : [];
  });
}

function toComment(element: Element): WxrComment {
  const children = new Children(element);
  const part = (name: string): string => children.text(`wp:comment_${name}`);
  return {
    id: toId(part('id')),
    parent: toId(part('parent')),
    user: toId(part('user_id')),
    approved: part('approved'),
    kind: part('type') || 'comment',
    author: {
      name: plainName(part('author')),
      email: part('author_email'),
      url: part('author_url'),
      ip: part('author_IP'),
    },
    date: children.moment('wp:comment_date'),
    content: children.exact('wp:comment_content'),
    meta: children.meta('wp:commentmeta'),
  };
}

function publishedAt(children: Children): Moment {
  const date = children.moment('wp:post_date');
  const fromFeed = date.local || date.utc ? undefined : new Date(children.text('pubDate'));
  const isReal = fromFeed && fromFeed.getUTCFullYear() > 1970 && !children.text('pubDate').includes('-0001');
  return isReal ? { local: undefined, utc: parseLocalTime(toUtc(fromFeed)) } : date;
}

export function toItem(entry: Entry): WxrItem {
  const children = new Children(entry);
  const more = toMore(children.text(MORE), entry.line);
  const [slug, date] = [toSlug(more?.slug ?? children.text('wp:post_name')), publishedAt(children)];
  return {
    line: entry.line,
    id: children.id('wp:post_id'),
    type: toKey(children.text('wp:post_type')) || 'post',
    status: toKey(children.text('wp:status')) || 'draft',
    title: children.text('title'),
    slug,
    link: children.text('link').replace(/&(amp|#038);/g, '&'),
    guid: children.text('guid'),
    author: toLogin(children.text('dc:creator')),
    content: children.exact('content:encoded'),
    excerpt: children.exact('excerpt:encoded'),
    date,
    modified: children.moment('wp:post_modified'),
    parent: children.id('wp:post_parent'),
    order: Number(/^-?\d{1,15}$/.exec(children.text('wp:menu_order'))?.[0] ?? 0),
    password: children.text('wp:post_password'),
    sticky: children.text('wp:is_sticky') === '1',
    commentStatus: children.text('wp:comment_status'),
    pingStatus: children.text('wp:ping_status'),
    attachmentUrl: children.text('wp:attachment_url'),
    terms: termsOf(children.all('category')),
    meta: children.meta('wp:postmeta'),
    comments: children.all('wp:comment').map(toComment),
    writtenSlug: ifUnusual(children.text('wp:post_name'), slug),
    writtenDate: date.local ? undefined : children.text('wp:post_date'),
    more,
  };
}
