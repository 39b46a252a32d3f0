// Takes a table's steps without a reload. The server renders each of them, so the address always tells what is shown.

import { fetchPage } from 'quoin/browser';

const PAUSE_MS = 200;
const tables = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('.post-table')];
const place = (): string => location.pathname + location.search;
let [latest, pause, shown] = [new AbortController(), 0, place()];

function update(table: HTMLElement, fresh: HTMLElement, keepsTyping: boolean): void {
  const parts = fresh.querySelectorAll('[data-changes]');
  for (const [index, part] of table.querySelectorAll('[data-changes]').entries())
    part.replaceWith(parts[index] ?? '');
  // The element stays, so that a screen reader announces its new text.
  table
    .querySelector('[role=status]')
    ?.replaceChildren(fresh.querySelector('[role=status]')?.textContent ?? '');
  if (!keepsTyping) table.querySelector('form')?.replaceWith(fresh.querySelector('form') ?? '');
}

/** Gives whether this request is the one that is now shown. Where it fails, the browser asks for the page itself. */
async function load(
  link: string,
  record?: 'pushState' | 'replaceState',
  typedIn?: Element,
): Promise<boolean> {
  clearTimeout(pause);
  latest.abort();
  latest = new AbortController();
  const { signal } = latest;
  for (const table of tables()) table.ariaBusy = 'true';
  try {
    const page = await fetchPage(link, signal);
    const fresh = page.querySelectorAll<HTMLElement>('.post-table');
    if (fresh.length !== tables().length) throw new Error('The page has changed.');
    for (const [index, table] of tables().entries()) {
      update(table, fresh[index] as HTMLElement, table.contains(typedIn ?? null));
      table.ariaBusy = null;
    }
    if (record) history[record](null, '', link);
    shown = place();
    return true;
  } catch {
    if (!signal.aborted) location.assign(link);
    return false;
  }
}

function send(form: HTMLFormElement, record: 'pushState' | 'replaceState'): void {
  const url = new URL(form.getAttribute('action') ?? '', location.href);
  for (const [name, value] of new FormData(form)) if (value) url.searchParams.append(name, String(value));
  void load(url.href, record, form);
}

async function follow(
  table: HTMLElement,
  { href, dataset: { step = '' } }: HTMLAnchorElement,
): Promise<void> {
  if (!(await load(href, 'pushState'))) return;
  const again = step.startsWith('sort') ? `[data-step="${CSS.escape(step)}"]` : '[role=status]';
  table.querySelector<HTMLElement>(again)?.focus({ preventScroll: true });
  if (table.getBoundingClientRect().top < 0) table.scrollIntoView();
}

// Tables of several plugins each bring this script, and the first one serves them all.
if (tables().some(({ dataset }) => !dataset.live)) {
  for (const table of tables()) {
    table.dataset.live = 'true';
    table.addEventListener('submit', (event) => {
      event.preventDefault();
      send(event.target as HTMLFormElement, 'pushState');
    });
    table.addEventListener('input', ({ target }) => {
      const form = (target as HTMLInputElement).form as HTMLFormElement;
      clearTimeout(pause);
      if (target instanceof HTMLSelectElement) send(form, 'pushState');
      else pause = setTimeout(() => send(form, 'replaceState'), PAUSE_MS);
    });
    table.addEventListener('click', (event) => {
      if ((event.target as Element).closest('[data-print]')) print();
      const link = (event.target as Element).closest<HTMLAnchorElement>('a[data-step]');
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      void follow(table, link);
    });
  }
  addEventListener('popstate', () => place() !== shown && void load(location.href));
}
