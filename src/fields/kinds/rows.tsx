import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isRecord } from '../../kernel/check.js';
import { DeclarationError, quote } from '../../kernel/errors.js';
import { suggest } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { jsonCell } from '../cell.js';
import {
  type Field,
  type FieldInputs,
  type FieldKey,
  type FieldKeys,
  type FieldOptions,
  type Fields,
  type FieldValues,
  isEmpty,
  type KeyTypes,
  type Place,
  type Values,
  within,
} from '../field.js';
import { PLAIN, patchOfRow, rowsForm, STORED_ROW } from '../form/rows.js';
import { buildField, checkRange } from '../options.js';
import { finderIn, MAX_ITEMS } from '../size.js';
import { choice } from './choice.js';
import { groupOf } from './group.js';
import { textIndex } from './text.js';

/** What a repeater and flexible layouts take. */
export interface RowsOptions<Row, Input> extends FieldOptions<readonly Row[]> {
  /** The fewest rows, once there are any. */
  readonly min?: number;
  readonly max?: number;
  readonly default?: readonly Input[];
}

type AnyRowsOptions = RowsOptions<never, unknown>;
const shape = { min: z.int().min(0).optional(), max: z.int().min(1).optional() };

const storedRows =
  (options: AnyRowsOptions) =>
  (stored: unknown): readonly unknown[] =>
    Array.isArray(stored) ? stored : (options.default ?? []);

export function repeater<F extends Fields>(
  fields: F,
  options: NoInfer<RowsOptions<FieldValues<F>, FieldInputs<F>>> = {},
): Field<readonly FieldValues<F>[], readonly FieldInputs<F>[] | null, FieldKeys<F, '.'>> {
  return buildField('repeater', shape, options, () => {
    const row = groupOf(fields);
    const form = rowsForm({
      layouts: new Map([[PLAIN, row]]),
      layoutOf: () => PLAIN,
      rowsOf: storedRows(options),
      toInput: patchOfRow,
    });
    return { ...rowsOf('repeater', options, row.keys, () => row), form, inner: fields };
  });
}

type Layouts = Readonly<Record<string, Fields>>;
type LayoutValue<L extends Layouts> = {
  [Name in keyof L]: { readonly layout: Name } & FieldValues<L[Name]>;
}[keyof L];
type LayoutInput<L extends Layouts> = {
  [Name in keyof L]: { readonly layout: Name } & FieldInputs<L[Name]>;
}[keyof L];

export function flexible<L extends Layouts>(
  layouts: L,
  options: NoInfer<
    RowsOptions<LayoutValue<L>, LayoutInput<L>> & {
      /** What editors call the layouts. The default is made from a layout's name. */
      readonly labels?: { readonly [Name in keyof L]?: string };
    }
  > = {},
): Field<readonly LayoutValue<L>[], readonly LayoutInput<L>[] | null, { '.layout': KeyTypes<keyof L> }> {
  const labels = z.record(z.string(), z.string()).optional();
  return buildField('flexible', { ...shape, labels }, options, () => {
    const rows = new Map(Object.entries(layouts).map(([name, fields]) => [name, layoutOf(name, fields)]));
    const key: FieldKey = {
      ...textIndex,
      suffix: '.layout',
      many: true,
      parts: (row) => [(row as Values).layout],
    };
    const field = rowsOf('flexible', options, [key], (row, place) => {
      const layout = isRecord(row) ? row.layout : undefined;
      const found = rows.get(layout as string);
      if (!found) {
        const message = t('{value} is not a layout. {suggestion}', {
          value: quote(layout),
          suggestion: suggest(String(layout), [...rows.keys()]),
        });
        place?.issues.push({ path: place.path, message });
      }
      return found;
    });
    const form = rowsForm({
      layouts: rows,
      labels: options.labels,
      layoutOf: (row) => String((isRecord(row) && row.layout) || PLAIN),
      rowsOf: storedRows(options),
      toInput: (changes, stored, layout) => ({ ...patchOfRow(changes, stored), layout }),
    });
    return { ...field, form, inner: Object.fromEntries(rows) };
  });
}

function layoutOf(name: string, fields: Fields): Field {
  if ('layout' in fields) throw new DeclarationError(`In the layout "${name}", the name "layout" is taken.`);
  const layout: Field = { ...choice([name], { hidden: true }), toText: () => '', show: () => null };
  return groupOf({ layout, ...fields }, {}, `In the layout "${name}"`);
}

function rowsOf(
  kind: string,
  options: AnyRowsOptions,
  keys: readonly FieldKey[],
  fieldOf: (row: unknown, place?: Place) => Field | undefined,
): Omit<Field, 'form'> {
  const { min = 0, max = Math.max(MAX_ITEMS, min) } = options;
  checkRange(min, max);

  function eachRow<Result>(
    rows: unknown,
    place: Place | undefined,
    visit: (field: Field, row: unknown, place: Place) => Result,
  ): Result[] {
    const parent = place ?? { path: '', issues: [] };
    if (!Array.isArray(rows)) {
      if (!isEmpty(rows))
        parent.issues.push({
          path: parent.path,
          message: t('{value} is not a list of rows.', { value: quote(rows) }),
        });
      return [];
    }
    return rows.flatMap((row, index) => {
      const field = fieldOf(row, within(parent, index));
      return field ? [visit(field, row, within(parent, index))] : [];
    });
  }

  return {
    kind,
    options,
    keys: keys.map((key) => ({
      ...key,
      many: true,
      parts: (rows) => (rows as unknown[]).flatMap(key.parts),
    })),
    read: (stored, place) =>
      eachRow(stored ?? options.default, place, (field, row, at) => field.read(row, at)),
    accept: (input, _stored, place) =>
      eachRow(input, place, (field, row, at) =>
        field.accept(row ?? {}, (row as { [STORED_ROW]?: unknown } | null)?.[STORED_ROW], at),
      ),
    check(value, previous, check) {
      const { length } = value as unknown[];
      if (length > 0 && (length < min || length > max) && !isDeepStrictEqual(value, previous)) {
        const message =
          length < min
            ? t.plural(
                min,
                'It takes at least {count} row, and has {length}.',
                'It takes at least {count} rows, and has {length}.',
                { length },
              )
            : t.plural(
                max,
                'It takes at most {count} row, and has {length}.',
                'It takes at most {count} rows, and has {length}.',
                { length },
              );
        check.issues.push({ path: check.path, message });
      }
      const findOld = finderIn((previous as unknown[] | undefined) ?? []);
      eachRow(value, check, (field, row, at) =>
        field.check(row, findOld(row), { ...at, complete: check.complete }),
      );
    },
    mapReferences: (stored, map) =>
      Array.isArray(stored) ? stored.map((row) => fieldOf(row)?.mapReferences(row, map) ?? row) : stored,
    mapHtml: (stored, map) =>
      Array.isArray(stored) ? stored.map((row) => fieldOf(row)?.mapHtml(row, map) ?? row) : stored,
    cell: jsonCell((value) => eachRow(value, undefined, (field, row) => field.cell.toInput(row))),
    toText: (value) => eachRow(value, undefined, (field, row) => field.toText(row)).join(' '),
    async show(value, display) {
      const rows = await Promise.all(eachRow(value, undefined, (field, row) => field.show(row, display)));
      return <ol class="field-rows">{rows.map((row) => row && <li>{row}</li>)}</ol>;
    },
  };
}
