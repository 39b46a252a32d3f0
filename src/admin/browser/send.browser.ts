import { t } from '../../web/browser/translate.browser.js';

/** A request that failed, with words for the user. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

interface SendOptions {
  /** The name of the one field to answer with. */
  readonly part?: string;
  readonly onProgress?: (done: number) => void;
}

const NO_ANSWER = t('The site did not answer. Check your connection.');

/** Posts a form, or without one gets a page, and gives the answer's text. `fetch` cannot tell an upload's progress. */
export function send(url: string, body?: FormData, { part, onProgress }: SendOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(body ? 'POST' : 'GET', url);
    request.setRequestHeader('x-quoin-script', '1');
    if (part) request.setRequestHeader('x-quoin-part', encodeURIComponent(part));
    request.upload.addEventListener('progress', ({ loaded, total }) => onProgress?.(loaded / total));
    request.addEventListener('error', () => reject(new Refusal(0, NO_ANSWER)));
    request.addEventListener('load', () => {
      const { status, responseText } = request;
      const isOurs = request.getResponseHeader('content-type')?.startsWith('text/plain');
      if (status < 300) resolve(responseText);
      else
        reject(
          new Refusal(
            status,
            isOurs ? responseText : status === 413 ? t('It is too large for the server.') : NO_ANSWER,
          ),
        );
    });
    request.send(body);
  });
}

export function parseHtml(html: string): DocumentFragment {
  return Object.assign(document.createElement('template'), { innerHTML: html }).content;
}

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
): HTMLElementTagNameMap[Name] {
  return Object.assign(document.createElement(name), properties);
}

/** Tells the form that what it holds has changed. */
export function announceChange(target: Element): void {
  target.dispatchEvent(new Event('input', { bubbles: true }));
}

const underWay = new Set<Promise<unknown>>();

/** Has a form's submission wait for this work, such as an upload, whose result belongs in it. */
export function holdSubmit<Result>(work: Promise<Result>): Promise<Result> {
  const done = work.catch(() => undefined).finally(() => underWay.delete(done));
  underWay.add(done);
  return work;
}

export function waitBeforeSubmitting(): void {
  document.addEventListener(
    'submit',
    async (event) => {
      if (underWay.size === 0) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      const [form, { submitter }] = [event.target as HTMLFormElement, event];
      if (form.ariaBusy) return;
      form.ariaBusy = 'true';
      while (underWay.size > 0) await Promise.all(underWay);
      // A form cannot be submitted again from within its own submit event.
      await new Promise((next) => setTimeout(next));
      form.ariaBusy = null;
      form.requestSubmit(submitter);
    },
    { capture: true },
  );
}

const RESEND_MS = 5000;

/** A double click must not make two posts. A form whose answer was stopped can be sent again soon. */
export function submitOnce(): void {
  const sentAt = new WeakMap<object, number>();
  document.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    if (event.defaultPrevented || form.method !== 'post' || event.submitter?.hasAttribute('formtarget'))
      return;
    if (Date.now() - (sentAt.get(form) ?? 0) < RESEND_MS) event.preventDefault();
    else sentAt.set(form, Date.now());
  });
}
