import { Ambient } from '../kernel/ambient.js';
import type { User } from '../users/users.js';
import type { RefusedForm } from './forms/public-form.js';
import { withoutTracking } from './tracking.js';

/** The request that a page is being rendered for. */
export interface PageRequest {
  readonly query: URLSearchParams;
  /** Whoever is signed in. */
  readonly user: User | undefined;
  /** The link to this page, with some parameters changed. An empty one is left out. */
  link(changes?: Readonly<Record<string, string | number | null | undefined>>): string;
}

/** What is gathered while one page is rendered. */
export interface Rendering {
  readonly request: PageRequest;
  /** The scripts and styles that it uses, by name, with their data. */
  readonly used: Map<string, object>;
  /** How often each form has been shown on it. */
  readonly forms: Map<string, number>;
  /** The id of the form that has just been sent. */
  readonly sent: string | null;
  readonly refused?: RefusedForm | undefined;
}

/** The parameters that say which form is being sent, and which has been. */
export const [FORM_PARAMETER, SENT_PARAMETER] = ['_form', '_sent'];

export const rendering = new Ambient<Rendering>();

export function renderingOf(url: URL | undefined, user: User | undefined, refused?: RefusedForm): Rendering {
  const query = url?.search ? withoutTracking(url.searchParams) : new URLSearchParams();
  const sent = query.get(SENT_PARAMETER);
  for (const name of [FORM_PARAMETER, SENT_PARAMETER]) query.delete(name);
  const link: PageRequest['link'] = (changes = {}) => {
    const next = new URLSearchParams(query);
    for (const [name, value] of Object.entries(changes)) {
      if (value === null || value === undefined || value === '') next.delete(name);
      else next.set(name, String(value));
    }
    // Two slashes would start the name of another host.
    return (url?.pathname.replace(/^\/+/, '/') ?? '') + (next.size > 0 ? `?${next}` : '');
  };
  return { request: { query, user, link }, used: new Map(), forms: new Map(), sent, refused };
}

/** Outside a page, such as in a job, it is a visitor's request without parameters. */
export const currentRequest = (): PageRequest =>
  (rendering.get() ?? renderingOf(undefined, undefined)).request;

/** The link, if it leads to this site, without its scheme and host. */
export function localLink(origin: string, link: string | null | undefined): string | undefined {
  const url = link && URL.canParse(link, origin) ? new URL(link, origin) : undefined;
  return url?.origin === origin ? url.pathname.replace(/^\/+/, '/') + url.search + url.hash : undefined;
}
