import { type Editor, findParentNode } from '@tiptap/core';
import { Fragment, type Node, Slice } from '@tiptap/pm/model';
import { NodeSelection } from '@tiptap/pm/state';
import { changeBlock } from './block-comments.browser.js';
import { figureBlock, insertPieces, isFigure } from './commands.browser.js';
import { keptOf } from './kept.browser.js';
import { alignmentOf, replaceClass, setAttribute } from './tags.browser.js';
import { writeImage } from './write-inline.browser.js';

export interface PickedImage {
  readonly id: number;
  readonly url: string;
  readonly alt: string;
  readonly width: number | null;
  readonly height: number | null;
}

const ALIGNMENT = /^align(?:none|left|center|right|wide|full)$/;

const findImageBlock = findParentNode((node) => keptOf(node).block?.name === 'image');

/** Images go into the line at the cursor, or among blocks each into a block of its own. */
export function insertImages(editor: Editor, picked: readonly PickedImage[], blocks: boolean): void {
  if (picked.length === 0) return;
  const { schema, selection, tr } = editor.state;
  const images = picked.map(({ id, url: src, alt, width, height }) => {
    const attributes = { src, alt, width, height };
    const open = setAttribute(writeImage(schema.node('image', attributes)), 'class', `wp-image-${id}`);
    return schema.node('image', { ...attributes, kept: { open } });
  });
  const isNested = selection.$to.depth > 1 && !findImageBlock(selection);
  if (selection.$to.parent.inlineContent && (!blocks || isNested)) {
    tr.replaceSelection(new Slice(Fragment.from(images), 0, 0));
    editor.view.dispatch(tr.scrollIntoView());
    return;
  }
  const pieces = images.map((image, index) => {
    const line = schema.node('paragraph', null, [image]);
    return blocks ? figureBlock(line, 'image', { id: picked[index]?.id }) : line;
  });
  insertPieces(editor, pieces, 'after');
}

/** The selected node, if it is of this type. */
export function selectedNode({ state: { selection } }: Editor, type: string): Node | undefined {
  return selection instanceof NodeSelection && selection.node.type.name === type ? selection.node : undefined;
}

/** Changes attributes of the selected node, which stays selected. */
export function changeSelected(editor: Editor, attributes: Record<string, unknown>): void {
  const { selection, tr } = editor.state;
  for (const [name, value] of Object.entries(attributes)) tr.setNodeAttribute(selection.from, name, value);
  editor.view.dispatch(tr.setSelection(NodeSelection.create(tr.doc, selection.from)));
}

/** A figure is aligned as a whole, with its caption. */
function figureOf({ state: { selection } }: Editor): { node: Node; pos: number } | undefined {
  const { $from } = selection;
  const node = $from.depth > 1 ? $from.node(-1) : undefined;
  return node && isFigure(node) ? { node, pos: $from.before(-1) } : undefined;
}

export function imageAlignment(editor: Editor): string {
  const node = figureOf(editor)?.node ?? selectedNode(editor, 'image');
  return node ? alignmentOf(keptOf(node).open ?? '') : '';
}

export function alignImage(editor: Editor, alignment: string): void {
  const image = selectedNode(editor, 'image');
  if (!image) return;
  const { selection, tr } = editor.state;
  const { node, pos } = figureOf(editor) ?? { node: image, pos: selection.from };
  const tag = setAttribute(keptOf(node).open ?? writeImage(node), 'align', null);
  const open = replaceClass(tag, ALIGNMENT, alignment && `align${alignment}`);
  tr.setNodeAttribute(pos, 'kept', { ...keptOf(node), open });

  const owner = findImageBlock(tr.selection);
  const kept = owner && keptOf(owner.node);
  if (owner && kept?.block) {
    const block = changeBlock(kept.block, 'image', { align: alignment || undefined });
    tr.setNodeAttribute(owner.pos, 'kept', { ...kept, block });
  }
  editor.view.dispatch(tr.setSelection(NodeSelection.create(tr.doc, selection.from)));
}
