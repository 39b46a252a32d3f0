// Shows the list's panels in a dialog, and takes its steps without a reload. The server renders all of it.
import { t } from '../../web/browser/translate.browser.js';
import { search } from '../browser/picker.browser.js';
import { element } from '../browser/send.browser.js';
import { addCellLinks } from './cells.browser.js';
import { PanelDialog } from './dialog.browser.js';
import { watchSelection } from './selection.browser.js';

const POLL_MS = 500;

const formDataOf = (entries: Record<string, string | File>): FormData => {
  const body = new FormData();
  for (const [name, value] of Object.entries(entries)) body.append(name, value);
  return body;
};

class List {
  readonly #enhance: (root: ParentNode) => void;
  readonly #dialog = new PanelDialog(() => this.#isOutdated && void this.load(location.href));
  #isOutdated = false;
  #isBusy = false;
  /** The label of the control that a step began at, which gets the focus back. */
  opener: string | null = null;

  constructor(enhance: (root: ParentNode) => void) {
    this.#enhance = enhance;
    addCellLinks();
    this.#allowDragging();
  }

  close(): void {
    this.#dialog.element.close();
  }

  /** Asks for a screen, and shows it in place of the list or in the dialog. */
  async load(url: string, body?: FormData, form?: HTMLFormElement): Promise<void> {
    if (body && this.#isBusy) return;
    this.#isBusy = true;
    document.body.classList.add('is-waiting');
    form?.setAttribute('aria-busy', 'true');
    try {
      const response = await fetch(url, body && { method: 'POST', body });
      const page = new DOMParser().parseFromString(await response.text(), 'text/html');
      const [list, panel] = [page.querySelector('main:has([data-list])'), page.querySelector('[data-panel]')];
      if (list) this.#showList(list, response.url);
      else if (panel) this.#showPanel(panel, body !== undefined && response.redirected);
      // The browser's own sending gets the screen that signs in again, or that hands back what was typed.
      else if (form?.closest('dialog')) form.submit();
      else if (page.querySelector('.door')) location.reload();
      else
        this.#dialog.showMessage(
          page.querySelector('main p')?.textContent ?? t('The site gave no answer that can be shown.'),
        );
    } catch {
      const message = t('The site did not answer. Check your connection, and try again.');
      if (form?.closest('dialog'))
        form.prepend(element('p', { className: 'notice bad', role: 'alert', textContent: message }));
      else this.#dialog.showMessage(message);
    } finally {
      this.#isBusy = false;
      document.body.classList.remove('is-waiting');
      form?.removeAttribute('aria-busy');
    }
  }

  #showList(main: Element, url: string): void {
    this.#isOutdated = false;
    this.close();
    const scrolled = document.querySelector('.scrolls')?.scrollLeft ?? 0;
    document.querySelector('main')?.replaceChildren(...main.childNodes);
    document.querySelector('.scrolls')?.scrollTo(scrolled, 0);
    history.replaceState(null, '', url);
    addCellLinks();
    this.#allowDragging();
    const labelled = [...document.querySelectorAll<HTMLElement>('main [aria-label]')];
    (
      labelled.find(({ ariaLabel }) => ariaLabel === this.opener) ??
      document.querySelector<HTMLElement>('main .notice button')
    )?.focus({ preventScroll: true });
  }

  #showPanel(panel: Element, hasChanged: boolean): void {
    this.#isOutdated ||= hasChanged;
    this.#dialog.show(panel);
    this.#enhance(panel);
    this.#dialog.focus();
    const library = panel.querySelector<HTMLElement>('[data-small] .picker-media');
    if (library) void search(library);
    const again = panel.querySelector<HTMLElement>('[data-refresh]')?.dataset.refresh;
    if (again) setTimeout(() => panel.isConnected && this.load(again), POLL_MS);
  }

  #allowDragging(): void {
    const rows = document.querySelector<HTMLElement>('tbody:has([data-move])');
    if (!rows) return;
    const onEnd = ({
      item,
      oldIndex,
      newIndex,
    }: {
      item: HTMLElement;
      oldIndex?: number | undefined;
      newIndex?: number | undefined;
    }): void => {
      if (oldIndex === newIndex) return;
      const siblings = [...rows.querySelectorAll<HTMLElement>(`[data-parent="${item.dataset.parent}"]`)];
      const [above, below] = [siblings[siblings.indexOf(item) - 1], siblings[siblings.indexOf(item) + 1]];
      const other = (above ?? below)?.dataset.row;
      void (other
        ? this.load(item.dataset.move ?? '', formDataOf({ side: above ? 'after' : 'before', other }))
        : this.load(location.href));
    };
    void import('sortablejs').then(({ default: Sortable }) =>
      Sortable.create(rows, { handle: '.handle', forceFallback: true, animation: 120, onEnd }),
    );
  }
}

export function watchList(enhance: (root: ParentNode) => void): void {
  const list = new List(enhance);
  const closest = (event: Event, selector: string): HTMLAnchorElement | null =>
    (event.target as Element).closest?.(selector);
  watchSelection();

  document.addEventListener('click', (event) => {
    const link = closest(event, 'a[data-dialog], dialog .pager a');
    if (closest(event, 'dialog [data-cancel]')) list.close();
    else if (link && !event.ctrlKey && !event.metaKey) {
      list.opener = link.ariaLabel;
      void list.load(link.href);
    } else return;
    event.preventDefault();
  });
  document.addEventListener('dblclick', (event) =>
    closest(event, '.posts td')?.querySelector<HTMLElement>('.edit-cell')?.click(),
  );

  // On the body, so that it comes before the document's guard against sending twice.
  document.body.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    if (event.defaultPrevented || !form.closest('main, dialog')) return;
    if (form.method !== 'post') return;
    event.preventDefault();
    if (!form.closest('dialog')) list.opener = event.submitter?.ariaLabel ?? null;
    void list.load(form.getAttribute('action') ?? '', new FormData(form, event.submitter), form);
  });
  // An address holds only the filters that are set.
  document.addEventListener('formdata', ({ target, formData }) => {
    if ((target as HTMLFormElement).method === 'post') return;
    for (const [name, value] of [...formData]) if (value === '') formData.delete(name);
  });

  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(name, (event) => {
      const target = closest(event, 'tr')?.querySelector<HTMLAnchorElement>('[data-drop]');
      if (!target || !event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      target.classList.toggle('ready', name !== 'dragleave');
      const [file] = name === 'drop' ? event.dataTransfer.files : [];
      if (file)
        void list
          .load(target.href, formDataOf({ shown: 'image', 'upload.image': file }))
          .then(() => target.classList.remove('ready'));
    });
  }
}
