import { decodeHTMLStrict } from 'entities';
import { decodePercent } from '../../kernel/text.js';

// Quoin keeps titles and names as plain text. WordPress keeps them as HTML, so clients put them into a page as they are.

export { escapeText as nameToHtml } from 'entities';

/** A title or name that a client sent, as plain text. What it sends back as it read it stays as it is. */
export function nameFromHtml(sent: string | undefined, stored?: string): string | undefined {
  return sent === undefined || sent === stored ? sent : decodeHTMLStrict(sent);
}

export const decodeSlug = (slug: string): string => decodePercent(slug).replaceAll('\0', '').toLowerCase();
