import { parse } from '@wordpress/block-serialization-default-parser';
import { isRecord } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Post } from '../../query/post.js';
import { mendBlocks } from './mend-blocks.js';

/** A block as it is stored. */
export interface Block {
  /** Such as `core/paragraph`. */
  readonly name: string;
  /** Whatever its comment holds, unchecked. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Its own stored markup, without the blocks inside it. */
  readonly html: string;
}

/** What a block's renderer knows beside the block. */
export interface BlockContext {
  readonly post: Post | undefined;
  /** Its stored markup, with the blocks and shortcodes inside it run. */
  content(): Promise<Html>;
  /** Renders any stored content, as a post's is. */
  render(content: string): Promise<Html>;
}

/** Gives the output of a block, in place of its stored markup. */
export type BlockRenderer = (block: Block, context: BlockContext) => Awaitable<Html>;

type Parsed = ReturnType<typeof parse>[number];

const MAX_DEPTH = 100;

export const hasBlocks = (content: string): boolean => content.includes('<!-- wp:');

/** Joins the markup of all blocks. `replace` can give other markup for one; `stored` gives its own. */
export function joinBlocks(
  content: string,
  replace: (block: Block, stored: () => Promise<string>) => Promise<string> | undefined,
): Promise<string> {
  async function join(blocks: readonly Parsed[], depth: number): Promise<string> {
    let html = '';
    for (const block of depth > MAX_DEPTH ? [] : blocks) {
      const stored = async (): Promise<string> => {
        let [own, next] = ['', 0];
        for (const piece of block.innerContent)
          own += piece ?? (await join(block.innerBlocks.slice(next, ++next), depth + 1));
        return own;
      };
      const attributes = isRecord(block.attrs) ? block.attrs : {};
      // Text between blocks is what the classic editor wrote.
      const name = block.blockName ?? 'core/freeform';
      html += await (replace({ name, attributes, html: block.innerHTML }, stored) ?? stored());
    }
    return html;
  }
  return join(parse(mendBlocks(content)), 0);
}
