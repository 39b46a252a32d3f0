import type { Fields, Values } from '../fields/field.js';
import { mapFieldHtml } from '../fields/field-set.js';
import { CONTENT_HTML, sanitizeHtml } from '../kernel/sanitize.js';
import type { Actor } from '../users/roles.js';

const isTrusted = (actor: Actor | undefined): boolean => !actor || actor.can('unfiltered_html');

/** The HTML to store for what an actor wrote. What they left as it was is not theirs, and stays. */
export async function cleanHtml(
  actor: Actor | undefined,
  html: string,
  before: string | undefined,
): Promise<string> {
  return isTrusted(actor) || html === before ? html : sanitizeHtml(html, CONTENT_HTML);
}

/** The same for the rich text in stored fields, however deep it is. */
export async function cleanFields(
  actor: Actor | undefined,
  fields: Fields,
  stored: Values,
  before: Values = {},
): Promise<Values> {
  if (isTrusted(actor)) return stored;
  const htmlIn = (values: Values): string[] => {
    const found: string[] = [];
    mapFieldHtml(fields, values, (html) => {
      found.push(html);
      return html;
    });
    return found;
  };
  const cleaned = new Map(htmlIn(before).map((html) => [html, html]));
  for (const html of htmlIn(stored))
    cleaned.set(html, cleaned.get(html) ?? (await sanitizeHtml(html, CONTENT_HTML)));
  return mapFieldHtml(fields, stored, (html) => cleaned.get(html) ?? '');
}
