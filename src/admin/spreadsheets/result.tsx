import type { Html } from '../../kernel/html.js';
import { inSentence } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import type { SheetReport } from '../../transfer/import-sheet.js';
import { typeOf } from '../edit/subject.js';
import { listPath } from '../frame/navigation.js';
import { count } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import { importScreen, type Upload } from './upload.js';

export function summaryOf({ counts, written }: SheetReport): string {
  const words = {
    created: written
      ? t.plural(counts.created, '{count} added', '{count} added')
      : t.plural(counts.created, '{count} to add', '{count} to add'),
    updated: written
      ? t.plural(counts.updated, '{count} updated', '{count} updated')
      : t.plural(counts.updated, '{count} to update', '{count} to update'),
    unchanged: t.plural(counts.unchanged, '{count} unchanged', '{count} unchanged'),
    failed: written
      ? t.plural(counts.failed, '{count} skipped', '{count} skipped')
      : t.plural(counts.failed, '{count} with errors', '{count} with errors'),
  };
  const parts = (['created', 'updated', 'unchanged', 'failed'] as const).flatMap((outcome) =>
    counts[outcome] > 0 ? words[outcome] : [],
  );
  return parts.join(', ') || t('no rows');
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
        {rows.length > most && (
          <p class="help">{t('And {count} more.', { count: count(rows.length - most) })}</p>
        )}
      </section>
    )
  );
}

export const faultsSection = (title: string, { faults }: SheetReport, most?: number): Html =>
  section(
    title,
    [t('Row'), t('Column'), t('Error')],
    faults.map(({ row, column, message }) => [
      row,
      column ?? t('Whole row'),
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
        {t('{name} was imported: {report}.', { name: upload.name, report: summaryOf(report) })}
        <a href={adminLink(visit.admin, listPath(type))}>
          {t('See the {items}', { items: inSentence(type.labels.plural) })}
        </a>
      </div>
      {faultsSection(t('Skipped rows'), report)}
    </div>,
  );
}
