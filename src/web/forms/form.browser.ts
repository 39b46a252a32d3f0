// Sends a public form without leaving the page, so that the files which were chosen outlive a fault in another field.
import { applyConditions } from '../../fields/form/conditions.browser.js';
import { call } from '../browser/api.browser.js';

const formOf = ({ target }: Event): HTMLFormElement | null => (target as Element).closest('form.quoin-form');

function replace(form: HTMLFormElement, html: string): void {
  const next = Object.assign(document.createElement('template'), { innerHTML: html }).content
    .firstElementChild as HTMLElement;
  for (const input of next.querySelectorAll<HTMLInputElement>('[type=file]:not([aria-invalid])')) {
    const old = form.elements.namedItem(input.name);
    if (old instanceof HTMLInputElement) input.files = old.files;
  }
  form.replaceWith(next);
  if (next instanceof HTMLFormElement) applyConditions(next);
  (next.querySelector<HTMLElement>('[role=alert][tabindex]') ?? next).focus();
}

async function send(form: HTMLFormElement): Promise<void> {
  form.ariaBusy = 'true';
  try {
    const { html, redirect } = await call<{ html?: string; redirect?: string }>(
      form.getAttribute('action') ?? '',
      new FormData(form),
    );
    if (html) return replace(form, html);
    const isHere = new URL(redirect ?? '', location.href).href.split('#')[0] === location.href.split('#')[0];
    location.assign(redirect ?? '');
    if (isHere) location.reload();
  } catch (error) {
    const alert = Object.assign(document.createElement('p'), {
      className: 'quoin-form-alert',
      role: 'alert',
      tabIndex: -1,
    });
    alert.textContent = (error as Error).message;
    form.querySelector('.quoin-form-alert')?.remove();
    form.prepend(alert);
    alert.focus();
    form.ariaBusy = null;
  }
}

document.addEventListener('submit', (event) => {
  const form = formOf(event);
  if (!form) return;
  event.preventDefault();
  if (!form.ariaBusy) void send(form);
});
document.addEventListener('input', (event) => {
  const form = formOf(event);
  if (form) applyConditions(form);
});
document.querySelectorAll<HTMLFormElement>('form.quoin-form').forEach(applyConditions);
