import { holds } from '../condition.js';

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
    const condition = JSON.parse(row.dataset.showIf ?? '{}');
    // A form with only some of the fields, as in a quick edit, cannot tell.
    const canTell = [condition]
      .flat()
      .flatMap(Object.keys)
      .every((name) => form.querySelector(`[data-input="${scope}${name}"]`));
    row.hidden = canTell && !holds(condition, partsOf) && !row.querySelector('.error');
  }
}
