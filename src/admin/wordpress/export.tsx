import { slugify } from '../../kernel/text.js';
import { toLocalTime } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { exportWxr } from '../../wordpress/export/export.js';
import { hasLocalAddress } from '../../wordpress/export/whole-links.js';
import { screen } from '../frame/layout.js';
import { Heading } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';

export function exportScreen(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const card = (
    <div class="card narrow stack">
      <p>
        {t(
          'One file with all posts, pages and other types, their fields, terms, comments, menus and authors. WordPress reads it under Tools → Import, and so does another Quoin site.',
        )}
      </p>
      <p class="help">
        {t(
          'It holds drafts, private fields and email addresses, so keep it safe. Media files are not in it: they are fetched from this site, so leave it running until the import is done.',
        )}
      </p>
      {hasLocalAddress(admin.addresses.origin) && (
        <p class="notice warn">
          {t(
            'This site is at {origin}, from where WordPress will not fetch media. Set QUOIN_URL to its public address first.',
            { origin: admin.addresses.origin },
          )}
        </p>
      )}
      <div class="buttons">
        <a class="button primary" href={adminLink(admin, '/tools/export/download')}>
          {t('Download the export')}
        </a>
      </div>
    </div>
  );
  return screen(visit, t('Export'), [<Heading title={t('Export')} />, card]);
}

/** Writes the next piece only when the last has been taken, so a slow download fills no memory. */
export function downloadExport({ admin }: Visit): Response {
  const pieces = exportWxr(admin);
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await pieces.next().catch((err: unknown) => {
        admin.log.error({ err }, 'An export failed');
        throw err;
      });
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
    cancel: async () => void (await pieces.return(undefined)),
  });
  const name =
    slugify(admin.settings.title)
      .replace(/[^\w-]/g, '')
      .replace(/^-+|-+$/g, '') || 'site';
  const day = toLocalTime(admin.clock(), admin.settings.timeZone).slice(0, 10);
  return new Response(body, {
    headers: {
      'content-type': 'application/xml; charset=utf-8',
      'content-disposition': `attachment; filename="${name}-${day}.xml"`,
    },
  });
}
