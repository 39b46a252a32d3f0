import type { Display } from '../../fields/field.js';
import { showFields } from '../../fields/field-list.js';
import { isShownOn } from '../../fields/show-on.js';
import { defineFilter } from '../../kernel/hooks.js';
import { type Html, raw } from '../../kernel/html.js';
import { htmlToText, shorten } from '../../kernel/text.js';
import type { Post } from '../../query/post.js';
import type { Web } from '../web.js';
import { renderText } from './render.js';
import { parseShortcodes } from './shortcode-parser.js';

export const contentFilter = defineFilter<string, [post: Post]>('content');
export const excerptFilter = defineFilter<string, [post: Post]>('excerpt');

const PAGE_BREAK = /(?:<!-- wp:nextpage -->\s*)?<!--nextpage-->(?:\s*<!-- \/wp:nextpage -->)?/;
const NOT_PROSE = /<(h[1-6]|figcaption)\b[\s\S]*?(?:<\/\1>|$)/gi;
const MEDIA_SHORTCODES = ['caption', 'wp_caption', 'embed', 'audio', 'video'];

/** A post's content, split at its page breaks. */
export function pagesOf({ content }: Pick<Post, 'content'>): string[] {
  const pages = content.split(PAGE_BREAK).filter((page) => page.trim() !== '');
  return pages.length > 0 ? pages : [''];
}

/** The HTML of a post's content, or of one of its pages. It does not ask for a password. */
export async function contentOfPost(web: Web, post: Post, page?: number): Promise<string> {
  const text = page === undefined ? post.content : (pagesOf(post)[page - 1] ?? '');
  return web.hooks.apply(
    contentFilter,
    await web.languages.speak(undefined, () => renderText(web, text, post)),
    post,
  );
}

/** Plain text: the excerpt that was written, or else the start of the content. */
export function excerptOfPost(
  web: Pick<Web, 'hooks' | 'shortcodes'>,
  post: Post,
  words = 55,
  markCut = (start: string): string => `${start.replace(/(?<![\s,;:.])[\s,;:.]+$/, '')}…`,
): Promise<string> {
  const plain = (html: string, depth = 0): string =>
    parseShortcodes(html, (name) => web.shortcodes.get(name) !== undefined)
      .map((piece) => {
        if (typeof piece === 'string') return piece;
        return MEDIA_SHORTCODES.includes(piece.name) || depth > 5
          ? ' '
          : plain(piece.inner ?? ' ', depth + 1);
      })
      .join('');
  const written = htmlToText(plain(post.excerpt));
  if (written) return web.hooks.apply(excerptFilter, written, post);

  const teaser = (post.content.split(/<!--(?:more\b|nextpage)/, 1)[0] ?? '').replace(NOT_PROSE, ' ');
  const text = htmlToText(plain(teaser).replace(/^[ \t]*https?:\/\/\S+[ \t]*\r?$/gm, ''));
  const start = text.split(' ', words).join(' ');
  // Text without spaces, such as Japanese, is cut by its length.
  const isUnspaced = start.length > 15 * start.split(' ').length || /[\u3040-\u9fff]{4}/.test(start);
  const cut = isUnspaced ? shorten(start, words * 3) : start;
  return web.hooks.apply(excerptFilter, cut.length < text.length ? markCut(cut) : cut, post);
}

/** What these fields of a post need to show their values. */
export async function displayOf(web: Web, post: Post, names: readonly string[]): Promise<Display> {
  const references = await post.references(...names);
  const { language, dateFormat, timeFormat } = web.settings;
  return {
    language,
    dateFormat,
    timeFormat,
    media: references.media,
    user: references.user,
    post(id) {
      const other = references.post(id);
      return other && { title: other.title, link: web.schema.type(other.type).public ? other.link : null };
    },
    term(id) {
      const term = references.term(id);
      return term && { name: term.name, link: web.schema.taxonomy(term.taxonomy).public ? term.link : null };
    },
    richText: async (html) => raw(await renderText(web, html, post)),
  };
}

/** A post's public fields, or the named ones of them, as a description list. */
export async function fieldsOfPost(web: Web, post: Post, names?: readonly string[]): Promise<Html> {
  const { fields } = web.schema.type(post.type);
  const shown = (names ?? Object.keys(fields)).filter(
    (name) =>
      fields[name]?.options.public &&
      (names || !fields[name].options.hidden) &&
      isShownOn(fields[name], post, web.settings),
  );
  if (shown.length === 0) return null;
  return showFields(fields, post.fields, await displayOf(web, post, shown), shown);
}
