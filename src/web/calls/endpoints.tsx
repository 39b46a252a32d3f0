import { z } from 'zod';
import type { FieldInputs, Fields } from '../../fields/field.js';
import { aFunction, isRecord, toList } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Remove } from '../../kernel/registry.js';
import { t } from '../../kernel/translate.js';
import { isFromSameOrigin } from '../forms/origin.js';
import { localLink } from '../request.js';
import type { Web } from '../web.js';
import type { Asker } from './asker.js';
import {
  type Access,
  accessShape,
  admit,
  type BodyLimit,
  bodyLimitShape,
  type Call,
  failureOf,
  Refusal,
} from './call.js';
import { failureResponse, seeOther, themedPage, wantsPage } from './respond.js';

export const ENDPOINTS_PATH = '/_actions/';

/** What `site.endpoint` takes. */
export interface EndpointOptions<F extends Fields = Fields, Needs extends string = string>
  extends Access<Needs>,
    BodyLimit {
  readonly input?: F;
  /**
   * Does the work. A script gets what it returns as JSON. A form is sent back to its page, or to the `redirect`
   * that is returned, and is shown a `message`. In the admin, the link `undo` stands beside that. Throw a `Refusal` to say no.
   */
  run(call: Call<NoInfer<F>, NoInfer<Needs>>): unknown;
}

/** An action that the site's own forms and scripts can ask for. */
export interface Endpoint<F extends Fields = Fields> {
  /** Takes a POST of a form or of JSON. */
  readonly link: string;
  /** The link with an input in it, as `undo` takes. */
  linkWith(input: FieldInputs<F>): string;
  /** A form that is one button. */
  button(content: Html, input?: FieldInputs<F>, options?: ButtonOptions): Html;
  readonly remove: Remove;
}

/** How an endpoint's button looks and behaves. */
export interface ButtonOptions {
  readonly class?: string;
  /** Names it for screen readers. */
  readonly label?: string;
  /** The id to come back to. */
  readonly anchor?: string;
  /** A warning to show first, for what cannot be undone. */
  readonly confirm?: string;
}

export const endpointShape = accessShape.extend({
  ...bodyLimitShape,
  input: z.record(z.string(), z.unknown()).optional(),
  run: aFunction,
});

const ANCHOR = '_anchor';

function entriesOf(value: unknown, name = ''): [string, string][] {
  if (isRecord(value))
    return Object.entries(value).flatMap(([key, part]) => entriesOf(part, name ? `${name}.${key}` : key));
  return toList(value ?? []).map((one) => [name, String(one)]);
}

/** The ways to ask the endpoint at a link. */
export function endpointAt(link: string): Omit<Endpoint, 'remove'> {
  const linkWith = (input: object): string => `${link}?${new URLSearchParams(entriesOf(input))}`;
  const button: Endpoint['button'] = (content, input = {}, options = {}) => {
    const { class: className, label, anchor, confirm } = options;
    const form = (
      <form class="inline" method="post" action={anchor ? linkWith({ [ANCHOR]: anchor }) : link}>
        {entriesOf(input).map(([name, value]) => (
          <input type="hidden" name={name} value={value} />
        ))}
        <button type="submit" class={className} aria-label={label}>
          {content}
        </button>
      </form>
    );
    if (!confirm) return form;
    return (
      <details class="confirm">
        <summary>{content}</summary>
        <p>{confirm}</p>
        {form}
      </details>
    );
  };
  return { link, linkWith, button };
}

/** The page, and the place in it, that a form was sent from. */
function wayBack({ addresses }: Web, request: Request): string {
  const page = localLink(addresses.origin, request.headers.get('referer')) ?? addresses.link('/');
  const anchor = new URL(request.url).searchParams.get(ANCHOR);
  return anchor ? `${page}#${encodeURIComponent(anchor)}` : page;
}

function answerForm(web: Web, result: unknown, back: string): Awaitable<Response> {
  const { redirect, message, undo } = isRecord(result) ? result : ({} as Record<string, unknown>);
  const local = (link: unknown): string | undefined =>
    typeof link === 'string' ? localLink(web.addresses.origin, link) : undefined;
  const link = local(redirect) ?? back;
  if (typeof message !== 'string') return seeOther(link);
  if (link.startsWith(web.addresses.link('/admin/')))
    return web.adminRedirect(link, { text: message, undo: local(undo) });
  // The site's pages are the same for everyone, so they have no place for one visitor's message.
  const body = (
    <p>
      <a href={link}>{link === back ? t('Go back') : t('Continue')}</a>
    </p>
  );
  return themedPage(web, undefined, message, body);
}

/** It answers in the language of the page that asked: the user's for a screen of the admin, and else the site's. */
export function serveEndpoint(web: Web, request: Request, name: string, asker: Asker): Promise<Response> {
  const back = wayBack(web, request);
  const reader = back.startsWith(web.addresses.link('/admin/')) ? asker.user : undefined;
  return web.languages.speak(reader, () => answer(web, request, name, asker, back));
}

async function answer(
  web: Web,
  request: Request,
  name: string,
  asker: Asker,
  back: string,
): Promise<Response> {
  const { origin } = web.addresses;
  try {
    const endpoint = web.endpoints.get(name);
    if (!endpoint) throw new Refusal(t('This is no longer offered.'), 404);
    if (request.method !== 'POST') throw new Refusal(t('This address only takes a POST.'), 405);
    if (!isFromSameOrigin(request, origin))
      throw new Refusal(t('This was sent from another site, so nothing was done.'), 403);
    const result = await endpoint.run(await admit(web, `endpoint ${name}`, endpoint, request, asker));
    if (result instanceof Response) return new Response(result.body, result);
    return wantsPage(request) ? await answerForm(web, result, back) : Response.json(result ?? null);
  } catch (error) {
    return failureResponse(web, request, failureOf(web, `endpoint "${name}"`, error), back);
  }
}
