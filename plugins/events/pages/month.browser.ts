// Every event and month is a link, which Tab reaches. This adds the arrow keys, and turns the month without a new page.

import { fetchPage } from 'quoin/browser';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const PAGES: Record<string, number> = { PageUp: -1, PageDown: 1 };

let turns = 0;

function focusDay(day: HTMLElement | undefined): void {
  if (!day) return;
  const link = [...day.querySelectorAll('a')].find((one) => one.offsetParent);
  if (!link) day.tabIndex = -1;
  (link ?? day).focus();
}

const daysIn = (month: Element): HTMLElement[] => [...month.querySelectorAll<HTMLElement>('[data-day]')];

/** Shows the month that a link leads to, and focuses that link again or else the day with this index. */
async function turn(month: Element, link: HTMLAnchorElement, day?: number): Promise<void> {
  const mine = ++turns;
  const page = await fetchPage(link.href).catch(() => undefined);
  if (mine !== turns) return;
  const next = page?.getElementById(month.id);
  if (!next) return location.assign(link.href);
  month.replaceWith(next);
  history.replaceState(null, '', link.href);
  const again = [link.dataset.step, '1']
    .map((step) => next.querySelector<HTMLElement>(`[data-step="${step}"]`))
    .find(Boolean);
  // So that a screen reader says which month it now is.
  const heading = next.querySelector('h2, h3') as Element;
  heading.id = `${next.id}-name`;
  again?.setAttribute('aria-describedby', heading.id);
  if (day === undefined) again?.focus();
  else focusDay(daysIn(next)[day] ?? daysIn(next).at(-1));
}

const hasModifier = (event: MouseEvent | KeyboardEvent): boolean =>
  event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;

document.addEventListener('click', (event) => {
  const link = (event.target as Element).closest<HTMLAnchorElement>('.events-month [data-step]');
  if (!link || hasModifier(event)) return;
  event.preventDefault();
  void turn(link.closest('.events-month') as Element, link);
});

document.addEventListener('keydown', (event) => {
  const day = (event.target as Element).closest<HTMLElement>('.events-month [data-day]');
  const month = day?.closest('.events-month');
  const [step, page] = [STEPS[event.key], PAGES[event.key]];
  if (!day || !month || hasModifier(event) || !(step || page)) return;
  event.preventDefault();
  const days = daysIn(month);
  const isMirrored = Math.abs(step ?? 0) === 1 && getComputedStyle(month).direction === 'rtl';
  if (step) focusDay(days[days.indexOf(day) + (isMirrored ? -step : step)]);
  else void turn(month, month.querySelector(`[data-step="${page}"]`) as HTMLAnchorElement, days.indexOf(day));
});
