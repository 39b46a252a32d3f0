import { join } from 'node:path';
import { BULK_JOB, continueRun } from '../admin/bulk/runs.js';
import { IMPORT_JOB, runImportJob } from '../admin/wordpress/job.js';
import { attachment, page, post } from '../content/built-in.js';
import { postHooks } from '../content/hooks.js';
import { removeFiles } from '../content/media/add.js';
import { areFilesHeld } from '../content/media/holding.js';
import type { Media } from '../fields/media.js';
import { MAIL_JOB, type Mail, mailHandler } from '../jobs/mail.js';
import { mediaOf } from '../query/media.js';
import { BUILT_IN_ROLES } from '../users/roles.js';
import { FILTER_BUNDLE } from '../web/forms/filter-form.js';
import { FORM_BUNDLE } from '../web/forms/render-form.js';
import { builtInBlocks } from '../web/text/built-in-blocks.js';
import { builtInShortcodes } from '../web/text/built-in-shortcodes.js';
import { listingShortcodes } from '../web/text/listing-shortcodes.js';
import { BUILT_IN_WIDGETS } from '../web/themes/built-in-widgets.js';
import { acfImporter } from '../wordpress/acf/json.js';
import { rememberDeleted } from '../wordpress/import/deleted.js';
import { wordPressImporter } from '../wordpress/import/import.js';
import { WORDPRESS } from '../wordpress/import/import-files.js';
import type { Site } from './site.js';
import type { SiteState } from './state.js';

const REMOVE_FILES = 'media.remove';

interface MailSetup {
  readonly folder: string;
  readonly smtpUrl?: string | undefined;
  readonly mailFrom?: string | undefined;
  readonly onMail?: ((mail: Mail) => void) | undefined;
}

/** What every site has, registered through the API that plugins use. */
export function setUpBuiltIns(
  site: Site,
  state: SiteState,
  { folder, smtpUrl, mailFrom, onMail }: MailSetup,
): void {
  for (const role of BUILT_IN_ROLES) site.role(role);
  for (const type of [post, page, attachment]) site.type(type);
  const shortcodes = { ...builtInShortcodes(site), ...listingShortcodes(state) };
  for (const [name, { attributes, render, ...options }] of Object.entries(shortcodes))
    site.shortcode(name, attributes, render, options);
  for (const [name, render] of Object.entries(builtInBlocks(site))) site.block(name, render);
  for (const [name, { fields, render }] of Object.entries(BUILT_IN_WIDGETS))
    site.widget(name, fields, render);
  site.script(FORM_BUNDLE, new URL('../web/forms/form.browser.ts', import.meta.url));
  site.style(FORM_BUNDLE, new URL('../web/forms/form.css', import.meta.url));
  site.style(FILTER_BUNDLE, new URL('../web/forms/filter-form.css', import.meta.url));

  // As a job, the files go only once the deletion is committed.
  site.action(
    postHooks(attachment).deleted,
    (deleted) => mediaOf(deleted) && site.enqueue(REMOVE_FILES, mediaOf(deleted)),
  );
  site.job(REMOVE_FILES, async (media) =>
    (await areFilesHeld(state))
      ? site.enqueue(REMOVE_FILES, media, { runAt: new Date(state.clock().getTime() + 60_000) })
      : removeFiles(state, media as Media),
  );
  site.importer('acf', acfImporter(state));
  site.importer(WORDPRESS, wordPressImporter(state));
  site.action('post.deleted', ({ id }) => rememberDeleted(state.db, id));
  site.job(IMPORT_JOB, (task) => runImportJob(state, task), { minutes: Infinity });
  site.job(BULK_JOB, (id) => continueRun(state, Number(id)));
  const from = (): { name: string; address: string } => ({
    name: site.settings.title,
    address:
      mailFrom ??
      `no-reply@${new URL(state.url).hostname.replace(/^www\./, '').replace(/^[\d.]+$|^\[.*/, 'localhost')}`,
  });
  const send = mailHandler({ smtpUrl, outbox: join(folder, 'outbox'), from });
  site.job(MAIL_JOB, async (mail, run) => {
    await send(mail, run);
    onMail?.(mail as Mail);
  });
}
