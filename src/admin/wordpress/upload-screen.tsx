import { MAX_UPLOAD_BYTES } from '../../content/media/add.js';
import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { fromUtc } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { screen } from '../frame/layout.js';
import { Heading, when } from '../frame/parts.js';
import { sentValue, type Visit } from '../visit.js';
import { importLink } from './import-screen.js';
import { KEPT_DAYS, type StoredImport } from './imports.js';

export const MAX_MEGABYTES = MAX_UPLOAD_BYTES / 1024 ** 2;

const STATES: Record<StoredImport['state'], string> = inEachLanguage(() => ({
  uploading: t('Not uploaded'),
  checking: t('Being checked'),
  refused: t('Refused'),
  ready: t('Not imported yet'),
  running: t('Running'),
  stopped: t('Stopped'),
  done: t('Done'),
}));

async function earlierImports(visit: Visit): Promise<Html> {
  const { admin } = visit;
  const select = admin.db.kysely.selectFrom('imports').select(['id', 'state', 'files', 'created_at']);
  const rows = await select.orderBy('id', 'desc').limit(50).execute();
  return (
    rows.length > 0 && (
      <section class="card stack" aria-label={t('Earlier imports')}>
        <h2>{t('Imports of the last {days} days', { days: KEPT_DAYS })}</h2>
        <ul class="lines import-history">
          {rows.map(({ id, state, files, created_at }) => (
            <li>
              <span>
                <a href={importLink(visit, id)}>{JSON.parse(files).join(', ')}</a>
                <span class="badge">{STATES[state as StoredImport['state']]}</span>
              </span>
              <small>{when(admin, fromUtc(created_at))}</small>
            </li>
          ))}
        </ul>
      </section>
    )
  );
}

export async function uploadScreen(visit: Visit, error?: string): Promise<Response> {
  const kinds = visit.admin.importers.values().map(({ label }) => t.label(label));
  const encoding = sentValue(visit, 'encoding');
  const form = (
    <form class="card stack" method="post" enctype="multipart/form-data">
      <p>
        {t(
          'To move a WordPress site here, export “All content” under Tools → Export, and choose that file. If the export is split, choose all its files together.',
        )}
      </p>
      <div class="input">
        <label for="files">{t('Files')}</label>
        <input
          id="files"
          class="sheet-file"
          type="file"
          name="files"
          multiple
          required
          aria-describedby={error ? 'files-error files-help' : 'files-help'}
          aria-invalid={error ? 'true' : undefined}
        />
        {error && (
          <p id="files-error" class="error" role="alert">
            {error}
          </p>
        )}
        <p id="files-help" class="help">
          {t('{kinds}, up to {most} MB each. A spreadsheet is imported from its type’s list.', {
            kinds: kinds.join(', '),
            most: MAX_MEGABYTES,
          })}
        </p>
      </div>
      <details open={encoding !== ''}>
        <summary>{t('The files are not in UTF-8')}</summary>
        <div class="input import-encoding">
          <label for="encoding">{t('Encoding')}</label>
          <input
            id="encoding"
            type="text"
            class="fitted"
            name="encoding"
            value={encoding}
            placeholder="windows-1252"
          />
        </div>
      </details>
      <div class="buttons">
        <button type="submit" class="primary">
          {t('Upload and preview')}
        </button>
      </div>
    </form>
  );
  const html = [
    <Heading title={t('Import')} />,
    <div class="narrow stack">{[form, await earlierImports(visit)]}</div>,
  ];
  return screen(visit, t('Import'), html, { status: error ? 422 : 200 });
}
