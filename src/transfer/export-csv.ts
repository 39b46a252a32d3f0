import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import { neededTo } from '../content/permissions.js';
import { distinct } from '../kernel/collections.js';
import { QueryError } from '../kernel/errors.js';
import { loadPosts } from '../query/load.js';
import type { Query } from '../query/model.js';
import { queryIds } from '../query/run.js';
import type { Store } from '../query/store.js';
import type { PostType } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';
import { columnsFor, columnsOf } from './columns.js';
import { guardText } from './text-guard.js';

const BATCH = 200;

// Some spreadsheets split at semicolons and tabs too, which could start a cell with a formula.
const lines = (rows: string[][]): string =>
  stringify(rows, { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ });

interface CsvOptions {
  /** The id is added to them, so that the file can be imported again. */
  readonly columns?: readonly string[] | undefined;
  /** Just these columns, by key, for a file that is only to be read. */
  readonly headings?: Readonly<Record<string, string>> | undefined;
}

/** All the posts that a query on one type finds, as the pieces of a CSV file. */
export async function* exportCsv(
  store: Store,
  query: Query,
  options: CsvOptions = {},
): AsyncGenerator<string> {
  const { types, where, search, status, orderBy, seed, as } = query;
  const [name, other] = types;
  if (name === undefined || other !== undefined)
    throw new QueryError('A spreadsheet holds the posts of one type.');
  const type = store.schema.type(name);
  const all = columnsOf(store, type);
  const headed = Object.entries(options.headings ?? {}).flatMap(([key, heading]) =>
    columnsFor(all, key).map((column, _, parts) => ({
      ...column,
      key: parts.length > 1 ? column.label : heading,
    })),
  );
  const chosen =
    options.columns && distinct(['id', ...options.columns].flatMap((key) => columnsFor(all, key)));
  const columns = options.headings ? headed : (chosen ?? all);
  // The ids come at once, so that a save meanwhile cannot make a row appear twice or not at all.
  const { ids } = await queryIds(store, { types, where, search, status, orderBy, seed, as, limit: 'all' });

  // Excel needs the byte-order mark to read UTF-8.
  yield `\ufeff${lines([columns.map(({ key }) => guardText(key))])}`;
  for (let at = 0; at < ids.length; at += BATCH) {
    const batch = ids.slice(at, at + BATCH);
    const editable = await editableAmong(store, type, batch, as);
    const rows: string[][] = [];
    for (const post of await loadPosts(store, batch)) {
      const row: string[] = [];
      for (const column of columns) {
        const text = editable.has(post.id) || column.isOpen(post) ? await column.write(post) : '';
        row.push(column.isFigure ? text : guardText(text));
      }
      rows.push(row);
    }
    yield lines(rows);
    await setImmediate();
  }
}

/** The same as a download. */
export async function csvResponse(
  store: Store,
  query: Query,
  { name = query.types[0], ...options }: CsvOptions & { readonly name?: string | undefined },
): Promise<Response> {
  const pieces = exportCsv(store, query, options);
  // A wrong query shows with the first piece, and must not become a download.
  const first = await pieces.next();
  async function* bytes(): AsyncGenerator<Buffer> {
    yield Buffer.from(first.value ?? '');
    for await (const piece of pieces) yield Buffer.from(piece);
  }
  return new Response(Readable.toWeb(Readable.from(bytes())) as ReadableStream, {
    headers: {
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="${name?.replace(/[^\w.-]+/g, '-')}.csv"`,
    },
  });
}

async function editableAmong(
  store: Store,
  type: PostType,
  ids: readonly number[],
  as: Actor | undefined,
): Promise<Set<number>> {
  if (!as) return new Set(ids);
  const rows = await store.db.kysely
    .selectFrom('posts')
    .select(['id', 'author_id', 'status', 'previous_status'])
    .where(store.db.isIn('id', ids))
    .execute();
  return new Set(
    rows.filter((row) => neededTo('edit', type, row, as).every((one) => as.can(one))).map(({ id }) => id),
  );
}
