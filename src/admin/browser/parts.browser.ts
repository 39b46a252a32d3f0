import { t } from '../../web/browser/translate.browser.js';
import { announceChange, element, parseHtml, send } from './send.browser.js';

interface Asking {
  /** Whether to send what the field holds now. */
  readonly withValue: boolean;
  readonly more: readonly (readonly [string, string | File])[];
  readonly onProgress?: (done: number) => void;
}

/** Has the server render one field again, so that all markup has a single source. */
export async function askForPart(
  part: HTMLElement,
  { withValue, more, onProgress }: Asking,
): Promise<HTMLElement> {
  const form = part.closest('form') as HTMLFormElement;
  const name = part.dataset.part ?? '';
  const body = new FormData();
  for (const [key, value] of new FormData(form)) {
    // The rows around it name their layouts, by which the server finds its field.
    if (name.startsWith(`${key}.`) || (withValue && (key === name || key === `find.${name}`)))
      body.append(key, value);
  }
  for (const [key, value] of more) body.append(key, value);
  const html = await send(form.getAttribute('action') ?? '', body, { part: name, onProgress });
  return parseHtml(html).firstElementChild as HTMLElement;
}

/** Shows a message under a field, or with none clears it. */
export function showFault(part: HTMLElement, message = ''): void {
  const row = part.closest('[data-input]');
  row?.querySelector(':scope > .error')?.remove();
  if (message) part.after(element('p', { className: 'error', role: 'alert', textContent: message }));
}

export const reportTo =
  (part: HTMLElement) =>
  (error: Error): void =>
    showFault(part, error.message);

/** Moves or removes an item in the page itself. Its inputs are sent in the order in which they stand. */
export function rearrange(button: HTMLElement, verb: string): void {
  const item = button.closest('[data-item]') as HTMLElement;
  const part = item.closest('[data-part]') as HTMLElement;
  // The neighbour is what moves, so that the button keeps the focus.
  if (verb === 'up' && item.previousElementSibling) item.after(item.previousElementSibling);
  if (verb === 'down' && item.nextElementSibling) item.before(item.nextElementSibling);
  if (verb === 'remove') {
    const isRow = part.classList.contains('rows');
    const standIn = element('li', { className: 'removed', textContent: `${t('Removed.')} ` });
    const undo = element('button', { type: 'button', className: 'link', textContent: t('Undo') });
    undo.addEventListener('click', () => {
      standIn.replaceWith(item);
      button.focus();
      announceChange(part);
    });
    standIn.append(undo);
    item.replaceWith(...(isRow ? [standIn] : []));
    (isRow ? undo : part.querySelector<HTMLElement>('[type=search]'))?.focus();
  }
  announceChange(part);
}
