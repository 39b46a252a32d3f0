// Everything here only improves on what the server's forms already do.

import { applyConditions } from '../../fields/form/conditions.browser.js';
import type { PickShortcode } from '../editor/shortcodes.browser.js';
import { keepSaved } from './autosave.browser.js';
import { chooseImages } from './image-chooser.browser.js';
import { watchLibrary } from './library.browser.js';
import { askForPart, rearrange, reportTo } from './parts.browser.js';
import { pick, search, watchPickers } from './picker.browser.js';
import { announceChange, holdSubmit, submitOnce, waitBeforeSubmitting } from './send.browser.js';

const all = <Found extends HTMLElement>(selector: string, root: ParentNode = document): Found[] => [
  ...root.querySelectorAll<Found>(selector),
];

const pickShortcode: PickShortcode = async (old) =>
  (await import('../shortcodes/chooser.browser.js')).chooseShortcode(old, enhance);

/** The editor and dragging are loaded only by a page that has a use for them. */
function enhance(root: ParentNode): void {
  for (const textarea of all<HTMLTextAreaElement>('textarea[data-editor]', root)) {
    const options = { label: textarea.dataset.editor ?? '', pickImages: chooseImages, pickShortcode };
    void import('../editor/editor.browser.js').then(({ mountEditor }) => mountEditor(textarea, options));
  }
  for (const list of all('[data-sortable]', root)) {
    const handle = list.matches('ol') ? '.handle' : undefined;
    const options = {
      handle,
      draggable: '[data-item]',
      animation: 120,
      forceFallback: true,
      fallbackOnBody: true,
      delay: 150,
      delayOnTouchOnly: true,
    };
    void import('sortablejs').then(({ default: Sortable }) =>
      Sortable.create(list, { ...options, onEnd: () => announceChange(list) }),
    );
  }
}

async function addRow(rows: HTMLElement, step: string): Promise<void> {
  const row = (await askForPart(rows, { withValue: false, more: [['do', step]] })).querySelector(
    '[data-item]',
  ) as HTMLElement;
  rows.querySelector('ol')?.append(row);
  enhance(row);
  row.querySelector<HTMLElement>('.row-body :is(input:not([type=hidden]), select, textarea)')?.focus();
  announceChange(rows);
}

function takeStep(button: HTMLButtonElement): void {
  const [verb = '', , argument = ''] = JSON.parse(button.value) as string[];
  const part = button.closest('[data-part]') as HTMLElement;
  if (verb === 'add') void holdSubmit(addRow(part, button.value).catch(reportTo(part)));
  else if (verb === 'search') void search(part).catch(reportTo(part));
  else if (verb === 'pick') void pick(part, button, argument);
  else rearrange(button, verb);
}

/** Each box stays folded or open as the user left it, unless it has a fault to show. */
function rememberFolding(box: HTMLDetailsElement): void {
  const key = `quoin ${box.closest('form')?.className} ${box.id}`;
  try {
    if (key in localStorage && !box.querySelector('.error')) box.open = localStorage.getItem(key) === 'open';
    box
      .querySelector('summary')
      ?.addEventListener('click', () => localStorage.setItem(key, box.open ? 'folded' : 'open'));
  } catch {
    // Without storage, boxes start as they are declared.
  }
}

document.addEventListener('click', (event) => {
  const button = (event.target as Element).closest<HTMLButtonElement>('button[name=do]');
  if (!button) return;
  event.preventDefault();
  takeStep(button);
});

document.addEventListener(
  'input',
  ({ target }) => {
    const [text, colour] = all<HTMLInputElement>(
      'input',
      (target as Element).closest('.input-colour') ?? document.createElement('div'),
    );
    if (text && colour && target === colour) text.value = colour.value;
    else if (text && colour && /^#[0-9a-f]{6}$/i.test(text.value)) colour.value = text.value;
    const form = (target as Element).closest('form');
    if (form) applyConditions(form);
  },
  { capture: true },
);

waitBeforeSubmitting();
submitOnce();
watchPickers();
enhance(document);
all<HTMLFormElement>('form').forEach(applyConditions);
all<HTMLFormElement>('form[data-autosave]').forEach(keepSaved);
all<HTMLFormElement>('form[data-library]').forEach(watchLibrary);
if (document.querySelector('[data-list]')) {
  void import('../list/list.browser.js').then(({ watchList }) =>
    watchList((root) => {
      enhance(root);
      all<HTMLFormElement>('form', root).forEach(applyConditions);
    }),
  );
}
all<HTMLDetailsElement>('details.box').forEach(rememberFolding);
all('[data-summary], .door input:not([type=hidden])')[0]?.focus();
