import { COMMENT_HTML, sanitizeHtml } from '../../kernel/sanitize.js';
import { withParagraphs } from './paragraphs.js';

const TAGS = [
  ...(COMMENT_HTML.tagNames ?? []),
  'div span img font u small script style iframe h[1-6]'.split(' '),
].flat();
// Any other "<" is something that the commenter wrote, as in "x<y".
const NOT_A_TAG = new RegExp(`<(?!/?(?:${TAGS.join('|')})(?:\\s*/?|\\s[^<>=]*=[^<>]*)>|!--)`, 'gi');

/** A comment as HTML, with paragraphs and without any markup that could do harm. */
export async function commentHtml(content: string): Promise<string> {
  // A commenter's headings must not become part of the page's outline.
  const html = withParagraphs(
    content
      .replace(NOT_A_TAG, '&lt;')
      .replace(/<h[1-6]\b[^<>]*>/gi, '<p><strong>')
      .replace(/<\/h[1-6]>/gi, '</strong></p>'),
  );
  return content.includes('<') ? sanitizeHtml(html, COMMENT_HTML) : html;
}
