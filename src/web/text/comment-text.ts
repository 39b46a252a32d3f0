import { autop } from '@wordpress/autop';
import { COMMENT_HTML, sanitizeHtml } from '../../kernel/sanitize.js';

/** A comment as HTML, with paragraphs and without any markup that could do harm. */
export async function commentHtml(content: string): Promise<string> {
  // A commenter's headings must not become part of the page's outline.
  const html = autop(
    content.replace(/<h[1-6]\b[^<>]*>/gi, '<p><strong>').replace(/<\/h[1-6]>/gi, '</strong></p>'),
  );
  return content.includes('<') ? sanitizeHtml(html, COMMENT_HTML) : html;
}
