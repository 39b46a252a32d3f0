import { holds } from '../../fields/condition.js';

/** Hides the fields whose condition does not hold. They are still sent, so nothing typed in them is lost. */
export function applyConditions(form: HTMLFormElement): void {
  const rows = form.querySelectorAll<HTMLElement>('[data-show-if]');
  const entries = rows.length > 0 ? [...new FormData(form)] : [];
  for (const row of rows) {
    const scope = row.dataset.input?.replace(/[^.]+$/, '');
    // An amount always comes with a currency, which alone is no value.
    const partsOf = (name: string): unknown[] =>
      entries.flatMap(([key, value]) =>
        `${key}.`.startsWith(`${scope}${name}.`) && !key.endsWith('.currency') && value !== '' ? value : [],
      );
    row.hidden = !holds(JSON.parse(row.dataset.showIf ?? '{}'), partsOf) && !row.querySelector('.error');
  }
}
