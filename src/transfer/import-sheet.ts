import { setImmediate } from 'node:timers/promises';
import { InvalidValue } from '../fields/field.js';
import { suggest } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import type { Store } from '../query/store.js';
import type { Named } from '../schema/names.js';
import type { Actor } from '../users/roles.js';
import type { Column } from './column.js';
import { bareHeading, columnsOf, matchHeading } from './columns.js';
import {
  importRow,
  type Plan,
  type RowFault,
  type RowResult,
  readCell,
  type Source,
  textAt,
} from './import-row.js';
import { FileNotation, type NotationOptions } from './notation.js';
import { type Question, SheetError } from './question.js';
import { type ReadOptions, type Row, readTable, textOf } from './read-table.js';

/** As a key, it makes every row a new post. */
export const NO_KEY = 'none';

export interface SheetOptions extends ReadOptions, NotationOptions {
  /** The column that tells which post a row updates. The default is `id`, where the file has it. */
  readonly key?: string | undefined;
  /** What headings mean, where their names do not say. An empty key leaves a column out. */
  readonly columns?: readonly (readonly [heading: string, key: string])[] | undefined;
  /** Imports the valid rows though others are not. */
  readonly skipInvalid?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly as?: Actor | undefined;
}

export interface SheetReport {
  /** Whether the rows were kept. Otherwise the counts say what would have been. */
  readonly written: boolean;
  /** While there are any, no row is tried. */
  readonly questions: readonly Question[];
  /** What is wrong with the choice of columns or key, which also keeps any row from being tried. */
  readonly problem: string | null;
  readonly columns: readonly {
    readonly heading: string;
    readonly key: string | null;
    readonly example: string;
  }[];
  readonly key: string | null;
  readonly counts: Readonly<Record<RowResult['outcome'], number>>;
  readonly rows: readonly Omit<RowResult, 'faults' | 'waits'>[];
  readonly faults: readonly RowFault[];
}

const UNTRIED: SheetReport = {
  written: false,
  questions: [],
  problem: null,
  columns: [],
  key: null,
  counts: { created: 0, updated: 0, unchanged: 0, failed: 0 },
  rows: [],
  faults: [],
};

/** Imports a CSV, TSV or xlsx file in one transaction. Throws a `SheetError` for a file that cannot be read. */
export async function importSheet(
  store: Store,
  named: Named,
  bytes: Buffer,
  options: SheetOptions = {},
): Promise<SheetReport> {
  const type = store.schema.type(named);
  const all = columnsOf(store, type);
  const columnOf = matcher(all, options.columns ?? []);
  const isKnown = (heading: string): boolean => heading.length < 200 && columnOf(heading) !== undefined;
  const table = await readTable(bytes, isKnown, options);
  if ('option' in table) return { ...UNTRIED, questions: [table] };

  const { headings, rows } = table;
  const matched = headings.flatMap((heading, index): Source[] => {
    const column = columnOf(heading);
    return column ? [{ index, heading, column }] : [];
  });
  const sources = matched.filter(({ column }) => !column.isComputed);
  const { key: wanted = 'id' } = options;
  const keyColumn = wanted === NO_KEY ? undefined : (columnOf(wanted) ?? matchHeading(all, wanted));
  const key = sources.find(({ column }) => column === keyColumn && column.queryKey);
  const columns = headings.flatMap((heading, index) => {
    const example = textOf(rows.find(({ cells }) => (cells[index] ?? '') !== '')?.cells[index] ?? '', false);
    const column = matched.find((source) => source.index === index)?.column;
    return heading || example ? { heading, key: column?.key ?? null, example } : [];
  });
  const found = { ...UNTRIED, columns, key: key?.column.key ?? null };
  const problem = problemOf(all, sources, key || wanted === NO_KEY ? undefined : options.key);
  if (problem) return { ...found, problem };

  const notation = new FileNotation(options, store.settings, table.epoch);
  survey(notation, rows, sources);
  if (notation.questions.length > 0) return { ...found, questions: notation.questions };

  const width = headings.findLastIndex((heading) => heading !== '') + 1;
  const plan: Plan = {
    store,
    type,
    as: options.as,
    width,
    lastRow: rows.at(-1),
    sources,
    key,
    notation,
    claimed: new Map(),
  };
  const { results, written } = await importRows(plan, rows, options);
  const counts = { ...UNTRIED.counts };
  for (const { outcome } of results) counts[outcome]++;
  return {
    ...found,
    written,
    counts,
    rows: results.map(({ row, outcome, title, changes }) => ({ row, outcome, title, changes })),
    faults: results.flatMap(({ faults }) => faults),
  };
}

function matcher(
  all: readonly Column[],
  chosen: NonNullable<SheetOptions['columns']>,
): (heading: string) => Column | undefined {
  const meanings = chosen.map(([heading, key]) => {
    const column = matchHeading(all, key);
    if (key !== '' && !column)
      throw new SheetError(
        t('"{key}" is no column of this type. {suggestion}', {
          key,
          suggestion: suggest(
            key,
            all.map((one) => one.key),
          ),
        }),
      );
    return { heading, column };
  });
  return (heading) => {
    const meaning =
      meanings.find((one) => one.heading === heading) ??
      meanings.find((one) => bareHeading(one.heading) === bareHeading(heading));
    return meaning
      ? meaning.column
      : (matchHeading(all, heading) ?? matchHeading(all, heading.replace(/ \(\d+\)$/, '')));
  };
}

function problemOf(
  all: readonly Column[],
  sources: readonly Source[],
  missingKey: string | undefined,
): string | null {
  if (sources.length === 0)
    return t('No heading names a column of this type. {suggestion}', {
      suggestion: suggest(
        '',
        all.map(({ key }) => key),
      ),
    });
  for (const source of sources) {
    const first = sources.find(({ column }) => column === source.column);
    if (first !== source)
      return t('"{heading}" and "{other}" both mean {label}. Leave one out.', {
        heading: first?.heading ?? '',
        other: source.heading,
        label: source.column.label,
      });
  }
  if (missingKey === undefined) return null;
  const keys = [...sources.flatMap(({ column }) => (column.queryKey ? column.key : [])), NO_KEY];
  return t('"{key}" cannot be the key of this file. {suggestion}', {
    key: missingKey,
    suggestion: suggest(missingKey, keys),
  });
}

/** Reads every cell once, so that the last row can settle how the first is spelled. */
function survey(notation: FileNotation, rows: readonly Row[], sources: readonly Source[]): void {
  for (const row of rows) {
    for (const source of sources) {
      try {
        const text = textAt(row, source);
        if (text) readCell(notation, row, source, text);
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
      }
    }
  }
}

class NotKept extends Error {}

/** A preview saves and then undoes, so it finds just what the import would: filters, capabilities and all. */
async function importRows(
  plan: Plan,
  rows: readonly Row[],
  { dryRun, skipInvalid }: SheetOptions,
): Promise<{ results: RowResult[]; written: boolean }> {
  const results = new Map<Row, RowResult>();
  let written = true;
  try {
    await plan.store.write(async () => {
      // A row may name a parent that a later row brings.
      for (let [left, before] = [rows, Infinity]; left.length < before; ) {
        for (const [at, row] of left.entries()) {
          results.set(
            row,
            await plan.store.hooks.withoutActions(
              () => importRow(plan, row),
              () => dryRun === true,
            ),
          );
          // SQLite answers without waiting, which would keep the site's visitors from their turn.
          if (at % 20 === 19) await setImmediate();
        }
        [left, before] = [left.filter((row) => results.get(row)?.waits), left.length];
      }
      const hasFaults = [...results.values()].some(({ outcome }) => outcome === 'failed');
      if (dryRun || (hasFaults && !skipInvalid)) throw new NotKept();
    });
  } catch (error) {
    if (!(error instanceof NotKept)) throw error;
    written = false;
  }
  return { results: [...results.values()], written };
}
