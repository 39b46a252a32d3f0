import { type Named, nameOf } from '../schema/names.js';
import type { User } from '../users/users.js';
import type { Query } from './model.js';
import type { Term } from './terms.js';

/** What a visitor's address asks for. `home` is the list of the latest posts. */
export type Route =
  | {
      readonly kind: 'home';
      /** That of the page which lists the posts, if one does. */
      readonly title?: string;
    }
  | { readonly kind: 'single'; readonly type: string; readonly id: number }
  | { readonly kind: 'archive'; readonly type: string }
  | { readonly kind: 'term'; readonly term: Term }
  | { readonly kind: 'author'; readonly author: User }
  | { readonly kind: 'date'; readonly period: string }
  | { readonly kind: 'search'; readonly search: string; readonly type?: string | undefined }
  /** A page of a plugin's own. One that lists posts has a `query`. */
  | {
      readonly kind: 'custom';
      readonly heading: string;
      readonly template?: string | undefined;
      readonly query?: Query | undefined;
    }
  | { readonly kind: 'notFound' };

/** What a query is for. For any query but a page's main one, every question is answered with `false`. */
export class QueryRequest {
  /** The page whose main query this is. */
  readonly route: Route | undefined;
  readonly isFeed: boolean;
  /** The name of a query that `defineQuery` made. */
  readonly name: string | undefined;

  constructor(route?: Route, isFeed = false, name?: string) {
    this.name = name;
    this.route = route;
    this.isFeed = isFeed;
  }

  get isMain(): boolean {
    return this.route !== undefined;
  }

  get isHome(): boolean {
    return this.route?.kind === 'home';
  }

  get isSearch(): boolean {
    return this.route?.kind === 'search';
  }

  /** Whether it is the archive of this type or, without one, any type, term, author or date archive. */
  isArchive(type?: Named): boolean {
    if (type === undefined) return ['archive', 'term', 'author', 'date'].includes(this.route?.kind ?? '');
    return this.route?.kind === 'archive' && this.route.type === nameOf(type);
  }

  isSingle(type?: Named): boolean {
    return this.route?.kind === 'single' && (type === undefined || this.route.type === nameOf(type));
  }

  isTerm(taxonomy?: Named): boolean {
    return (
      this.route?.kind === 'term' && (taxonomy === undefined || this.route.term.taxonomy === nameOf(taxonomy))
    );
  }
}
