import { Readable } from 'node:stream';
import { exportCsv } from '../../transfer/export-csv.js';
import { typeOf } from '../edit/subject.js';
import type { Visit } from '../visit.js';
import { layoutOf } from './layout.js';
import { choiceOf } from './own-columns.js';
import { queryOf } from './state.js';

/** The rows that a list's address matches as a CSV file, with the user's columns or with `columns=all` every one. */
export async function exportList(visit: Visit): Promise<Response> {
  const { admin, user, query } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const columns = (await choiceOf(visit, layout)).columns.map(({ key }) => key);
  const pieces = exportCsv(
    admin,
    queryOf(layout, user, query),
    query.get('columns') === 'all' ? {} : { columns },
  );
  // A wrong query shows with the first piece, and must not become a download.
  const first = await pieces.next();
  async function* bytes(): AsyncGenerator<Buffer> {
    yield Buffer.from(first.value ?? '');
    for await (const piece of pieces) yield Buffer.from(piece);
  }
  return new Response(Readable.toWeb(Readable.from(bytes())) as ReadableStream, {
    headers: {
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="${layout.type.name}.csv"`,
    },
  });
}
