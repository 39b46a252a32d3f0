import { csvResponse } from '../../transfer/export-csv.js';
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
  return csvResponse(admin, queryOf(layout, user, query), query.get('columns') === 'all' ? {} : { columns });
}
