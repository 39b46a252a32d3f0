import type { Node } from '@tiptap/pm/model';
import { type BlockComments, blockComments, changeBlock } from './block-comments.browser.js';
import { keptOf } from './kept.browser.js';
import { getAttribute, renameTag, replaceClass, setAttribute, tagName } from './tags.browser.js';

const TAGS: Readonly<Record<string, string>> = {
  paragraph: 'p',
  preformatted: 'pre',
  blockquote: 'blockquote',
  bulletList: 'ul',
  orderedList: 'ol',
  listItem: 'li',
  horizontalRule: 'hr',
  table: 'table',
  tableRow: 'tr',
  tableCell: 'td',
  tableHeader: 'th',
};

const BLOCKS: Readonly<Record<string, string>> = {
  paragraph: 'paragraph',
  heading: 'heading',
  preformatted: 'preformatted',
  blockquote: 'quote',
  bulletList: 'list',
  orderedList: 'list',
  listItem: 'list-item',
  horizontalRule: 'separator',
  table: 'table',
};

export interface Wrapping {
  readonly open: string;
  readonly close: string;
  readonly block: BlockComments | undefined;
}

/** The tags and comments around a node: the stored ones, brought in line with what the node is now. */
export function wrappingOf(node: Node, wantsBlock: boolean): Wrapping {
  const kept = keptOf(node);
  const type = node.type.name;
  const name = type === 'heading' ? `h${node.attrs.level}` : (TAGS[type] ?? tagName(kept.open ?? '<div>'));
  const isSame = tagName(kept.open ?? '') === name;
  let open = renameTag(kept.open || `<${name}>`, name);
  const close = name === 'hr' ? '' : (isSame && kept.close) || `</${name}>`;
  for (const key of ['start', 'colspan', 'rowspan'].filter((each) => each in node.attrs)) {
    const stored = Number.parseInt(getAttribute(open, key) ?? '', 10) || 1;
    if (node.attrs[key] !== stored)
      open = setAttribute(open, key, node.attrs[key] === 1 ? null : `${node.attrs[key]}`);
  }

  const blockName = BLOCKS[type];
  if (!blockName || (kept.block ? isSame : !wantsBlock)) return { open, close, block: kept.block };
  const block = changeBlock(kept.block ?? blockComments(blockName), blockName, {
    level: node.attrs.level === 2 ? undefined : node.attrs.level,
    ordered: name === 'ol' || undefined,
  });
  if (name === 'table')
    return { open: `<figure class="wp-block-table">${open}`, close: `${close}</figure>`, block };
  if (blockName !== kept.block?.name) {
    const own = name === 'p' || name === 'li' ? '' : `wp-block-${blockName}`;
    open = replaceClass(open, /^wp-block-(?:heading|code|preformatted)$/, own);
  }
  return { open, close, block };
}
