import type { Editor } from '@tiptap/core';
import { insertPieces } from './commands.browser.js';
import { changeSelected, selectedNode } from './images.browser.js';

/** Lets the user make a shortcode, or change `old` if that is one. Gives nothing if they cancel. */
export type PickShortcode = (
  old: string,
) => Promise<{ readonly text: string; readonly replaces: boolean } | undefined>;

const IN_BLOCK = /^(<!-- wp:shortcode -->\s*)?([\s\S]*?)(\s*<!-- \/wp:shortcode -->)?$/;

/** Changes the shortcode that is selected, or adds one: within a line that has text, and otherwise as a piece of its own. */
export async function placeShortcode(editor: Editor, pick: PickShortcode, blocks: boolean): Promise<void> {
  const { doc, selection: before } = editor.state;
  const selected = selectedNode(editor, 'source') ?? selectedNode(editor, 'inlineSource');
  const [, open = '', old = '', close = ''] =
    IN_BLOCK.exec(selected?.attrs.source ?? doc.textBetween(before.from, before.to)) ?? [];
  const picked = await pick(old);
  if (editor.isDestroyed) return;
  editor.view.focus();
  if (!picked) return;
  const { text, replaces } = picked;
  const { schema, selection, tr } = editor.state;
  const { parent, depth } = selection.$to;
  if (replaces && selected) changeSelected(editor, { source: open + text + close });
  else if (parent.inlineContent && (parent.childCount > 0 || depth > 1)) {
    const node = schema.node('inlineSource', { source: text });
    editor.view.dispatch(
      (replaces ? tr.replaceSelectionWith(node) : tr.insert(selection.to, node)).scrollIntoView(),
    );
  } else {
    const source = blocks ? `<!-- wp:shortcode -->\n${text}\n<!-- /wp:shortcode -->` : text;
    insertPieces(editor, [schema.node('source', { source })], 'after');
  }
}
