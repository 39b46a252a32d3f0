import type { Node } from '@tiptap/pm/model';
import { keptOf } from './kept.browser.js';
import { isBlockTag } from './markup.browser.js';
import { setAttribute, tagName } from './tags.browser.js';
import { wrappingOf } from './wrapping.browser.js';
import { writeInline } from './write-inline.browser.js';
import { writeRows } from './write-rows.browser.js';

/** What is known about stored content as a whole. */
export interface Layout {
  /** Whether new pieces are written as blocks. */
  readonly blocks: boolean;
  /** The white space at its end. */
  readonly tail: string;
}

interface Place {
  /** Whether the site makes paragraphs of the text here. */
  readonly classic: boolean;
  /** Whether a node without tags of its own becomes a block here. */
  readonly blocks: boolean;
  /** Whether a paragraph here can do without tags. */
  readonly bare: boolean;
  readonly top?: boolean;
  /** Whether it is the text of a list item. */
  readonly item?: boolean;
  /** Whether it is the second half of a node that was split. */
  readonly twin?: boolean;
}

const PLAIN_TAG = /^<\w+(?: class="wp-block-[a-z]+")?>$/;

const topLevel = ({ blocks }: Layout): Place => ({ classic: true, blocks, bare: !blocks, top: true });

export const writeContent = (doc: Node, layout: Layout): string =>
  writeChildren(doc, topLevel(layout), '\n\n') + layout.tail;

export const writePiece = (node: Node, layout: Layout): string => writeNode(node, topLevel(layout));

function writeNode(node: Node, place: Place): string {
  if (node.type.name === 'source') return node.attrs.source;
  const kept = keptOf(node);
  if (isLeftEmpty(node)) return '';
  if (isBare(node, place)) return writeInline(node, place.classic);

  const isFreeform = !kept.block && (kept.open ? kept.index !== undefined : false);
  const { open, close, block } = wrappingOf(node, place.blocks && !isFreeform);
  const inner = writeInner(node, place.classic && !block, block !== undefined);
  const html = (place.twin ? setAttribute(open, 'id', null) : open) + (kept.lead ?? '') + inner;
  return (block?.open ?? '') + html + (kept.tail ?? '') + close + (block?.close ?? '');
}

function writeInner(node: Node, classic: boolean, isBlock: boolean): string {
  const type = node.type.name;
  if (node.isTextblock) return writeInline(node, classic && type !== 'preformatted');
  if (type === 'table')
    return writeRows(node, (row) => writeNode(row, { classic, blocks: false, bare: false }));

  // Older list and quote blocks hold plain markup, and newer ones hold blocks.
  const holdsBlocks = !keptOf(node).open || node.children.some((child) => keptOf(child).block);
  const blocks = isBlock && (type === 'listItem' || holdsBlocks);
  const isList = type === 'bulletList' || type === 'orderedList';
  const separator = type === 'tableRow' ? '' : isList && !blocks ? '\n' : '\n\n';
  if (type === 'blockquote' && !keptOf(node).open)
    return writeChildren(node, { classic, blocks, bare: false }, separator);
  return writeChildren(node, { classic, blocks, bare: true }, separator);
}

function writeChildren(parent: Node, place: Place, separator: string): string {
  let html = '';
  let previous: { node: Node; text: string; bare: boolean } | undefined;
  for (const node of parent.children) {
    const { gap = '', index, open } = keptOf(node);
    // Outside classic text, two paragraphs without tags would run together.
    const isNew = index === undefined && previous !== undefined;
    const bare = place.bare && (place.classic || !(previous?.bare || isNew));
    const twin = Boolean(open) && node.attrs.kept === previous?.node.attrs.kept;
    const here = { ...place, bare, twin, item: parent.type.name === 'listItem' && !previous };
    const text = writeNode(node, here);
    if (text === '') continue;

    if (!previous) html += index === 0 ? gap : '';
    else {
      const before = keptOf(previous.node).index;
      const follows = index !== undefined && before !== undefined && before < index;
      const wouldJoin = place.classic && !/\n[ \t\r\n]*\n/.test(gap) && runTogether(previous.text, text);
      html += follows && !wouldJoin ? gap : node.type.name.endsWith('List') && !place.top ? '\n' : separator;
    }
    html += text;
    previous = { node, text, bare: isBare(node, here) };
  }
  return html;
}

function isBare(node: Node, place: Place): boolean {
  if (node.type.name !== 'paragraph') return false;
  const { open, block } = keptOf(node);
  if (open === undefined) return place.bare;
  if (open === '') return place.top || place.bare;
  // The text of a list item needs tags and comments only to carry attributes.
  if (block) return place.item === true && !block.open.includes('{') && PLAIN_TAG.test(open);
  // A plain heading that became a paragraph is written like the paragraphs around it.
  return place.bare && /^<h\d>$/.test(open);
}

/** An empty paragraph is room for the cursor, and an empty figure is what a deleted image leaves. */
function isLeftEmpty(node: Node): boolean {
  if (node.type.name === 'container') return node.children.every(isLeftEmpty);
  return node.isTextblock && node.childCount === 0 && !keptOf(node).wasEmpty;
}

/** Whether only a blank line would keep two pieces of classic text apart. */
function runTogether(first: string, second: string): boolean {
  const isBoundary = (tag: string): boolean => /^<!--\s+\/?wp:/.test(tag) || isBlockTag(tagName(tag));
  const lastTag = first.slice(first.lastIndexOf(first.endsWith('-->') ? '<!--' : '<'));
  return !(isBoundary(second) || (first.endsWith('>') && isBoundary(lastTag)));
}
