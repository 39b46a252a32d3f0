import { raw as honoRaw } from 'hono/html';
import { type Child, Fragment } from 'hono/jsx';
import { jsx } from 'hono/jsx/jsx-runtime';
import { HtmlEscapedCallbackPhase, resolveCallback } from 'hono/utils/html';

/** What templates and shortcodes return: JSX, text (which is escaped), a list of these, or nothing. */
export type Html = Child;

/** Marks HTML that you trust, so that it is written as it is. */
export function raw(html: string): Html {
  return honoRaw(html);
}

/** Turns JSX into a string of HTML. */
export async function renderHtml(html: Html): Promise<string> {
  const root = jsx(Fragment, { children: [html] });
  return String(await resolveCallback(root as never, HtmlEscapedCallbackPhase.Stringify, false, {}));
}

/** Whether following or loading this address could run a script. */
export function isUnsafeUrl(url: string): boolean {
  if (url.startsWith('/')) return false;
  // Browsers skip white space and control characters while they read the scheme.
  const start = url.replace(/[\p{Cc}\s]/gu, '');
  return /^(?:javascript:|vbscript:|data:(?!image\/(?:png|jpeg|gif|webp|avif)[;,]))/i.test(start);
}
