import type { Html } from '../../kernel/html.js';
import type { SheetReport } from '../../transfer/import-sheet.js';
import { typeOf } from '../edit/subject.js';
import { listPath } from '../frame/navigation.js';
import { count } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import { importScreen, type Upload } from './upload.js';

export function summaryOf({ counts, written }: SheetReport): string {
  const words = written
    ? { created: 'added', updated: 'updated', unchanged: 'unchanged', failed: 'skipped' }
    : { created: 'to add', updated: 'to update', unchanged: 'unchanged', failed: 'with errors' };
  const parts = (['created', 'updated', 'unchanged', 'failed'] as const).flatMap((outcome) =>
    counts[outcome] > 0 ? `${count(counts[outcome])} ${words[outcome]}` : [],
  );
  return parts.join(', ') || 'no rows';
}

/** A card with a table of the first rows, and the number of the others. */
export function section(
  title: string,
  headings: readonly string[],
  rows: readonly Html[][],
  most = Infinity,
): Html {
  return (
    rows.length > 0 && (
      <section class="card stack" aria-label={title}>
        <h2>{title}</h2>
        <table class="sheet">
          <thead>
            <tr>
              {headings.map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, most).map(([first, ...cells]) => (
              <tr>
                <th scope="row">{first}</th>
                {cells.map((cell) => (
                  <td>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > most && <p class="help">And {count(rows.length - most)} more.</p>}
      </section>
    )
  );
}

export const faultsSection = (title: string, { faults }: SheetReport, most?: number): Html =>
  section(
    title,
    ['Row', 'Column', 'Error'],
    faults.map(({ row, column, message }) => [
      row,
      column ?? 'Whole row',
      <span class="error">{message}</span>,
    ]),
    most,
  );

/** What an import that skipped rows did, and why it skipped them. */
export function resultScreen(visit: Visit, upload: Upload, report: SheetReport): Promise<Response> {
  const type = typeOf(visit);
  return importScreen(
    visit,
    <div class="stack sheet-import">
      <div class="notice good" role="status">
        {upload.name} was imported: {summaryOf(report)}.
        <a href={adminLink(visit.admin, listPath(type))}>See the {type.labels.plural.toLowerCase()}</a>
      </div>
      {faultsSection('Skipped rows', report)}
    </div>,
  );
}
