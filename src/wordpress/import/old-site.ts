import { decodePercent } from '../../kernel/text.js';

export const parseAddress = (url: string): URL | undefined => {
  const whole = url.startsWith('//') ? `http:${url}` : url;
  return /^https?:\/\//i.test(whole) && URL.canParse(whole) ? new URL(whole) : undefined;
};
export const hostOf = (url: URL): string => url.host.replace(/^www\./, '');

const NO_PAGE = /^\/\/|\/wp-(?:content|includes)\/|\.(?!html?$|php$)(?:[a-z][a-z\d]{1,4}|7z|3gp)$/i;

/** Where the site that made an export was. */
export class OldSite {
  /** The same for http and https, with or without www. */
  readonly name: string;
  /** Without www. */
  readonly host: string;
  readonly origin: string;
  /** What its address had after the host, such as `/blog`. */
  readonly base: string;

  /** Takes the first address that is one: the home page's, or failing that any on its host. */
  constructor(homes: readonly string[], anyLink: string) {
    const home = homes.map(parseAddress).find(Boolean);
    const url = home ?? parseAddress(anyLink);
    this.host = url ? hostOf(url) : '';
    this.origin = url?.origin ?? '';
    this.base = home?.pathname.replace(/\/(index\.php)?$/, '') ?? '';
    this.name = this.host + this.base;
  }

  /** An item's link as a decoded path from the home page, and its parameters. */
  locate(link: string): { path: string; parameters: URLSearchParams } | undefined {
    const url = parseAddress(link);
    return url && { path: decodePercent(this.#below(url) ?? url.pathname), parameters: url.searchParams };
  }

  /** An address on the old site as one on this site. Others, and those of files, stay as they are. */
  localize(link: string): string {
    const url = parseAddress(link);
    const path = url && hostOf(url) === this.host ? this.#below(url) : undefined;
    const isPage = url && path && !NO_PAGE.test(path);
    return isPage ? path + url.search + url.hash : link;
  }

  #below({ pathname }: URL): string | undefined {
    return `${pathname}/`.startsWith(`${this.base}/`) ? pathname.slice(this.base.length) || '/' : undefined;
  }
}
