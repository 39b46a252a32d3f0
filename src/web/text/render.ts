import { Ambient } from '../../kernel/ambient.js';
import { QuoinError } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import { type Html, raw, renderHtml } from '../../kernel/html.js';
import { renderEachTime } from '../../kernel/watch.js';
import type { Post } from '../../query/post.js';
import type { Web } from '../web.js';
import { hasBlocks, joinBlocks } from './blocks.js';
import { embed } from './embed.js';
import { withParagraphs } from './paragraphs.js';
import { parseShortcodes, type ShortcodeUse } from './shortcode-parser.js';
import { readAttributes } from './shortcodes.js';
import { Slots } from './slots.js';

export type Renderers = Pick<Web, 'shortcodes' | 'blocks' | 'log'>;

const MAX_DEPTH = 20;
// Depth alone would not stop a text that includes itself several times over.
const MAX_NESTED = 5000;
const MAX_IN_TEXT = 10_000;
const nesting = new Ambient<{ depth: number; budget: { left: number } }>();

const PREFORMATTED = /<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1\s*>|(?![\s\S]))/;
const ADDRESS_ON_ITS_OWN = new RegExp(
  `${PREFORMATTED.source}|<[a-z!][^<>]*>|^[ \\t]*(https?://[^\\s<>"\\ue000]+)[ \\t]*$`,
  'gim',
);

/** Stored content as HTML: blocks and shortcodes are run, and classic text gets its paragraphs. */
export function renderText(renderers: Renderers, content: string, post: Post | undefined): Promise<string> {
  const rendering = new Rendering(renderers, post);
  const text = Slots.clean(content).replace(/\r\n?/g, '\n');
  return hasBlocks(text)
    ? rendering.blocks(text).then((joined) => rendering.finish(joined, false))
    : rendering.finish(text, true);
}

class Rendering {
  readonly #renderers: Renderers;
  readonly #post: Post | undefined;
  readonly #slots = new Slots();
  #runs = 0;

  constructor(renderers: Renderers, post: Post | undefined) {
    this.#renderers = renderers;
    this.#post = post;
  }

  blocks(text: string): Promise<string> {
    return joinBlocks(text, (block, stored) => {
      if (block.name === 'core/freeform' || block.name === 'core/shortcode') return this.#classic(block.html);
      const render = this.#renderers.blocks.get(block.name);
      if (!render) return undefined;
      return this.#run(`The block ${block.name}`, () =>
        render(block, {
          post: this.#post,
          content: async () => raw(await this.finish(await stored(), false)),
          render: async (content) => raw(await renderText(this.#renderers, content, this.#post)),
        }),
      );
    });
  }

  async finish(text: string, paragraphs: boolean): Promise<string> {
    let html = '';
    for (const piece of parseShortcodes(text, (name) => this.#renderers.shortcodes.get(name) !== undefined)) {
      html += typeof piece === 'string' ? piece : await this.#shortcode(piece, paragraphs);
    }
    if (paragraphs && html.includes('://')) html = await this.#embedAddresses(html);
    return this.#slots.fill(paragraphs ? withParagraphs(html) : html);
  }

  // A shortcode that opens in one block may close in another, so such a block is left to the last pass.
  async #classic(html: string): Promise<string> {
    const isOneTag = /^\s*\[[^[\]]*\]\s*$/.test(html);
    return isOneTag || html.trim() === '' ? html : this.#slots.hold(await this.finish(html, true));
  }

  async #embedAddresses(text: string): Promise<string> {
    let [html, done] = ['', 0];
    for (const { 0: whole, 2: url, index } of text.matchAll(ADDRESS_ON_ITS_OWN)) {
      if (!url) continue;
      html +=
        text.slice(done, index) + this.#slots.hold(await renderHtml(embed(url.replaceAll('&amp;', '&'))));
      done = index + whole.length;
    }
    return html + text.slice(done);
  }

  #shortcode(use: ShortcodeUse, paragraphs: boolean): Promise<string> {
    const { inner = '', positional } = use;
    return this.#run(`The shortcode [${use.name}]`, () => {
      const shortcode = this.#renderers.shortcodes.get(use.name);
      const attributes =
        shortcode && readAttributes(shortcode.attributes, use, this.#renderers.log, this.#post);
      const content = async (): Promise<Html> =>
        raw(await this.finish(inner, paragraphs && /\n\s*\n/.test(inner)));
      const source = use.inner && this.#slots.fill(use.inner);
      return attributes && shortcode.render(attributes, { post: this.#post, content, source, positional });
    });
  }

  /** What fails is logged and leaves its spot empty. */
  async #run(subject: string, render: () => Awaitable<Html>): Promise<string> {
    const { depth, budget } = nesting.get() ?? { depth: 0, budget: { left: MAX_NESTED } };
    try {
      if (++this.#runs === MAX_IN_TEXT + 1)
        throw new QuoinError(`A text has more than ${MAX_IN_TEXT} shortcodes and blocks to run.`);
      if (budget.left-- <= 0 || this.#runs > MAX_IN_TEXT) return '';
      if (depth >= MAX_DEPTH) {
        budget.left = 0;
        throw new QuoinError(`Shortcodes and blocks are nested more than ${MAX_DEPTH} deep.`);
      }
      const html = await nesting.run({ depth: depth + 1, budget }, async () => renderHtml(await render()));
      return html && this.#slots.hold(html);
    } catch (error) {
      renderEachTime();
      this.#renderers.log.error({ err: error, post: this.#post?.id }, `${subject} failed`);
      return '';
    }
  }
}
