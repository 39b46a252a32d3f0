import type { PostInput } from '../content/input.js';
import { neededTo, requireCapabilities } from '../content/permissions.js';
import { loadPost, requireStored, storePost } from '../content/save-post.js';
import { InvalidValue } from '../fields/field.js';
import { NotFoundError, QuoinError, quote, ValidationError } from '../kernel/errors.js';
import { fold } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import type { Post } from '../query/post.js';
import { queryIds } from '../query/run.js';
import type { Store } from '../query/store.js';
import type { PostType } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';
import type { Column } from './column.js';
import type { FileNotation } from './notation.js';
import { type Row, textOf } from './read-table.js';
import { MissingPost } from './references.js';
import { isErrorValue, unguardText } from './text-guard.js';

/** A column of the file that means something. */
export interface Source {
  readonly index: number;
  readonly heading: string;
  readonly column: Column;
}

export interface Plan {
  readonly store: Store;
  readonly type: PostType;
  readonly as: Actor | undefined;
  /** The number of the header's cells. */
  readonly width: number;
  readonly lastRow: Row | undefined;
  readonly sources: readonly Source[];
  readonly key: Source | undefined;
  readonly notation: FileNotation;
  /** The first row that had each key. */
  readonly claimed: Map<string, number>;
}

export interface RowFault {
  readonly row: number;
  /** The file's heading, or the name of what has no column. `null` for a fault of the whole row. */
  readonly column: string | null;
  readonly message: string;
}

export interface RowResult {
  readonly row: number;
  readonly outcome: 'created' | 'updated' | 'unchanged' | 'failed';
  readonly title: string;
  /** The headings of the cells that an update changes. */
  readonly changes: readonly string[];
  readonly faults: readonly RowFault[];
  /** Whether it names a post that another row may bring. */
  readonly waits?: boolean;
}

export function textAt({ cells }: Row, { index, column }: Source): string | undefined {
  const cell = cells[index];
  if (cell === undefined) return undefined;
  const text = unguardText(textOf(cell, column.isFigure === true));
  return column.isFigure ? text.trim() : text;
}

export function readCell(notation: FileNotation, row: Row, source: Source, text: string): unknown {
  const isTyped = typeof row.cells[source.index] === 'number';
  return source.column.read(text, notation.at({ row: row.number, heading: source.heading, isTyped }));
}

const TOTALS = /^((grand |sub)?totals?|sum|summe|gesamt|totaal|totale):?$/i;

class Undo extends Error {}

/** Creates or updates the post of one row. A row with a fault leaves nothing behind, not even a new term. */
export async function importRow(plan: Plan, row: Row): Promise<RowResult> {
  const { store, type, sources, as } = plan;
  const titled = sources.find(({ column }) => column.key === 'title');
  const faults: RowFault[] = [];
  const changes: string[] = [];
  let title = (titled && textAt(row, titled)) ?? '';
  let outcome: RowResult['outcome'] = 'failed';
  let waits = false;

  function blame(error: unknown, column: string | null): void {
    if (!(error instanceof QuoinError)) throw error;
    waits ||= error instanceof MissingPost;
    const issues = error instanceof ValidationError ? error.issues : [{ path: '', message: error.message }];
    const blamed = new Set(faults.map((fault) => fault.column));
    for (const { path, message } of issues) {
      const source = sources.find((one) => `${path}.`.startsWith(`${one.column.path.join('.')}.`));
      const heading = column ?? source?.heading ?? (path.replace(/^(fields|terms)\./, '') || null);
      const inner = source && path.split('.').slice(source.column.path.length);
      const place = inner
        ?.map((step) => (/^\d+$/.test(step) ? t('Item {step}', { step: Number(step) + 1 }) : step))
        .join(', ');
      if (!blamed.has(heading))
        faults.push({ row: row.number, column: heading, message: place ? `${place}: ${message}` : message });
    }
  }

  async function save(post: Post | undefined): Promise<void> {
    const input: Record<string, unknown> = post ? { id: post.id } : {};
    for (const source of sources) {
      try {
        const value = await changeIn(plan, row, source, post);
        if (value === undefined) continue;
        setAt(input, source.column.path, value);
        if (post) changes.push(source.heading);
      } catch (error) {
        blame(error, source.heading);
      }
    }
    // The save runs even after a fault, to find the row's other faults.
    if (!post || changes.length > 0) await storePost(store, type, input as PostInput, { as });
    if (faults.length > 0) throw new Undo();
    outcome = !post ? 'created' : changes.length > 0 ? 'updated' : 'unchanged';
  }

  const misshapen = faultOfShape(plan, row);
  if (misshapen) {
    faults.push({ row: row.number, column: null, message: misshapen });
  } else {
    const post = await findPost(plan, row).catch((error) => void blame(error, plan.key?.heading ?? null));
    title ||= post?.title ?? '';
    if (faults.length === 0)
      await store.write(() => save(post)).catch((error) => error instanceof Undo || blame(error, null));
  }
  return { row: row.number, outcome, title, changes, faults, waits };
}

function faultOfShape({ width, lastRow }: Plan, row: Row): string | undefined {
  const cells = row.cells.map((cell) => String(cell).trim());
  if (cells.slice(width).some(Boolean))
    return t('It has more cells than the header. Put quotation marks around text with a separator.');
  const [first = '', ...others] = cells.filter(Boolean);
  const isTotals = row === lastRow && TOTALS.test(first) && others.some((cell) => /\d/.test(cell));
  return isTotals
    ? t('It looks like a row of totals. Remove it, or if it is a post, move it up.')
    : undefined;
}

/** The input for a cell, unless it changes nothing. */
async function changeIn(plan: Plan, row: Row, source: Source, post: Post | undefined): Promise<unknown> {
  const { column } = source;
  const text = textAt(row, source);
  if (text === undefined || column.key === 'id' || (!post && text === '')) return undefined;
  // A cell that is as it was exported is left alone, even where the stored value no longer fits its field.
  if (post && text === (await column.write(post)).replace(/\r+\n|\r/g, '\n')) return undefined;
  if (text === '') return column.empty;
  refuseErrorValue(row, source);
  const value = readCell(plan.notation, row, source, text);
  const input = column.resolve ? await column.resolve(value, { post, as: plan.as }) : value;
  return post && column.holds(post, input) ? undefined : input;
}

function refuseErrorValue({ cells }: Row, { index }: Source): void {
  if (isErrorValue(String(cells[index])))
    throw new InvalidValue(
      t("The cell's formula gave {error} in place of a value.", { error: String(cells[index]) }),
    );
}

function setAt(
  input: Record<string, unknown>,
  [name = '', ...rest]: readonly string[],
  value: unknown,
): void {
  if (rest.length === 0) input[name] = value;
  else {
    input[name] ??= {};
    setAt(input[name] as Record<string, unknown>, rest, value);
  }
}

/** The post that a row updates, if any. */
async function findPost(
  { store, type, key, as, notation, claimed }: Plan,
  row: Row,
): Promise<Post | undefined> {
  const text = key && textAt(row, key);
  if (!key?.column.queryKey || !text) return undefined;
  refuseErrorValue(row, key);
  const value = readCell(notation, row, key, text);
  const claim = fold(JSON.stringify(value));
  const first = claimed.get(claim) ?? row.number;
  if (first !== row.number)
    throw new InvalidValue(t('{value} is in row {first} too.', { value: quote(text), first }));
  claimed.set(claim, first);

  const where = { [key.column.queryKey]: { eq: value } };
  const [id, other] =
    key.column.key === 'id'
      ? [value as number]
      : (await queryIds(store, { types: [type.name], where, status: 'any', limit: 2, as })).ids;
  if (other !== undefined)
    throw new InvalidValue(
      t('Posts {id} and {other} both have {value}.', { id: String(id), other, value: quote(text) }),
    );
  if (id === undefined) return undefined;
  const stored = await requireStored(store.db, type, id).catch((error: unknown) => {
    if (!(error instanceof NotFoundError)) throw error;
    throw new InvalidValue(
      t('{message} To add it, empty this cell or choose another key.', { message: error.message }),
    );
  });
  // Checked before any cell is compared, since "unchanged" would tell what a private field holds.
  if (as) requireCapabilities(as, `change this ${type.name}`, neededTo('edit', type, stored.row, as));
  return loadPost(store, id);
}
