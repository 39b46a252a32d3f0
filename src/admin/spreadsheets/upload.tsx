import { createHash } from 'node:crypto';
import type { Html } from '../../kernel/html.js';
import { inSentence } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { columnsOf } from '../../transfer/columns.js';
import type { SheetOptions } from '../../transfer/import-sheet.js';
import { typeOf } from '../edit/subject.js';
import { screen } from '../frame/layout.js';
import { listPath } from '../frame/navigation.js';
import { Heading } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';

/** The file travels in the preview's form, so any process can finish the import and none has to tidy up. */
export const MAX_SHEET_MEGABYTES = 10;

export interface Upload {
  readonly name: string;
  readonly bytes: Buffer;
}

export function fingerprintOf({
  encoding,
  sheet,
  decimal,
  dateOrder,
  key,
  columns = [],
}: SheetOptions): string {
  const choices = [encoding, sheet, decimal, dateOrder, key, columns.map(([, meaning]) => meaning)];
  return createHash('sha256').update(JSON.stringify(choices)).digest('base64url');
}

/** A step of the import, under its heading. */
export function importScreen(visit: Visit, body: Html, status?: number): Promise<Response> {
  const type = typeOf(visit);
  const title = t('Import {items}', { items: inSentence(type.labels.plural) });
  return screen(visit, title, [<Heading title={title} />, body], { here: listPath(type), status });
}

export function uploadScreen(visit: Visit, error?: string): Promise<Response> {
  const [{ admin }, type] = [visit, typeOf(visit)];
  const labels = columnsOf(admin, type).flatMap(({ label, isComputed }) => (isComputed ? [] : label));
  const form = (
    <form class="card narrow stack" method="post" enctype="multipart/form-data">
      <div class="input">
        <label for="file">{t('Spreadsheet')}</label>
        <input
          id="file"
          class="sheet-file"
          type="file"
          name="file"
          // The last two are refused with advice, which a greyed-out file would not get.
          accept=".csv,.tsv,.txt,.xlsx,.xls,.ods"
          required
          aria-describedby={error ? 'file-error file-help' : 'file-help'}
          aria-invalid={error ? 'true' : undefined}
        />
        {error && (
          <p id="file-error" class="error" role="alert">
            {error}
          </p>
        )}
        <p id="file-help" class="help">
          {t(
            'CSV, TSV or xlsx, up to {most} MB, with a row of headings. You will see what it changes before anything is saved.',
            { most: MAX_SHEET_MEGABYTES },
          )}
        </p>
      </div>
      <details>
        <summary>{t('Headings that are recognised')}</summary>
        <p class="help">
          {t('{labels}. You can match any other heading in the next step.', { labels: labels.join(', ') })}
        </p>
      </details>
      <div class="buttons">
        <button type="submit" class="primary">
          {t('Preview')}
        </button>
        <a href={adminLink(admin, listPath(type))}>{t('Cancel')}</a>
      </div>
    </form>
  );
  return importScreen(visit, form, error ? 422 : 200);
}
