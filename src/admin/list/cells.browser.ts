// A link in each cell would be half of a list's HTML. Without scripts, the row's quick edit does the same.
import { t } from '../../web/browser/translate.browser.js';
import { element } from '../browser/send.browser.js';

/** Gives each cell that can be edited a link that edits it alone. */
export function addCellLinks(): void {
  const headings = document.querySelectorAll<HTMLTableCellElement>('.posts th[data-only]');
  for (const row of document.querySelectorAll<HTMLTableRowElement>('.posts tr[data-edit]')) {
    const post = row.querySelector('th > a')?.textContent ?? '';
    for (const { cellIndex, dataset } of headings) {
      const link = element('a', {
        className: 'edit-cell',
        href: `${row.dataset.edit}&${new URLSearchParams({ only: dataset.only ?? '' })}`,
        ariaLabel: t('Edit {label} of {post}', { label: dataset.noun ?? '', post }),
      });
      link.dataset.dialog = '';
      row.cells[cellIndex]?.append(link);
    }
  }
}
