import { own } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { DETAILS_KEY, FILE_KEY, type Imported } from '../imported.js';
import { type MapLink, mapContentLinks, mapHtmlLinks, mapValueLinks } from '../links.js';
import type { WxrItem, WxrTerm } from '../wxr/records.js';
import type { OldSite } from './old-site.js';
import type { Plan } from './plan.js';

type Localized<Record> = Record & Pick<Imported, 'links'>;

const POST_ID = /(?<=^\/(?:index\.php)?\?(?:.*[&;])?(?:p|page_id|attachment_id)=)\d+/;

/** Makes links to the old site's pages lead to this site's, and notes what they were. */
export class Localizer {
  readonly #oldSite: OldSite;
  readonly #base: string;
  readonly #plan: Plan;
  /** What a text with such a link must hold. Most hold none, and are not looked at again. */
  readonly #signs: readonly string[];

  constructor(oldSite: OldSite, base: string, plan: Plan) {
    [this.#oldSite, this.#base, this.#plan] = [oldSite, base, plan];
    const pathsChange = oldSite.base !== base || plan.movesIds;
    this.#signs = oldSite.host === '' ? [] : [oldSite.host, ...(pathsChange ? [`"${oldSite.base}/`] : [])];
  }

  item(item: WxrItem): Localized<WxrItem> {
    const { content, excerpt, meta, more } = item;
    const mayLink = this.#mayLink;
    if (!more?.links && !mayLink(content) && !mayLink(excerpt) && !meta.some(([, text]) => mayLink(text)))
      return item;
    return this.#noting(more?.links, (map) => ({
      ...item,
      content: mapContentLinks(content, map),
      excerpt: mapHtmlLinks(excerpt, map),
      meta: meta.map(([key, text]) => [
        key,
        key === FILE_KEY || key === DETAILS_KEY ? text : mapValueLinks(text, map),
      ]),
    }));
  }

  term(term: WxrTerm): Localized<WxrTerm> {
    return this.#noting(term.more?.links, (map) => ({
      ...term,
      description: mapHtmlLinks(term.description ?? '', map),
      meta: term.meta?.map(([key, text]) => [key, mapValueLinks(text, map)]),
    }));
  }

  /** The path from this site's home that a link to the old site has here. Any other link stays as it is. */
  path(link: string): string {
    const path = this.#oldSite.localize(link);
    return path === link ? link : this.#following(path);
  }

  readonly #mayLink = (text: string): boolean => this.#signs.some((sign) => text.includes(sign));

  #following(path: string): string {
    return path.replace(POST_ID, (id) => String(this.#plan.idOf(Number(id)) ?? id));
  }

  #noting<Result>(
    meant: Readonly<Record<string, string>> = {},
    change: (map: MapLink) => Result,
  ): Localized<Result> {
    const places = new Map<string, string[]>();
    const result = change((link, isMarkup) => {
      const isPath = /^\/(?!\/)/.test(link);
      const whole = own(meant, link) ?? (isPath && isMarkup ? this.#oldSite.origin + link : link);
      const path = this.#oldSite.localize(whole);
      const followed = path === whole ? path : this.#following(path);
      const isRight = isPath && whole !== own(meant, link) && this.#oldSite.base === this.#base;
      const isSame = path === whole || (isRight && followed === path);
      const here = isSame ? link : this.#base + followed;
      // A link with an id that has changed must not go back as it came.
      if (here.startsWith('/')) getOrSet(places, here, () => []).push(followed === path ? link : here);
      return here;
    });
    const changed = [...places]
      .filter(([here, links]) => links.some((link) => link !== here))
      .map(([here, links]) => [here, new Set(links).size === 1 ? links.slice(0, 1) : links]);
    return { ...result, ...(changed.length > 0 && { links: Object.fromEntries(changed) }) };
  }
}
