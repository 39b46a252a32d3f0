import { z } from 'zod';
import type { FieldInputs, Fields } from '../../fields/field.js';
import { aFunction, isRecord, toList } from '../../kernel/check.js';
import type { Html } from '../../kernel/html.js';
import type { Remove } from '../../kernel/registry.js';
import { isFromSameOrigin } from '../forms/origin.js';
import { localLink } from '../request.js';
import type { Web } from '../web.js';
import { type Access, type Asker, accessShape, admit, type Call, failureOf, Refusal } from './call.js';
import { failureResponse, seeOther, wantsPage } from './respond.js';

export const ENDPOINTS_PATH = '/_actions/';

/** What `site.endpoint` takes. */
export interface EndpointOptions<F extends Fields = Fields, Needs extends string = string>
  extends Access<Needs> {
  readonly input?: F;
  /**
   * Does the work. A script gets what it returns as JSON. A form is sent back to its page, or to the `redirect`
   * that is returned, and in the admin a `message` is shown there. Throw a `Refusal` to say no.
   */
  run(call: Call<NoInfer<F>, NoInfer<Needs>>): unknown;
}

/** An action that the site's own forms and scripts can ask for. */
export interface Endpoint<F extends Fields = Fields> {
  /** Takes a POST of a form or of JSON. */
  readonly link: string;
  /** A form that is one button. `label` names it for screen readers, and `anchor` is the id to come back to. */
  button(
    content: Html,
    input?: FieldInputs<F>,
    options?: { readonly class?: string; readonly label?: string; readonly anchor?: string },
  ): Html;
  readonly remove: Remove;
}

export const endpointShape = accessShape.extend({
  input: z.record(z.string(), z.unknown()).optional(),
  run: aFunction,
});

function hiddenInputs(name: string, value: unknown): Html {
  if (isRecord(value))
    return Object.entries(value).map(([key, part]) => hiddenInputs(name ? `${name}.${key}` : key, part));
  return toList(value ?? []).map((one) => <input type="hidden" name={name} value={String(one)} />);
}

export const endpointButton =
  (link: string): Endpoint['button'] =>
  (content, input = {}, { class: className, label, anchor } = {}) => (
    // A redirect keeps the fragment of the address that was asked for.
    <form class="inline" method="post" action={anchor ? `${link}#${anchor}` : link}>
      {hiddenInputs('', input)}
      <button type="submit" class={className} aria-label={label}>
        {content}
      </button>
    </form>
  );

export async function serveEndpoint(
  web: Web,
  request: Request,
  name: string,
  asker: Asker,
): Promise<Response> {
  const { origin } = web.addresses;
  const back = localLink(origin, request.headers.get('referer')) ?? web.addresses.link('/');
  try {
    const endpoint = web.endpoints.get(name);
    if (!endpoint) throw new Refusal('This is no longer offered.', 404);
    if (request.method !== 'POST') throw new Refusal('This address only takes a POST.', 405);
    if (!isFromSameOrigin(request, origin))
      throw new Refusal('This was sent from another site, so nothing was done.', 403);
    const result = await endpoint.run(await admit(web, `endpoint ${name}`, endpoint, request, asker));
    if (result instanceof Response) return new Response(result.body, result);
    if (!wantsPage(request)) return Response.json(result ?? null);
    const { redirect, message } = isRecord(result) ? result : ({} as Record<string, unknown>);
    const link = (typeof redirect === 'string' && localLink(origin, redirect)) || back;
    const isAdmin = link.startsWith(web.addresses.link('/admin/'));
    return isAdmin && typeof message === 'string' ? web.adminRedirect(link, message) : seeOther(link);
  } catch (error) {
    return failureResponse(web, request, failureOf(web, `endpoint "${name}"`, error), back);
  }
}
