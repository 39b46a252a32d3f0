import { autop } from '@wordpress/autop';

// Markup, or white space at the edge of a line, is what needs all of `autop`'s thirty passes.
const NEEDS_CARE = /[<\r]|^\s|\s$|[^\S\n]\n|\n[^\S\n]/;

/** Classic text with its paragraphs and line breaks, as WordPress makes them. */
export function withParagraphs(text: string): string {
  if (text === '' || NEEDS_CARE.test(text)) return autop(text);
  return `<p>${text.replace(/\n+/g, (ends) => (ends.length > 1 ? '</p>\n<p>' : '<br />\n'))}</p>\n`;
}
