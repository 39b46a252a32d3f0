import { type Editor, findParentNode, getMarkRange } from '@tiptap/core';
import type { Node } from '@tiptap/pm/model';
import { Selection } from '@tiptap/pm/state';
import { blockComments } from './block-comments.browser.js';
import { keptOf } from './kept.browser.js';
import { tagName } from './tags.browser.js';

export type ListType = 'bulletList' | 'orderedList';

export const findList = findParentNode((node) => node.type.isInGroup('list'));

export const isFigure = (node: Node): boolean => tagName(keptOf(node).open ?? '') === 'figure';

/** Level 0 is a paragraph. */
export function setLevel(editor: Editor, level: number): boolean {
  return editor.commands.command(({ tr, state: { schema } }) => {
    const type = schema.nodes[level ? 'heading' : 'paragraph'];
    if (!type) return false;
    for (const { $from, $to } of tr.selection.ranges) {
      tr.setBlockType($from.pos, $to.pos, type, (old) => ({ ...old.attrs, level }));
    }
    return true;
  });
}

/** Tiptap's own toggle drops the attributes of the list, and joins it to its neighbours. */
export function toggleList(editor: Editor, type: ListType): boolean {
  const list = findList(editor.state.selection);
  if (list?.node.type.name === type) return editor.commands.liftListItem('listItem');
  if (!list) return setLevel(editor, 0) && editor.commands.wrapInList(type);
  editor.view.dispatch(editor.state.tr.setNodeMarkup(list.pos, editor.schema.nodes[type], list.node.attrs));
  return true;
}

/** Links the selection, or changes the link that it lies in. With neither, the address is the text too. */
export function setLink(editor: Editor, href: string): void {
  const { selection, schema, tr } = editor.state;
  const range = schema.marks.link && getMarkRange(selection.$from, schema.marks.link);
  if (range && editor.isActive('link') && range.from <= selection.from && selection.to <= range.to) {
    const old = tr.doc.nodeAt(range.from)?.marks.find((mark) => mark.type.name === 'link');
    tr.addMark(range.from, range.to, schema.mark('link', { ...old?.attrs, href }));
  } else if (selection.empty)
    tr.replaceSelectionWith(schema.text(href, [schema.mark('link', { href })]), false);
  else tr.addMark(selection.from, selection.to, schema.mark('link', { href }));
  editor.view.dispatch(tr);
}

/** Puts blocks after the top-level piece with the cursor, or in its place if it is empty. */
export function insertPieces(editor: Editor, pieces: readonly Node[], cursor: 'inside' | 'after'): void {
  const { selection, schema, tr } = editor.state;
  const { $to } = selection;
  const end = $to.depth > 0 ? $to.after(1) : $to.pos;
  const isEmpty = $to.depth === 1 && $to.parent.isTextblock && $to.parent.childCount === 0;
  const start = isEmpty ? $to.before(1) : end;
  const needsRoom = cursor === 'after' || end === tr.doc.content.size;
  tr.replaceWith(start, end, needsRoom ? [...pieces, schema.node('paragraph')] : pieces);
  const place = cursor === 'inside' ? start : pieces.reduce((sum, piece) => sum + piece.nodeSize, start);
  editor.view.dispatch(tr.setSelection(Selection.near(tr.doc.resolve(place))).scrollIntoView());
}

/** Wraps an image or table as the block of that name. */
export function figureBlock(content: Node, name: string, attributes?: Record<string, unknown>): Node {
  const kept = { open: `<figure class="wp-block-${name}">`, block: blockComments(name, attributes) };
  return content.type.schema.node('container', { kept }, [content]);
}
