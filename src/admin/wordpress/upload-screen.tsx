import { MAX_UPLOAD_BYTES } from '../../content/media/add.js';
import type { Html } from '../../kernel/html.js';
import { fromUtc } from '../../kernel/time.js';
import { screen } from '../frame/layout.js';
import { Heading, when } from '../frame/parts.js';
import { sentValue, type Visit } from '../visit.js';
import { importLink } from './import-screen.js';
import { KEPT_DAYS, type StoredImport } from './imports.js';

export const MAX_MEGABYTES = MAX_UPLOAD_BYTES / 1024 ** 2;

const STATES: Record<StoredImport['state'], string> = {
  uploading: 'Not uploaded',
  checking: 'Being checked',
  refused: 'Refused',
  ready: 'Not imported yet',
  running: 'Running',
  stopped: 'Stopped',
  done: 'Done',
};

async function earlierImports(visit: Visit): Promise<Html> {
  const { admin } = visit;
  const select = admin.db.kysely.selectFrom('imports').select(['id', 'state', 'files', 'created_at']);
  const rows = await select.orderBy('id', 'desc').limit(50).execute();
  return (
    rows.length > 0 && (
      <section class="card stack" aria-label="Earlier imports">
        <h2>Imports of the last {KEPT_DAYS} days</h2>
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
  const kinds = visit.admin.importers.values().map(({ label }) => label);
  const encoding = sentValue(visit, 'encoding');
  const form = (
    <form class="card stack" method="post" enctype="multipart/form-data">
      <p>
        To move a WordPress site here, export “All content” under Tools → Export, and choose that file. If the
        export is split, choose all its files together.
      </p>
      <div class="input">
        <label for="files">Files</label>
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
          {kinds.join(', ')}, up to {MAX_MEGABYTES} MB each. A spreadsheet is imported from its type’s list.
        </p>
      </div>
      <details open={encoding !== ''}>
        <summary>The files are not in UTF-8</summary>
        <div class="input import-encoding">
          <label for="encoding">Encoding</label>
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
          Upload and preview
        </button>
      </div>
    </form>
  );
  const html = [
    <Heading title="Import" />,
    <div class="narrow stack">{[form, await earlierImports(visit)]}</div>,
  ];
  return screen(visit, 'Import', html, { status: error ? 422 : 200 });
}
