import type { Editor } from '@tiptap/core';
import { createTable } from '@tiptap/extension-table';
import {
  Bold,
  Brackets,
  Image,
  Italic,
  Link,
  List,
  ListOrdered,
  Quote,
  Redo2,
  Table,
  Undo2,
} from 'lucide-static';
import { t } from '../../web/browser/translate.browser.js';
import { figureBlock, findList, insertPieces, setLevel, toggleList } from './commands.browser.js';
import { button, element, toolbar } from './dom.browser.js';

/** A part of the editor's frame that follows the selection. */
export interface Controls {
  readonly dom: HTMLElement;
  update(): void;
}

export interface Tool {
  readonly name: string;
  readonly icon?: string;
  run(): void;
  pressed?(): boolean;
  enabled?(): boolean;
}

export interface ToolbarActions {
  editLink(): void;
  addImages(): void;
  addShortcode(): void;
  usesBlocks(): boolean;
}

export function toolButton(editor: Editor, tool: Tool): Controls {
  const act = (): void => {
    editor.view.focus();
    tool.run();
  };
  const dom = button(tool.name, act, tool.icon);
  return {
    dom,
    update() {
      if (tool.pressed) dom.ariaPressed = String(tool.pressed());
      // Unlike `disabled`, this leaves the button within reach of the arrow keys.
      if (tool.enabled) dom.ariaDisabled = String(!tool.enabled());
    },
  };
}

export function toolbarOf(name: string, groups: readonly (readonly Controls[])[]): Controls {
  return {
    dom: toolbar(
      name,
      groups.map((group) => group.map((control) => control.dom)),
    ),
    update() {
      for (const control of groups.flat()) control.update();
    },
  };
}

export function formattingToolbar(editor: Editor, actions: ToolbarActions): Controls {
  const active = (name: string) => (): boolean => editor.isActive(name);
  const inList = (name: string) => (): boolean => findList(editor.state.selection)?.node.type.name === name;
  const addTable = (): void => {
    const table = createTable(editor.schema, 3, 3, true);
    insertPieces(editor, [actions.usesBlocks() ? figureBlock(table, 'table') : table], 'inside');
  };
  const groups: Tool[][] = [
    [
      { name: t('Bold'), icon: Bold, run: () => editor.commands.toggleBold(), pressed: active('bold') },
      {
        name: t('Italic'),
        icon: Italic,
        run: () => editor.commands.toggleItalic(),
        pressed: active('italic'),
      },
      { name: t('Link'), icon: Link, run: actions.editLink, pressed: active('link') },
    ],
    [
      {
        name: t('Bulleted list'),
        icon: List,
        run: () => toggleList(editor, 'bulletList'),
        pressed: inList('bulletList'),
      },
      {
        name: t('Numbered list'),
        icon: ListOrdered,
        run: () => toggleList(editor, 'orderedList'),
        pressed: inList('orderedList'),
      },
      {
        name: t('Quote'),
        icon: Quote,
        run: () => editor.commands.toggleBlockquote(),
        pressed: active('blockquote'),
      },
    ],
    [
      { name: t('Insert image'), icon: Image, run: actions.addImages },
      { name: t('Insert table'), icon: Table, run: addTable },
      { name: t('Shortcode'), icon: Brackets, run: actions.addShortcode },
    ],
    [
      { name: t('Undo'), icon: Undo2, run: () => editor.commands.undo(), enabled: () => editor.can().undo() },
      { name: t('Redo'), icon: Redo2, run: () => editor.commands.redo(), enabled: () => editor.can().redo() },
    ],
  ];
  const buttons = groups.map((group) => group.map((tool) => toolButton(editor, tool)));
  return toolbarOf(t('Formatting'), [[styleMenu(editor)], ...buttons]);
}

function styleMenu(editor: Editor): Controls {
  const names = [t('Paragraph'), ...[1, 2, 3, 4, 5, 6].map((level) => t('Heading {level}', { level }))];
  const dom = element(
    'select',
    { 'aria-label': t('Text style'), class: 'editor-style' },
    ...names.map((name) => element('option', {}, name)),
  );
  // Each arrow key changes a closed menu, so a keyboard keeps the focus until Enter.
  let byKeyboard = false;
  dom.addEventListener('pointerdown', () => {
    byKeyboard = false;
  });
  dom.addEventListener('keydown', (event) => {
    byKeyboard = true;
    if (event.key !== 'Enter') return;
    event.preventDefault();
    editor.view.focus();
  });
  dom.addEventListener('change', () => {
    setLevel(editor, dom.selectedIndex);
    if (!byKeyboard) editor.view.focus();
  });
  return {
    dom,
    update() {
      dom.selectedIndex = editor.state.selection.$from.parent.attrs.level ?? 0;
    },
  };
}
