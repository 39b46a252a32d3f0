import { isRecord, own } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import type { Html } from '../../kernel/html.js';
import { inSentence } from '../../kernel/language.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Field } from '../field.js';
import { itemButtons } from './controls.js';
import { type FieldForm, stepButton } from './form.js';
import { FormNode, fingerprintOf } from './node.js';

/** On a row that is saved: the stored row that it is a patch to. */
export const STORED_ROW = Symbol('stored row');

/** The one layout of rows that have no others. */
export const PLAIN = 'row';

interface RowsShape {
  readonly layouts: ReadonlyMap<string, Field>;
  readonly labels?: Readonly<Record<string, string | undefined>> | undefined;
  readonly layoutOf: (stored: unknown) => string;
  /** What to save for a row, from the changes to it. */
  readonly toInput: (changes: unknown, stored: unknown, layout: string) => unknown;
  readonly rowsOf: (stored: unknown) => readonly unknown[];
}

/** Finds the stored row that each sent one shows, also if the stored rows have moved since the form was made. */
function storedPositions(
  sent: readonly [string, FormNode][],
  stored: readonly unknown[],
): (number | undefined)[] {
  const free = new Map(stored.map((row, position) => [position, fingerprintOf(row)]));
  const take = (position: number | undefined): number | undefined =>
    position !== undefined && free.delete(position) ? position : undefined;
  const byPrint = groupBy([...free.keys()].reverse(), (position) => free.get(position));
  function takeLike(print: string | undefined): number | undefined {
    const positions = byPrint.get(print) ?? [];
    let found: number | undefined;
    while (found === undefined && positions.length > 0) found = take(positions.pop());
    return found;
  }
  const keyed = sent.map(([key]) => (/^\d+$/.test(key) ? Number(key) : undefined));
  const printOf = (index: number): string | undefined => sent[index]?.[1].values[1];
  return keyed
    .map((position, index) => (free.get(position ?? -1) === printOf(index) ? take(position) : undefined))
    .map((found, index) => found ?? (keyed[index] === undefined ? undefined : takeLike(printOf(index))))
    .map((found, index) => found ?? take(keyed[index]));
}

/** The form of a list of rows. A stored row's key is its position, and its own values are its layout and fingerprint. */
export function rowsForm({ layouts, labels = {}, layoutOf, toInput, rowsOf }: RowsShape): FieldForm {
  const rowNode = (layout: string, stored: unknown): FormNode =>
    new FormNode(
      stored === undefined ? [layout] : [layout, fingerprintOf(stored)],
      layouts.get(layout)?.form.fill(stored).children,
    );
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
      const positions = storedPositions(sentRows(node), before);
      const rows = sentRows(node).map(([, row], index) => {
        const shown = before[positions[index] ?? -1];
        const old = layoutOf(shown) === row.value ? shown : undefined;
        const changes = layouts.get(row.value)?.form.read(row, old);
        return {
          isSame: positions[index] === index && old !== undefined && changes === undefined,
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
        const title = row.value === PLAIN ? t('row') : t.label(own(labels, row.value) ?? humanize(row.value));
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
            {row.values.map((value) => (
              <input type="hidden" name={place.name} value={value} />
            ))}
            <div class="row-head">
              <span class="handle">{row.value !== PLAIN && title}</span>
              {itemButtons(name, key, inSentence(title), true)}
            </div>
            <div class="row-body">
              {(await layouts.get(row.value)?.form.Input(place)) ?? (
                <p class="help">{t('This layout is no longer declared.')}</p>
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
                aria-label={layout === PLAIN ? t('Add to {label}', { label: inSentence(label) }) : undefined}
              >
                {layout === PLAIN
                  ? t('Add')
                  : t('Add {item}', {
                      item: t.label(own(labels, layout) ?? '') || inSentence(t.label(humanize(layout))),
                    })}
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
