import { type Editor, findParentNode } from '@tiptap/core';
import {
  ArrowDownToLine,
  ArrowLeftToLine,
  ArrowRightToLine,
  ArrowUpToLine,
  TextAlignCenter,
  TextAlignEnd,
  TextAlignStart,
  Trash2,
} from 'lucide-static';
import { t } from '../../web/browser/translate.browser.js';
import { setLink } from './commands.browser.js';
import { button, element } from './dom.browser.js';
import { alignImage, changeSelected, imageAlignment, selectedNode } from './images.browser.js';
import { isSafeAddress } from './schema.browser.js';
import { type Controls, type Tool, toolButton, toolbarOf } from './toolbar.browser.js';

/** The controls for what is selected: a link, an image, source within a line, or a table. */
export function detailsBar(editor: Editor): Controls & { editLink(): void; focus(): boolean } {
  const link = linkDetails(editor);
  const panels = [imageDetails(editor), sourceDetails(editor), link, tableDetails(editor)];
  const dom = element('div', { class: 'editor-details' }, ...panels.map((panel) => panel.dom));
  return {
    dom,
    editLink: link.edit,
    update() {
      for (const panel of panels) panel.update();
    },
    focus() {
      const input = dom.querySelector<HTMLElement>('.editor-panel:not([hidden]) .editor-input');
      input?.focus();
      return input !== null;
    },
  };
}

const panel = (name: string, ...children: Node[]): HTMLElement =>
  element('div', { class: 'editor-panel', role: 'group', 'aria-label': name }, ...children);

const field = (label: string, input: HTMLElement): HTMLElement =>
  element('label', { class: 'editor-field' }, element('span', {}, label), input);

/** Enter would submit the form around the editor. */
function onEnter(input: HTMLInputElement, action: () => void): void {
  input.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || event.isComposing) return;
    event.preventDefault();
    action();
  });
}

function linkDetails(editor: Editor): Controls & { edit(): void } {
  const input = element('input', {
    class: 'editor-input',
    type: 'text',
    inputmode: 'url',
    autocomplete: 'off',
    placeholder: 'https://',
  });
  const problem = element('span', { class: 'editor-problem', role: 'alert' });
  const remove = button(t('Remove link'), () => finish(''));
  const dom = panel(
    t('Link details'),
    field(t('Link address'), input),
    button(t('Apply'), apply),
    remove,
    problem,
  );
  let isAdding = false;

  function apply(): void {
    const address = input.value.trim();
    if (isSafeAddress(address)) finish(completeAddress(address));
    else {
      problem.textContent = t('A link cannot run a script. Enter a web or mail address.');
      input.ariaInvalid = 'true';
    }
  }
  function finish(href: string): void {
    editor.view.focus();
    if (href) setLink(editor, href);
    else editor.commands.unsetMark('link', { extendEmptyMarkRange: true });
    update();
  }
  function update(): void {
    const isLink = editor.isActive('link');
    dom.hidden = !isLink && !isAdding;
    remove.hidden = !isLink;
    if (document.activeElement === input) return;
    input.value = editor.getAttributes('link').href ?? '';
    input.ariaInvalid = null;
    problem.textContent = '';
  }
  onEnter(input, apply);
  editor.on('focus', () => {
    isAdding = false;
    update();
  });
  return {
    dom,
    update,
    edit() {
      isAdding = true;
      update();
      input.focus();
      input.select();
    },
  };
}

/** Without a scheme, a browser would take these for pages of the site itself. */
function completeAddress(address: string): string {
  if (/^[^\s/:@]+@[^\s/:@]+\.\w+$/.test(address)) return `mailto:${address}`;
  const isHost = /^(?:[a-z\d-]+\.)+(?!(?:html?|php|pdf|jpe?g|png)\b)[a-z]{2,}(?:[/?#]|$)/i.test(address);
  return isHost ? `https://${address}` : address;
}

function imageDetails(editor: Editor): Controls {
  const input = element('input', { class: 'editor-input', type: 'text', autocomplete: 'off' });
  input.addEventListener('input', () => changeSelected(editor, { alt: input.value }));
  onEnter(input, () => editor.view.focus());
  const align = (name: string, value: string, icon: string): Controls =>
    toolButton(editor, {
      name,
      icon,
      run: () => alignImage(editor, imageAlignment(editor) === value ? '' : value),
      pressed: () => imageAlignment(editor) === value,
    });
  const tools = toolbarOf(t('Image'), [
    [
      align(t('Align left'), 'left', TextAlignStart),
      align(t('Align centre'), 'center', TextAlignCenter),
      align(t('Align right'), 'right', TextAlignEnd),
    ],
    [
      toolButton(editor, {
        name: t('Remove image'),
        icon: Trash2,
        run: () => editor.commands.deleteSelection(),
      }),
    ],
  ]);
  const dom = panel(t('Image details'), field(t('Alt text'), input), tools.dom);
  return {
    dom,
    update() {
      const image = selectedNode(editor, 'image');
      dom.hidden = !image;
      if (input.value !== (image?.attrs.alt ?? '')) input.value = image?.attrs.alt ?? '';
      tools.update();
    },
  };
}

function sourceDetails(editor: Editor): Controls {
  const input = element('textarea', { class: 'editor-input', rows: '1', spellcheck: 'false' });
  input.addEventListener('input', () => changeSelected(editor, { source: input.value }));
  const dom = panel(t('Source details'), field(t('Source'), input));
  return {
    dom,
    update() {
      const node = selectedNode(editor, 'inlineSource');
      dom.hidden = !node;
      if (node && input.value !== node.attrs.source) input.value = node.attrs.source;
    },
  };
}

function tableDetails(editor: Editor): Controls {
  const hasHeader = (): boolean => {
    const table = findParentNode((node) => node.type.name === 'table')(editor.state.selection);
    return table?.node.firstChild?.children.every((cell) => cell.type.name === 'tableHeader') ?? false;
  };
  const groups: Tool[][] = [
    [
      { name: t('Add row above'), icon: ArrowUpToLine, run: () => editor.commands.addRowBefore() },
      { name: t('Add row below'), icon: ArrowDownToLine, run: () => editor.commands.addRowAfter() },
      { name: t('Remove row'), run: () => editor.commands.deleteRow() },
    ],
    [
      { name: t('Add column before'), icon: ArrowLeftToLine, run: () => editor.commands.addColumnBefore() },
      { name: t('Add column after'), icon: ArrowRightToLine, run: () => editor.commands.addColumnAfter() },
      { name: t('Remove column'), run: () => editor.commands.deleteColumn() },
    ],
    [
      { name: t('Header row'), run: () => editor.commands.toggleHeaderRow(), pressed: hasHeader },
      { name: t('Remove table'), icon: Trash2, run: () => editor.commands.deleteTable() },
    ],
  ];
  const tools = toolbarOf(
    t('Table'),
    groups.map((group) => group.map((tool) => toolButton(editor, tool))),
  );
  const dom = element('div', { class: 'editor-panel' }, tools.dom);
  return {
    dom,
    update() {
      dom.hidden = !editor.isActive('table');
      tools.update();
    },
  };
}
