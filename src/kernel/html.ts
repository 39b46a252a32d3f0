import type { Child } from 'hono/jsx';

/** What templates and shortcodes return: JSX, text (which is escaped), a list of these, or nothing. */
export type Html = Child;

/** What is not known until the page is rendered: a component's output, or a promise's value. */
type Later = () => unknown;

/** HTML that is safe to write. Most of a page is known at once, and is plain text that is only added to. */
export class Markup {
  /** What comes before `tail`, if any of it has to wait. */
  parts: (string | Later | Markup)[] | undefined = undefined;
  tail: string;

  constructor(html = '') {
    this.tail = html;
  }

  add(child: unknown): void {
    if (typeof child === 'string') this.tail += escapeHtml(child);
    else if (typeof child === 'number' || typeof child === 'bigint') this.tail += child;
    else if (typeof child !== 'object' || child === null) return;
    else if (child instanceof Markup) {
      if (child.parts) this.#push(child);
      else this.tail += child.tail;
    } else if (Array.isArray(child)) for (const item of child) this.add(item);
    else if (child instanceof Promise) {
      // It may fail while an earlier part is awaited, and is then still reported when its turn comes.
      child.catch(() => undefined);
      this.defer(() => child);
    }
  }

  defer(later: Later): void {
    this.#push(later);
  }

  #push(part: Later | Markup): void {
    this.parts ??= [];
    this.parts.push(this.tail, part);
    this.tail = '';
  }
}

const MARKS = /[&<>"']/;
const ENTITIES: Readonly<Record<number, string>> = {
  38: '&amp;',
  60: '&lt;',
  62: '&gt;',
  34: '&quot;',
  39: '&#39;',
};

export function escapeHtml(text: string): string {
  if (!MARKS.test(text)) return text;
  let escaped = '';
  let done = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const entity = code <= 62 && ENTITIES[code];
    if (!entity) continue;
    escaped += text.slice(done, at) + entity;
    done = at + 1;
  }
  return escaped + text.slice(done);
}

/** Marks HTML that you trust, so that it is written as it is. */
export function raw(html: string): Html {
  return new Markup(String(html)) as unknown as Html;
}

/** Makes no promise unless something has to be waited for. */
export function renderNow(html: unknown): string | Promise<string> {
  if (html instanceof Markup) return renderFrom(html, 0, '');
  const markup = new Markup();
  markup.add(html);
  return renderFrom(markup, 0, '');
}

function renderFrom(markup: Markup, start: number, done: string): string | Promise<string> {
  const { parts, tail } = markup;
  let text = done;
  for (let index = start; parts && index < parts.length; index++) {
    const part = parts[index];
    const value = typeof part === 'function' ? part() : part;
    const next =
      typeof part === 'string' ? part : value instanceof Promise ? value.then(renderNow) : renderNow(value);
    if (typeof next !== 'string') return next.then((more) => renderFrom(markup, index + 1, text + more));
    text += next;
  }
  return text + tail;
}

/** Turns JSX into a string of HTML. */
export async function renderHtml(html: Html): Promise<string> {
  return renderNow(html);
}

/** Whether following or loading this address could run a script. */
export function isUnsafeUrl(url: string): boolean {
  if (url.startsWith('/')) return false;
  // Browsers skip white space and control characters while they read the scheme.
  const start = url.replace(/[\p{Cc}\s]/gu, '');
  return /^(?:javascript:|vbscript:|data:(?!image\/(?:png|jpeg|gif|webp|avif)[;,]))/i.test(start);
}
