import { t } from '../../web/browser/translate.browser.js';
import { element, holdSubmit, Refusal, send } from './send.browser.js';

const SERVER_PAUSE_MS = 3000;
const RETRY_MS = 10_000;

type Entries = [string, string][];

// A browser may have storage switched off, or full. The server's copy does not depend on it.
function stored<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/**
 * Keeps what is typed: at once in the browser, and after a pause on the server. The browser's copy only
 * stays while the server lacks it, as when the session has ended, and is handed over on the next visit.
 */
export function keepSaved(form: HTMLFormElement): void {
  const { autosave: url = '', user, signIn, unsaved, settled } = form.dataset;
  const [owner, address, opened] = [`quoin ${user} `, form.getAttribute('action') ?? '', location.pathname];
  const key = owner + url;
  const status = form.querySelector('[data-autosave-status]') as HTMLElement;
  const read = (): string =>
    JSON.stringify(
      [...new FormData(form)].filter(
        ([name, value]) => typeof value === 'string' && !name.startsWith('find.'),
      ),
    );
  const post = (json: string, to = url): Promise<string> => {
    const body = new FormData();
    for (const [name, value] of JSON.parse(json) as Entries) body.append(name, value);
    return send(to, body);
  };
  let [onServer, timer, isLeaving] = [read(), 0, false];

  function saveIn(pause: number): void {
    if (timer === 0) timer = setTimeout(save, pause);
  }

  async function save(): Promise<void> {
    timer = 0;
    const typed = read();
    if (isLeaving || typed === onServer) return;
    try {
      await holdSubmit(post(typed));
      onServer = typed;
      if (read() === typed) stored((storage) => storage.removeItem(key));
      status.textContent = t('Autosaved at {time}', {
        time: new Date().toLocaleTimeString(t.language, { timeStyle: 'short' }),
      });
    } catch (error) {
      const isSignedOut = error instanceof Refusal && error.status === 401;
      const link = element('a', { href: signIn, target: '_blank', textContent: t('Sign in again') });
      status.replaceChildren(
        `${(error as Error).message} ${t('Your changes are kept in this browser.')} `,
        ...(isSignedOut ? [link] : []),
      );
      saveIn(RETRY_MS);
    }
  }

  if (settled) stored((storage) => storage.removeItem(`${owner}${settled}`));
  // The plain address of a new post also takes over what earlier forms for one have left.
  const isFresh = opened.endsWith('/new');
  const left = (stored(Object.entries<string>) ?? []).filter(([name, json]) =>
    name === key ? json !== onServer : isFresh && name.startsWith(`${owner}${opened}-`),
  );
  if (left.length > 0) {
    form.inert = true;
    const handOver = async ([name, json]: [string, string]): Promise<void> => {
      await post(json, name.slice(owner.length));
      stored((storage) => storage.removeItem(name));
    };
    Promise.all(left.map(handOver)).then(
      () => location.replace(isFresh ? opened : address),
      () => Object.assign(form, { inert: false }),
    );
  }
  // A reload then opens this form, and not another new one.
  if (isFresh) history.replaceState(null, '', address);
  if (unsaved !== undefined) status.textContent = t('Not saved yet');

  form.addEventListener('input', () => {
    isLeaving = false;
    const typed = read();
    stored((storage) => (typed === onServer ? storage.removeItem(key) : storage.setItem(key, typed)));
    saveIn(SERVER_PAUSE_MS);
  });
  // An autosave after a save or a discard would bring the changes back.
  document.addEventListener('submit', ({ submitter, target, defaultPrevented }) => {
    const isOurs =
      target === form
        ? !submitter?.hasAttribute('formtarget')
        : (target as Element).getAttribute('id') === 'discard';
    if (isOurs && !defaultPrevented) isLeaving = true;
  });
}
