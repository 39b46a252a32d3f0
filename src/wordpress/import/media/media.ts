import { findOldFile, rememberOldFile, withOriginals } from '../../../content/media/old-files.js';
import { monthFolder } from '../../../content/media/placement.js';
import type { StoredFile } from '../../../content/media/store-file.js';
import { distinct } from '../../../kernel/collections.js';
import { decodePercent } from '../../../kernel/text.js';
import { toUtc } from '../../../kernel/time.js';
import type { ImportContext } from '../importer.js';
import { hostOf } from '../old-site.js';
import type { Run } from '../run.js';
import { attachFile, hasFile, oldAttachments } from './attachments.js';
import { FileLinks } from './file-links.js';
import type { UploadsFolder } from './folder.js';
import { Supply, type Wanted } from './supply.js';
import { Unavailable } from './unavailable.js';

const AT_ONCE = 4;

/**
 * Brings the files that are not here yet: those of attachments, and those that content uses without one.
 * Then it has the links to them lead here.
 */
export async function importMedia(
  run: Run,
  uploads: UploadsFolder | undefined,
  { options, progress }: ImportContext,
): Promise<void> {
  const { store, survey, tally } = run;
  const source = survey.oldSite.name;
  // A dry run is one transaction, which does one thing at a time.
  const atOnce = options.dryRun ? 1 : AT_ONCE;
  const supply = new Supply(store, uploads, options);
  const between = (from: number, to: number) => (done: number) =>
    progress(from + done * (to - from), 'media');

  async function bring(wanted: Wanted, keep: (file: StoredFile) => Promise<void>): Promise<void> {
    try {
      const file = await supply.bring(wanted);
      if (file) await keep(file);
      tally.added.files++;
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      const name = wanted.url ? decodePercent(wanted.url.origin + wanted.url.pathname) : wanted.paths[0];
      tally.leftOut.addFile(error.reason, [name, error.message].filter(Boolean).join(': '));
    }
  }

  try {
    const attachments = await oldAttachments(run);
    await inParallel(atOnce, attachments, between(0, 0.8), async (attachment) => {
      if (await hasFile(run, attachment.link)) tally.alreadyThere.files++;
      else await bring(attachment, (file) => attachFile(run, attachment, file));
    });

    const hosts = distinct([
      survey.oldSite.host || undefined,
      ...attachments.map(({ url }) => url && hostOf(url)),
    ]);
    const links = await FileLinks.find(run, new Set(hosts));
    const strays = new Map(
      [...links.found.values()].flatMap((link) => (link.isUpload ? [[link.path, link.url]] : [])),
    );
    await inParallel(atOnce, [...strays], between(0.8, 0.95), async ([path, url]) => {
      if ((await findOldFile(store.db, path, new URLSearchParams(), source)).isKnown) return;
      // This site may have taken over the old one's address, and have uploads of its own.
      if (url.origin === store.addresses.origin && (await hasFile(run, url.pathname))) return;
      // Where a size has been cleared away, the whole image will do.
      const paths = withOriginals(path).slice(0, 2);
      const whole = new URL(url.origin + url.pathname);
      await bring(
        { url: whole, paths, month: monthFolder(toUtc(store.clock())), withSizes: false },
        ({ fields }) => rememberOldFile(store.db, { path, source, post_id: null, link: fields.url }, true),
      );
    });
    if (options.dryRun) return;

    const replacements = new Map<string, string>();
    await inParallel(
      atOnce,
      [...links.found],
      () => progress(0.95, 'media'),
      async ([written, { url, path }]) => {
        const { link } = await findOldFile(store.db, path, url.searchParams, source);
        if (link) replacements.set(written, link + url.hash);
      },
    );
    await links.replace(replacements, between(0.95, 1));
    await progress(1, 'media');
  } finally {
    await supply.close();
  }
}

/** Works through the items a few at a time. After a fault it starts no more, and waits for those under way. */
async function inParallel<Item>(
  atOnce: number,
  items: readonly Item[],
  afterEach: (done: number) => Promise<void>,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const faults: unknown[] = [];
  let [next, done] = [0, 0];
  async function worker(): Promise<void> {
    while (next < items.length && faults.length === 0) {
      await work(items[next++] as Item);
      await afterEach(++done / items.length);
    }
  }
  await Promise.all(
    Array.from({ length: atOnce }, () => worker().catch((error: unknown) => faults.push(error))),
  );
  if (faults.length > 0) throw faults[0];
}
