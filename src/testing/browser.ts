import { fromHtml } from 'hast-util-from-html';
import type { OpenSite } from '../app/open.js';
import { QuoinError } from '../kernel/errors.js';
import { type FormEntries, type FormValues, formsIn, type SubmitOptions, type TestForm } from './form.js';
import { type Root, textIn } from './markup.js';

/** What a site answered. */
export interface TestPage {
  /** Its whole address, after any redirects. */
  readonly url: string;
  readonly status: number;
  readonly headers: Headers;
  /** Where it redirects to, for a browser that does not follow. */
  readonly location: string | null;
  readonly html: string;
  /** Its words, without the markup. */
  text(): string;
  json<Value = unknown>(): Value;
  forms(): TestForm[];
  /** Fills in and sends the one form that has these inputs and this button. */
  submit(values: FormValues, options?: SubmitOptions): Promise<TestPage>;
}

/** How a browser behaves. */
export interface BrowserOptions {
  /** The address that its requests come from, which rate limits count by. */
  readonly ip?: string;
  /** It does unless this is `false`. */
  readonly followsRedirects?: boolean;
}

/** A browser without scripts, which keeps its cookies. Paths start at the host, as a post's `link` does. */
export interface Browser {
  /** Any request, with the options of `fetch`. */
  request(path: string, init?: RequestInit): Promise<TestPage>;
  get(path: string): Promise<TestPage>;
  /** Sends JSON, as a script on one of the site's pages would. */
  post(path: string, body?: unknown): Promise<TestPage>;
  readonly cookies: Map<string, string>;
}

const MAX_REDIRECTS = 20;
/** Without it, forms, endpoints and routes take the asker for a script, and answer with JSON. */
const FOR_A_PAGE = { accept: 'text/html' };

function bodyOf(entries: FormEntries, isMultipart: boolean): FormData | URLSearchParams {
  if (!isMultipart)
    return new URLSearchParams(
      entries.map(([name, value]): [string, string] => [
        name,
        typeof value === 'string' ? value : value.name,
      ]),
    );
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  return body;
}

function pageOf(
  url: string,
  { status, headers }: Response,
  html: string,
  request: Browser['request'],
): TestPage {
  let root: Root | undefined;
  const parsed = (): Root => (root ??= fromHtml(html));
  const forms = (): TestForm[] =>
    formsIn(parsed(), url, (method, action, entries, isMultipart) =>
      method === 'POST'
        ? request(action.href, {
            method,
            body: bodyOf(entries, isMultipart),
            headers: { ...FOR_A_PAGE, referer: url },
          })
        : request(new URL(`?${bodyOf(entries, false)}`, action).href, { headers: FOR_A_PAGE }),
    );
  return {
    url,
    status,
    headers,
    html,
    location: headers.get('location'),
    text: () => textIn(parsed()),
    json: () => JSON.parse(html),
    forms,
    async submit(values, options = {}) {
      const inputs = Object.keys(values);
      const [form, other] = forms().filter((one) => one.has(inputs, options.button));
      if (form && !other) return form.submit(values, options);
      const wanted = [...inputs, options.button].flatMap((one) => (one ? `"${one}"` : [])).join(', ');
      const present = forms().map(({ entries }) => `(${entries.map(([name]) => name).join(', ')})`);
      throw new QuoinError(
        form
          ? `Several forms at ${url} fit. Name a button, or choose one from page.forms().`
          : `No form at ${url}, whose status is ${status}, has ${wanted}. Its forms have: ${present.join(', ') || 'nothing'}.`,
      );
    },
  };
}

/** A browser for any open site. Its requests reach that site alone, and use no network. */
export function browserFor(
  site: Pick<OpenSite, 'fetch' | 'url'>,
  { ip = '192.0.2.1', followsRedirects = true }: BrowserOptions = {},
): Browser {
  const cookies = new Map<string, string>();
  const { origin } = new URL(site.url('/'));

  async function request(path: string, init: RequestInit = {}, redirects = 0): Promise<TestPage> {
    const url = new URL(path, origin);
    const headers = new Headers(init.headers);
    const cookie = [...cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    for (const [name, value] of Object.entries({ cookie, origin }))
      if (!headers.has(name)) headers.set(name, value);
    const response = await site.fetch(new Request(url, { ...init, headers }), { ip });
    for (const line of response.headers.getSetCookie()) {
      const [, name = '', value = ''] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (/;\s*max-age=0/i.test(line)) cookies.delete(name);
      else cookies.set(name, value);
    }
    const page = pageOf(url.href, response, await response.text(), request);
    const next = page.location && page.status >= 300 && page.status < 400 && new URL(page.location, url);
    if (!followsRedirects || !next || next.origin !== origin) return page;
    if (redirects === MAX_REDIRECTS) throw new QuoinError(`${url} redirects without end.`);
    return request(
      next.href,
      page.status >= 307 ? init : { headers: { accept: headers.get('accept') ?? '*/*' } },
      redirects + 1,
    );
  }

  const headers = { 'content-type': 'application/json', accept: 'application/json' };
  return {
    request: (path, init) => request(path, init),
    get: (path) => request(path, { headers: FOR_A_PAGE }),
    post: (path, body = {}) => request(path, { method: 'POST', headers, body: JSON.stringify(body) }),
    cookies,
  };
}
