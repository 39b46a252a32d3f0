import { Editor } from '@tiptap/core';
import { GapCursor } from '@tiptap/pm/gapcursor';
import { EditorState, Selection } from '@tiptap/pm/state';
import { t } from '../../web/browser/translate.browser.js';
import { detailsBar } from './details.browser.js';
import { button, element } from './dom.browser.js';
import { insertImages, type PickedImage } from './images.browser.js';
import { keys } from './keys.browser.js';
import { readContent } from './read.browser.js';
import { contentExtensions } from './schema.browser.js';
import { type PickShortcode, placeShortcode } from './shortcodes.browser.js';
import { formattingToolbar } from './toolbar.browser.js';
import { type Layout, writeContent } from './write.browser.js';

export interface EditorOptions {
  /** The accessible name of the editable area. */
  label: string;
  /** Lets the user choose images; none if they cancel. */
  pickImages(): Promise<PickedImage[]>;
  pickShortcode: PickShortcode;
}

/** Puts a rich text editor in the place of a textarea, which goes on holding the content. */
export function mountEditor(textarea: HTMLTextAreaElement, options: EditorOptions): { destroy(): void } {
  const page = element('div', { class: 'editor-page' });
  const editor = new Editor({
    element: page,
    extensions: [
      ...contentExtensions,
      keys({
        editLink: () => details.editLink(),
        focusDetails: () => details.focus(),
        focusToolbar: () => toolbar.dom.querySelector<HTMLElement>('[tabindex="0"]')?.focus(),
      }),
    ],
    // The rules for *stars* and _underscores_ would rewrite shortcodes and addresses.
    enableInputRules: ['keys', 'bulletList', 'orderedList', 'blockquote'],
    enablePasteRules: false,
    editorProps: {
      attributes: {
        class: 'editor-text',
        role: 'textbox',
        'aria-multiline': 'true',
        'aria-label': options.label,
      },
      // The bars above and below stay in view, and must not cover the cursor.
      scrollMargin: 96,
      scrollThreshold: 96,
    },
  });
  let layout: Layout = { blocks: false, tail: '' };
  let shown: string | undefined;

  const details = detailsBar(editor);
  const toolbar = formattingToolbar(editor, {
    editLink: details.editLink,
    usesBlocks: () => layout.blocks,
    addShortcode: () => void placeShortcode(editor, options.pickShortcode, layout.blocks),
    async addImages() {
      const images = await options.pickImages();
      if (editor.isDestroyed) return;
      editor.view.focus();
      insertImages(editor, images, layout.blocks);
    },
  });
  const visual = element('div', {}, page, details.dom);
  const visualButton = button(t('Visual'), () => switchTo('visual'));
  const htmlButton = button('HTML', () => switchTo('html'));
  const views = element(
    'div',
    { class: 'editor-views', role: 'group', 'aria-label': t.context('noun', 'View') },
    visualButton,
    htmlButton,
  );
  const root = element(
    'div',
    { class: 'editor-frame' },
    element('div', { class: 'editor-head' }, toolbar.dom, views),
    visual,
  );

  function updateControls(): void {
    toolbar.update();
    details.update();
  }

  function load(): void {
    if (textarea.value === shown) return;
    shown = textarea.value;
    const read = readContent(editor.schema, shown);
    layout = read.layout;
    // If a first piece of source were selected, the first key would replace it.
    const start = read.doc.resolve(0);
    const selection = Selection.findFrom(start, 1, true) ?? new GapCursor(start);
    // A new state has no history, whose steps would not fit the new document.
    editor.view.updateState(EditorState.create({ doc: read.doc, selection, plugins: editor.state.plugins }));
    updateControls();
  }

  function store(): void {
    shown = writeContent(editor.state.doc, layout);
    if (textarea.value === shown) return;
    textarea.value = shown;
    textarea.dispatchEvent(new Event('input', { bubbles: true }));
  }

  function show(view: 'visual' | 'html'): void {
    const isVisual = view === 'visual';
    if (isVisual) load();
    textarea.hidden = isVisual;
    visual.hidden = toolbar.dom.hidden = !isVisual;
    visualButton.ariaPressed = String(isVisual);
    htmlButton.ariaPressed = String(!isVisual);
  }

  function switchTo(view: 'visual' | 'html'): void {
    show(view);
    (view === 'visual' ? editor.view : textarea).focus();
  }

  editor.on('update', store);
  editor.on('transaction', updateControls);
  // To the form, only the textarea is a field.
  for (const type of ['input', 'change']) {
    root.addEventListener(type, (event) => event.target !== textarea && event.stopPropagation());
  }
  for (const bar of [toolbar.dom, details.dom]) {
    bar.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape') return;
      event.preventDefault();
      editor.view.focus();
    });
  }
  const listening = new AbortController();
  const { signal } = listening;
  textarea.addEventListener('change', load, { signal });
  // Neither a click on its label nor the browser's validation can focus a hidden field.
  textarea.addEventListener('click', () => textarea.hidden && editor.view.focus(), { signal });
  textarea.addEventListener('invalid', () => show('html'), { signal });

  const isNamed = textarea.labels.length > 0 || textarea.ariaLabel !== null;
  if (!isNamed) textarea.ariaLabel = options.label;
  textarea.classList.add('editor-html');
  textarea.before(root);
  root.append(textarea);
  show('visual');

  return {
    destroy() {
      if (signal.aborted) return;
      listening.abort();
      editor.destroy();
      if (!isNamed) textarea.ariaLabel = null;
      textarea.classList.remove('editor-html');
      textarea.hidden = false;
      root.replaceWith(textarea);
    },
  };
}
