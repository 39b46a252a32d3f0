// What a plugin's scripts import from 'quoin/browser'.

import { t } from './translate.browser.js';

export { type BrowserTranslator, t } from './translate.browser.js';

/** What the server refused a request with. */
export class Refusal extends Error {
  readonly status: number;
  /** What is wrong with each input, by its name. */
  readonly issues: readonly { readonly path: string; readonly message: string }[];

  constructor(status: number, message: string, issues: Refusal['issues'] = []) {
    super(message);
    this.status = status;
    this.issues = issues;
  }
}

/** The data that `site.use(name, data)` gave for this page. */
export function dataOf<Data extends object>(name: string): Data {
  // A post's content can hold any id, but no script.
  return JSON.parse(document.querySelector(`script#quoin-data-${CSS.escape(name)}`)?.textContent ?? '{}');
}

/**
 * Fetches a page of this site, to take parts from. It throws for anything else, since a link that a script finds in
 * the page may be one that a post's author wrote.
 */
export async function fetchPage(link: string, signal?: AbortSignal): Promise<Document> {
  const response = await fetch(link, { mode: 'same-origin', signal });
  const isPage =
    /^https?:/.test(response.url) && /^text\/html\b/.test(response.headers.get('content-type') ?? '');
  if (!isPage) throw new Error(`${link} is no page of this site.`);
  return new DOMParser().parseFromString(await response.text(), 'text/html');
}

/** Asks an endpoint, with JSON or with what a form holds, and gives what it returned. Throws a `Refusal`. */
export async function call<Result = unknown>(link: string, input: object = {}): Promise<Result> {
  const isForm = input instanceof FormData;
  const response = await fetch(link, {
    method: 'POST',
    headers: { accept: 'application/json', ...(!isForm && { 'content-type': 'application/json' }) },
    body: isForm ? input : JSON.stringify(input),
  }).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  if (response?.ok && answer !== undefined) return answer;
  throw new Refusal(
    response?.status ?? 0,
    answer?.message ?? t('The site did not answer. Check your connection.'),
    answer?.issues,
  );
}
