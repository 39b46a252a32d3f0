import { applyConditions } from '../../fields/form/conditions.browser.js';
import { element, holdSubmit, parseHtml, send } from '../browser/send.browser.js';

const PAUSE_MS = 250;

/** Lets the user choose a shortcode and fill it in. If `old` is one, it is offered to be changed. */
export async function chooseShortcode(
  old: string,
  enhance: (root: ParentNode) => void,
): Promise<{ text: string; replaces: boolean } | undefined> {
  const dialog = element('dialog');
  dialog.setAttribute('aria-labelledby', 'chooser-title');
  const form = (): HTMLFormElement => dialog.querySelector('form') as HTMLFormElement;
  let [latest, timer] = [0, 0];

  /** Nothing, if a later request has taken this one's place or it failed. */
  async function ask(link: string, body: FormData): Promise<DocumentFragment | undefined> {
    const number = ++latest;
    window.clearTimeout(timer);
    try {
      const answer = parseHtml(await send(link, body));
      dialog.querySelector(':scope > .error')?.remove();
      return number === latest ? answer : undefined;
    } catch (error) {
      dialog.querySelector(':scope > .error')?.remove();
      dialog.append(
        element('p', { className: 'error', role: 'alert', textContent: (error as Error).message }),
      );
      return undefined;
    }
  }

  async function open(link: string): Promise<void> {
    const body = new FormData();
    body.append('old text', old);
    const answer = await ask(link, body);
    if (!answer) return;
    dialog.replaceChildren(answer);
    enhance(dialog);
    applyConditions(form());
    const first = [
      '.input-grid :is(input:not([type=hidden]), select, textarea)',
      '[aria-current]',
      '[data-choose]',
    ];
    first
      .map((selector) => dialog.querySelector<HTMLElement>(selector))
      .find(Boolean)
      ?.focus();
  }

  async function refresh(): Promise<string | undefined> {
    const answer = await ask(form().getAttribute('action') ?? '', new FormData(form()));
    const result = answer?.querySelector<HTMLElement>('.shortcode-result');
    if (result) dialog.querySelector('.shortcode-result')?.replaceWith(result);
    return result?.dataset.text;
  }

  dialog.addEventListener('input', () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(refresh, PAUSE_MS);
  });
  dialog.addEventListener('click', (event) => {
    const target = event.target as HTMLElement;
    if (target.matches('[data-close]')) dialog.close('');
    if (!target.matches('[data-choose]')) return;
    event.preventDefault();
    void open(target.getAttribute('href') ?? '');
  });
  dialog.addEventListener('submit', async (event) => {
    event.preventDefault();
    const text = await holdSubmit(refresh());
    if (text) dialog.close(text);
  });

  const post = /\/content\/[^/]+\/(\d+)/.exec(location.pathname)?.[1] ?? '';
  document.body.append(dialog);
  dialog.showModal();
  const closed = new Promise((resolve) => dialog.addEventListener('close', resolve));
  await open(`${document.body.dataset.admin}shortcodes?post=${post}`);
  await closed;
  window.clearTimeout(timer);
  dialog.remove();
  return dialog.returnValue
    ? { text: dialog.returnValue, replaces: form().hasAttribute('data-replaces') }
    : undefined;
}
