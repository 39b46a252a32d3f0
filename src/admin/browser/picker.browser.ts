import { t } from '../../web/browser/translate.browser.js';
import { askForPart, reportTo, showFault } from './parts.browser.js';
import { announceChange, element, holdSubmit } from './send.browser.js';

const PAUSE_MS = 200;

const step = (...parts: (string | undefined)[]): [string, string] => ['do', JSON.stringify(parts)];
const within = <Found extends HTMLElement>(part: ParentNode, selector: string): Found =>
  part.querySelector(selector) as Found;

const latestSearch = new WeakMap<HTMLElement, object>();
const queues = new WeakMap<HTMLElement, Promise<unknown>>();

export async function search(picker: HTMLElement): Promise<void> {
  const token = {};
  latestSearch.set(picker, token);
  const answer = await askForPart(picker, { withValue: true, more: [step('search', picker.dataset.part)] });
  if (latestSearch.get(picker) === token)
    within(picker, '.found').replaceChildren(...within(answer, '.found').childNodes);
}

function closeResults(picker: HTMLElement): void {
  latestSearch.delete(picker);
  within(picker, '.found').replaceChildren();
}

/** Adds what the server answers with to what is chosen, after any additions that are still under way. */
function add(picker: HTMLElement, ask: () => Promise<HTMLElement>): Promise<void> {
  const work = (queues.get(picker) ?? Promise.resolve()).then(async () => {
    const answer = await ask();
    const [list, items] = [
      within(picker, '.chosen'),
      [...within(answer, '.chosen').children] as HTMLElement[],
    ];
    const isNew = (item: HTMLElement): boolean =>
      ![...list.children].some((old) => (old as HTMLElement).dataset.item === item.dataset.item);
    if (picker.classList.contains('many')) list.append(...items.filter(isNew));
    else if (items.length > 0) list.replaceChildren(...items);
    const faults = [picker.parentElement, answer].map(
      (row) => row?.querySelector(':scope > .error')?.textContent,
    );
    showFault(picker, faults.filter(Boolean).join(' '));
    announceChange(picker);
  });
  const done = holdSubmit(work.catch(reportTo(picker)));
  queues.set(picker, done);
  return done;
}

export function pick(picker: HTMLElement, button: HTMLElement, id: string): Promise<void> {
  const box = within<HTMLInputElement>(picker, '[type=search]');
  // Several files are picked from one look at the library.
  if (picker.matches('.picker-media.many')) {
    const next = (button.nextElementSibling ?? box) as HTMLElement;
    button.remove();
    next.focus();
  } else {
    box.value = '';
    box.focus();
    closeResults(picker);
  }
  showFault(picker);
  return add(picker, () =>
    askForPart(picker, { withValue: false, more: [step('pick', picker.dataset.part, id)] }),
  );
}

function upload(picker: HTMLElement, files: readonly File[]): void {
  showFault(picker);
  for (const file of picker.classList.contains('many') ? files : files.slice(0, 1)) {
    const bar = element('progress', { value: 0, ariaLabel: t('Uploading {name}', { name: file.name }) });
    picker.append(bar);
    const onProgress = (done: number): void => void Object.assign(bar, { value: done });
    void add(picker, () =>
      askForPart(picker, { withValue: false, more: [[`upload.${picker.dataset.part}`, file]], onProgress }),
    ).then(() => bar.remove());
  }
}

function onKey(picker: HTMLElement, event: KeyboardEvent): void {
  const box = within<HTMLInputElement>(picker, '[type=search]');
  const stops = (): HTMLElement[] => [box, ...picker.querySelectorAll<HTMLElement>('.found button')];
  const place = stops().indexOf(event.target as HTMLElement);
  if (place < 0 || event.isComposing) return;
  if (event.key === 'Enter' && place === 0) {
    const text = box.value.trim().toLowerCase();
    const isExact = (button: HTMLElement): boolean =>
      button.querySelector('.item-label')?.firstChild?.textContent?.toLowerCase() === text;
    const choose = (): void => (text ? (stops().slice(1).find(isExact) ?? stops()[1])?.click() : undefined);
    void holdSubmit(search(picker).then(choose, reportTo(picker)));
  } else if (event.key === 'ArrowDown' && stops().length === 1) void search(picker).catch(reportTo(picker));
  else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
    stops()[place + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
  else if (event.key === 'Escape' && stops().length > 1) {
    box.focus();
    closeResults(picker);
  } else return;
  event.preventDefault();
}

export function watchPickers(): void {
  const on = <Name extends keyof DocumentEventMap>(
    name: Name,
    handle: (picker: HTMLElement, event: DocumentEventMap[Name]) => void,
  ): void =>
    document.addEventListener(name, (event) => {
      const picker = (event.target as Element).closest?.<HTMLElement>('.picker');
      if (picker) handle(picker, event);
    });

  let pause = 0;
  on('input', (picker, { target }) => {
    if (!(target instanceof HTMLInputElement && target.type === 'search')) return;
    clearTimeout(pause);
    pause = setTimeout(
      () => (target.value.trim() ? search(picker).catch(reportTo(picker)) : closeResults(picker)),
      PAUSE_MS,
    );
  });
  on('keydown', onKey);
  on('change', (picker, { target }) => {
    if (!(target instanceof HTMLInputElement && target.files)) return;
    upload(picker, [...target.files]);
    target.value = '';
  });
  for (const name of ['dragover', 'drop'] as const) {
    on(name, (picker, event) => {
      if (!picker.querySelector('[type=file]') || !event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (name === 'drop') upload(picker, [...event.dataTransfer.files]);
    });
  }
}
