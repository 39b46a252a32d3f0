import { CONTENT_HTML, sanitizeHtml } from '../../kernel/sanitize.js';

const TAGS = CONTENT_HTML.tagNames?.join('|');
// A lone "<b" or "<a@b.example>" is common in plain text. A closing tag, a block or an entity is not.
const MARKUP = new RegExp(
  `</(?:${TAGS})>|<(?:br|hr|p|li) ?/?>|<img\\s|<!-- (?:wp:|more)|&(?:amp|lt|gt|quot|nbsp|#\\d+);`,
  'i',
);

/** HTML for text that nobody has checked. `isAltered` is set if the text cannot be told from it again. */
export async function toHtml(text: string): Promise<{ html: string; isAltered: boolean }> {
  if (!MARKUP.test(text)) {
    const html = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    return { html, isAltered: false };
  }
  const html = await sanitizeHtml(text, CONTENT_HTML);
  return { html, isAltered: html !== text };
}
