import { call, dataOf } from 'quoin/browser';

interface Preview {
  words: string;
  isFault?: boolean;
  next: { text: string; from?: string }[];
}
type Control = HTMLInputElement | HTMLSelectElement;

const PAUSE_MS = 200;
const data = dataOf<{ link: string; cancel: string; move: string }>('event-dates');

const make = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] => Object.assign(document.createElement(tag), properties);

const controlsIn = (root: Element): Control[] => [...root.querySelectorAll<Control>('input, select')];

/** Keeps an empty row at the end of a list. */
function grow(list: Element): void {
  const last = list.lastElementChild as Element;
  if (!last.querySelector('input')?.value) return;
  const row = last.cloneNode(true) as Element;
  for (const control of controlsIn(row)) {
    control.name = control.name.replace(/\d+$/, (number) => String(Number(number) + 1));
    control.value = '';
  }
  (row.querySelector('input') as HTMLInputElement).type = 'date';
  list.append(row);
}

/** As an element of its own it also comes to life in a quick edit, which arrives later. */
class EventDates extends HTMLElement {
  #timer = 0;
  #asked = 0;

  constructor() {
    super();
    this.addEventListener('input', ({ target }) => {
      const { name, value } = target as Control;
      if (name.endsWith('.repeat') && value === 'dates')
        this.#find<HTMLDetailsElement>('[data-also]').open = true;
      for (const list of this.querySelectorAll('[data-rows]')) grow(list);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#preview(), PAUSE_MS);
    });
    this.addEventListener('click', ({ target }) => {
      const row = (target as Element).closest('[data-remove]')?.parentElement;
      const next = row?.nextElementSibling?.querySelector('input');
      if (!row || !next) return;
      row.remove();
      this.#changed(next);
    });
  }

  connectedCallback(): void {
    const zone = this.#find<HTMLInputElement>('.dates-timeZone input');
    const zones = make('datalist', { id: `${zone.name}-zones` });
    zones.append(...Intl.supportedValuesOf('timeZone').map((value) => make('option', { value })));
    zone.setAttribute('list', zones.id);
    this.append(zones);
    void this.#preview();
  }

  #find<Found extends HTMLElement>(selector: string): Found {
    return this.querySelector(selector) as Found;
  }

  #changed(focus: HTMLElement): void {
    focus.focus();
    focus.dispatchEvent(new Event('input', { bubbles: true }));
  }

  #change(from: string, change: '' | 'moved'): void {
    const list = this.#find('[data-rows=from]');
    const [date, kind, to] = controlsIn(list.lastElementChild as Element) as [
      HTMLInputElement,
      Control,
      Control,
    ];
    (list.closest('details') as HTMLDetailsElement).open = true;
    date.type = from.includes('T') ? 'datetime-local' : 'date';
    [date.value, kind.value, to.value] = [from, change, change && from.slice(0, 10)];
    this.#changed(change ? to : kind);
  }

  async #preview(): Promise<void> {
    const start = `${this.getAttribute('name')}.`.length;
    const sent = controlsIn(this).filter(
      (one) => one.type !== 'checkbox' || (one as HTMLInputElement).checked,
    );
    const parts = String(new URLSearchParams(sent.map(({ name, value }) => [name.slice(start), value])));
    const turn = ++this.#asked;
    // The form saves without it, so a preview that fails only stays away.
    const shown = await call<Preview>(data.link, { parts }).catch((): Preview => ({ words: '', next: [] }));
    if (turn !== this.#asked) return;
    const refusal = this.parentElement?.querySelector(':scope > .error');
    if (refusal && shown.words && refusal.textContent !== shown.words) refusal.remove();
    Object.assign(this.#find('[data-preview] p'), {
      textContent: refusal?.isConnected ? '' : shown.words,
      className: shown.isFault ? 'error' : '',
    });
    this.#find('[data-preview] ul').replaceChildren(...shown.next.map((date) => this.#item(date)));
  }

  #item({ text, from }: Preview['next'][number]): HTMLElement {
    const item = make('li', {});
    item.append(make('span', { textContent: text }));
    for (const [label, change] of from
      ? ([
          [data.move, 'moved'],
          [data.cancel, ''],
        ] as const)
      : []) {
      const button = make('button', {
        type: 'button',
        className: 'link',
        textContent: label,
        ariaLabel: `${label}: ${text}`,
      });
      button.addEventListener('click', () => this.#change(from as string, change));
      item.append(button);
    }
    return item;
  }
}

customElements.define('event-dates', EventDates);
