import { own } from '../kernel/check.js';
import { DATE_TAGS, fillPattern, tagsIn } from './permalink.js';
import type { PostType } from './post-type.js';
import type { Schema } from './schema.js';
import type { Settings } from './settings.js';
import type { Taxonomy } from './taxonomy.js';

/** What a post's address is made from. */
export interface AddressParts {
  readonly id: number;
  readonly slug: string;
  readonly date: string;
  /** The slugs of its ancestors, from the top. */
  readonly ancestors: readonly string[];
  readonly author: string | undefined;
  /** The path of its term with the lowest id in a taxonomy. */
  termPath(taxonomy: string): string | undefined;
}

/**
 * Makes the site's addresses. A path is decoded and starts at the site's home, a link is encoded and
 * starts at the host's root, and a URL is whole.
 */
export class Addresses {
  /** What the site's address has after the host, such as `/blog`. */
  readonly base: string;
  readonly origin: string;
  /** What the addresses of categories, tags, authors and dates start with, taken from those of posts. */
  readonly front: string;
  readonly dateFront: string;
  readonly #slash: string;
  readonly #frontPage: number | null;

  constructor(schema: Schema, settings: Settings, url: string) {
    const { origin, pathname } = new URL(url);
    const pattern = schema.types.get('post')?.permalink ?? '/%postname%/';
    this.origin = origin;
    this.base = pathname.replace(/\/+$/, '');
    this.front = pattern.slice(0, pattern.lastIndexOf('/', pattern.indexOf('%')));
    // Without the extra segment, the post /2020/ and the year 2020 would have one address.
    this.dateFront = tagsIn(pattern).slice(0, 3).includes('post_id') ? `${this.front}/date` : this.front;
    this.#slash = pattern.endsWith('/') ? '/' : '';
    this.#frontPage = settings.frontPage;
  }

  post(type: PostType, post: AddressParts): string {
    if (post.id === this.#frontPage) return '/';
    const slug = post.slug || String(post.id);
    return fillPattern(type.permalink, (tag) => {
      if (tag === 'postname') return slug;
      if (tag === 'pagename') return post.ancestors.length > 0 ? `${post.ancestors.join('/')}/${slug}` : slug;
      if (tag === 'post_id') return String(post.id);
      if (tag === 'author') return post.author ?? 'unknown';
      const span = own(DATE_TAGS, tag);
      return span ? post.date.slice(...span) : (post.termPath(tag) ?? 'uncategorized');
    });
  }

  taxonomyBase({ name, path }: Taxonomy): string {
    return `${name === 'category' || name === 'post_tag' ? this.front : ''}/${path}`;
  }

  term(taxonomy: Taxonomy, term: { readonly slug: string; readonly path: string }): string {
    return `${this.taxonomyBase(taxonomy)}/${taxonomy.nestedPaths ? term.path : term.slug}${this.#slash}`;
  }

  archive(type: PostType): string | null {
    return type.archive === null ? null : `/${type.archive}${this.#slash}`;
  }

  author(slug: string): string {
    return `${this.front}/author/${slug}${this.#slash}`;
  }

  /** `period` is `2026`, `2026-03` or `2026-03-29`. */
  date(period: string): string {
    return `${this.dateFront}/${period.replaceAll('-', '/')}${this.#slash}`;
  }

  /** A path with further segments, such as `page/2` or `feed`. */
  below(path: string, segments: string): string {
    return `${path.replace(/\/$/, '')}/${segments}${this.#slash}`;
  }

  link(path: string): string {
    if (!/[^\w\-./~]/.test(path)) return this.base + path;
    return this.base + path.replace(/[^\w\-./~]+/g, (run) => encodeURIComponent(Buffer.from(run).toString()));
  }

  url(link: string): string {
    return link.startsWith('/') && !link.startsWith('//') ? this.origin + link : link;
  }
}

/** The form in which paths are compared, and old ones are stored. */
export const comparablePath = (path: string): string =>
  path.toLowerCase().normalize('NFC').replace(/\/$/, '');
