import { autop } from '@wordpress/autop';
import type { Schema } from 'hast-util-sanitize';

const ALLOWED: Schema = {
  tagNames:
    'a abbr b blockquote br cite code del dd dl dt em i ins kbd li ol p pre q s strong sub sup table tbody td th thead tr ul'.split(
      ' ',
    ),
  attributes: { a: ['href', 'title'], abbr: ['title'] },
  protocols: { href: ['http', 'https', 'mailto'] },
  required: { a: { rel: 'nofollow ugc' } },
  strip: ['script', 'style'],
};

/** A comment as HTML, with paragraphs and without any markup that could do harm. */
export async function commentHtml(content: string): Promise<string> {
  // A commenter's headings must not become part of the page's outline.
  const html = autop(
    content.replace(/<h[1-6]\b[^<>]*>/gi, '<p><strong>').replace(/<\/h[1-6]>/gi, '</strong></p>'),
  );
  if (!content.includes('<')) return html;
  // Loaded on first use, since most commands never need an HTML parser.
  const [{ fromHtml }, { sanitize }, { toHtml }] = await Promise.all([
    import('hast-util-from-html'),
    import('hast-util-sanitize'),
    import('hast-util-to-html'),
  ]);
  return toHtml(sanitize(fromHtml(html, { fragment: true }), ALLOWED));
}
