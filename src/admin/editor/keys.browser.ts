import { type Editor, Extension, findParentNode, InputRule } from '@tiptap/core';
import { NodeSelection } from '@tiptap/pm/state';
import { insertPieces, isFigure, setLevel, toggleList } from './commands.browser.js';

export interface KeyActions {
  editLink(): void;
  focusToolbar(): void;
  /** Moves to the controls of the selected image or source, if there are any. */
  focusDetails(): boolean;
}

/** Shortcuts of the editor's own, and those of Tiptap that would drop stored attributes. */
export function keys(actions: KeyActions): Extension {
  return Extension.create({
    name: 'keys',
    priority: 2000,
    addKeyboardShortcuts() {
      const { editor } = this;
      const always = (action: () => void) => (): boolean => {
        action();
        return true;
      };
      const levels = [0, 1, 2, 3, 4, 5, 6].map((level) => [
        `Mod-Alt-${level}`,
        () => setLevel(editor, level),
      ]);
      return {
        ...Object.fromEntries(levels),
        'Mod-Shift-7': always(() => toggleList(editor, 'orderedList')),
        'Mod-Shift-8': always(() => toggleList(editor, 'bulletList')),
        'Mod-k': always(actions.editLink),
        'Alt-F10': always(actions.focusToolbar),
        Backspace: () => selectSource(editor, 'before'),
        Delete: () => selectSource(editor, 'after'),
        Enter: () => {
          const { selection } = editor.state;
          const isInline = selection instanceof NodeSelection && selection.node.isInline;
          return isInline ? actions.focusDetails() : leaveFigure(editor);
        },
      };
    },
    addInputRules: () => [
      new InputRule({
        find: /^(#{1,6}) $/,
        handler: ({ range, match, chain }) => {
          chain().deleteRange(range).setNode('heading', { level: match[1]?.length }).run();
        },
      }),
    ],
  });
}

/** Text after an image or its caption belongs below the figure. */
function leaveFigure(editor: Editor): boolean {
  if (editor.isActive('table') || findParentNode(isFigure)(editor.state.selection)?.depth !== 1) return false;
  insertPieces(editor, [], 'after');
  return true;
}

/** A piece of source can be long, so the key that reaches it only selects it. */
function selectSource(editor: Editor, side: 'before' | 'after'): boolean {
  const { $from, empty } = editor.state.selection;
  const size = $from.parent.content.size;
  if (!empty || !$from.parent.isTextblock || size === 0) return false;
  if ($from.parentOffset !== (side === 'before' ? 0 : size)) return false;
  const position = side === 'before' ? $from.before() - 1 : $from.after();
  const isSource = position >= 0 && editor.state.doc.nodeAt(position)?.type.name === 'source';
  return isSource && editor.commands.setNodeSelection(position);
}
