import { t } from '../../web/browser/translate.browser.js';

const boxes = (): HTMLInputElement[] => [
  ...document.querySelectorAll<HTMLInputElement>('[name=id][form=bulk]'),
];

/** Keeps the bar of bulk actions in step with what is ticked. Shift ticks a run of rows. */
export function watchSelection(): void {
  let last: HTMLInputElement | undefined;
  document.addEventListener('click', ({ target, shiftKey }) => {
    if (!(target instanceof HTMLInputElement) || !target.matches('[data-list] [type=checkbox]')) return;
    const [rows, { checked }] = [boxes(), target];
    const all = document.querySelector('#bulk [name=all]') as HTMLInputElement;
    const ends = [rows.indexOf(target), shiftKey && last ? rows.indexOf(last) : -1];
    const run = !rows.includes(target)
      ? rows
      : ends.includes(-1)
        ? []
        : rows.slice(Math.min(...ends), Math.max(...ends) + 1);
    for (const box of run) box.checked = checked;
    if (!checked) all.checked = false;
    last = target;

    const ticked = rows.filter((box) => box.checked).length;
    Object.assign(document.querySelector('[data-tick-all]') ?? {}, {
      checked: ticked > 0 && ticked === rows.length,
      indeterminate: ticked > 0 && ticked < rows.length,
    });
    const total = all.checked ? Number(all.value) : ticked;
    Object.assign(document.querySelector('[data-ticked]') ?? {}, {
      textContent: t.plural(total, '{count} selected', '{count} selected'),
    });
  });
}
