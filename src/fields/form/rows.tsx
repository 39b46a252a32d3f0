import { isRecord } from '../../kernel/check.js';
import type { Html } from '../../kernel/html.js';
import { humanize } from '../../kernel/text.js';
import type { Field } from '../field.js';
import { itemButtons } from './controls.js';
import { type FieldForm, stepButton } from './form.js';
import { FormNode } from './node.js';

/** On a row that is saved: the stored row that it is a patch to. */
export const STORED_ROW = Symbol('stored row');

/** The one layout of rows that have no others. */
export const PLAIN = 'row';

interface RowsShape {
  readonly layouts: ReadonlyMap<string, Field>;
  readonly layoutOf: (stored: unknown) => string;
  /** What to save for a row, from the changes to it. */
  readonly toInput: (changes: unknown, stored: unknown, layout: string) => unknown;
  readonly rowsOf: (stored: unknown) => readonly unknown[];
}

/** The form of a list of rows. A stored row's key is its position, and each row's own value names its layout. */
export function rowsForm({ layouts, layoutOf, toInput, rowsOf }: RowsShape): FieldForm {
  const rowNode = (layout: string, stored: unknown): FormNode =>
    new FormNode([layout], layouts.get(layout)?.form.fill(stored).children);
  const sentRows = (node: FormNode): [string, FormNode][] =>
    [...node.children].filter(([, row]) => row.value !== '');

  return {
    label: 'set',
    fill: (stored) =>
      new FormNode(
        [],
        rowsOf(stored).map((row, index) => [String(index), rowNode(layoutOf(row), row)]),
      ),
    newRow: (layout) => (layouts.has(layout) ? rowNode(layout, undefined) : undefined),
    child: (_key, row) => layouts.get(row.value),
    read(node, stored) {
      const before = rowsOf(stored);
      const rows = sentRows(node).map(([key, row], index) => {
        const old =
          /^\d+$/.test(key) && layoutOf(before[Number(key)]) === row.value ? before[Number(key)] : undefined;
        const changes = layouts.get(row.value)?.form.read(row, old);
        return {
          isSame: key === String(index) && old !== undefined && changes === undefined,
          input: toInput(changes, old, row.value),
        };
      });
      return rows.length === before.length && rows.every(({ isSame }) => isSame)
        ? undefined
        : rows.map(({ input }) => input);
    },
    async Input({ name, path, label, node, form }) {
      const items: Html[] = [];
      for (const [index, [key, row]] of sentRows(node).entries()) {
        const title = row.value === PLAIN ? 'row' : humanize(row.value);
        const place = {
          name: `${name}.${key}`,
          path: `${path}.${index}`,
          label,
          node: row,
          form,
          attributes: {},
        };
        items.push(
          <li data-item={key}>
            <input type="hidden" name={place.name} value={row.value} />
            <div class="row-head">
              <span class="handle">{row.value !== PLAIN && title}</span>
              {itemButtons(name, key, title.toLowerCase(), true)}
            </div>
            <div class="row-body">
              {(await layouts.get(row.value)?.form.Input(place)) ?? (
                <p class="help">This layout is no longer declared.</p>
              )}
              {form.errorsAt(place.path).map((error) => (
                <p class="error">{error}</p>
              ))}
            </div>
          </li>,
        );
      }
      return (
        <div class="rows" data-part={name}>
          <ol data-sortable="">{items}</ol>
          <div class="buttons">
            {[...layouts.keys()].map((layout) => (
              <button
                {...stepButton('add', name, layout)}
                aria-label={layout === PLAIN ? `Add to ${label.toLowerCase()}` : undefined}
              >
                {layout === PLAIN ? 'Add' : `Add ${humanize(layout).toLowerCase()}`}
              </button>
            ))}
          </div>
        </div>
      );
    },
  };
}

/** A row of fields as a patch to the stored one, so that what the form does not show is kept. */
export const patchOfRow = (changes: unknown, stored: unknown): object => ({
  ...(isRecord(changes) && changes),
  [STORED_ROW]: stored,
});
