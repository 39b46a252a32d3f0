import { setImmediate as breathe } from 'node:timers/promises';
import { rememberOldFile, uploadPathOf, withOriginals } from '../../../content/media/old-files.js';
import { discard, keyOfLink, monthFolder } from '../../../content/media/placement.js';
import type { StoredFile } from '../../../content/media/store-file.js';
import { readStored, updatePost } from '../../../content/write.js';
import { sql } from '../../../db/sql.js';
import type { PostRow } from '../../../db/tables.js';
import { isRecord } from '../../../kernel/check.js';
import { distinct } from '../../../kernel/collections.js';
import { decodePercent } from '../../../kernel/text.js';
import { DETAILS_KEY, FILE_KEY, importedOf } from '../../imported.js';
import { unserialize } from '../../php.js';
import { parseAddress } from '../old-site.js';
import type { Run } from '../run.js';
import type { Wanted } from './supply.js';

const BATCH = 500;

/** An attachment from the old site, and the file that it had there. */
export interface OldAttachment extends Wanted {
  readonly id: number;
  /** Its address as it is stored now. */
  readonly link: string;
}

/** The attachments that this import and earlier ones have brought from the old site. Their old paths are remembered. */
export async function oldAttachments(run: Run): Promise<OldAttachment[]> {
  const { store, survey } = run;
  const source = survey.oldSite.name;
  const found: OldAttachment[] = [];
  for (let after = 0; ; ) {
    const rows = await store.db.all(sql<Pick<PostRow, 'id' | 'date' | 'fields' | 'imported'>>`
      select id, date, fields, imported from posts
      where type = 'attachment' and id > ${after}
        and exists (select 1 from origins where kind = 'post' and new_id = posts.id and source = ${source})
      order by id limit ${BATCH}`);
    if (rows.length === 0) return found;
    await store.write(async () => {
      for (const row of rows) {
        const { attachment, others } = describe(run, row);
        const remember = (path: string, isOwn: boolean): Promise<void> =>
          rememberOldFile(store.db, { path, source, post_id: row.id, link: null }, isOwn);
        if (attachment.paths[0]) await remember(attachment.paths[0], true);
        for (const path of others) await remember(path, false);
        found.push(attachment);
        after = row.id;
      }
    });
    await breathe();
  }
}

function describe(
  { survey }: Run,
  row: Pick<PostRow, 'id' | 'date' | 'fields' | 'imported'>,
): { attachment: OldAttachment; others: string[] } {
  const stored = JSON.parse(row.fields);
  const link = String(stored.url ?? '');
  const address = importedOf(row).url ?? link;
  const url = parseAddress(/^\/(?!\/)/.test(address) ? survey.oldSite.origin + address : address);
  const attached = typeof stored[FILE_KEY] === 'string' ? stored[FILE_KEY].normalize('NFC') : '';
  // Where the address is a page's, such as ?attachment_id=5, only the meta names the file.
  const inAddress = url && /\.\w+$/.test(url.pathname) ? uploadPathOf(decodePercent(url.pathname)) : '';
  const own = inAddress || attached || uploadPathOf(decodePercent(url?.pathname ?? ''));

  const parsed = unserialize(String(stored[DETAILS_KEY]))?.value;
  const details = isRecord(parsed) ? parsed : {};
  const beside = (name: unknown): string | undefined =>
    typeof name === 'string' ? own.slice(0, own.lastIndexOf('/') + 1) + name.normalize('NFC') : undefined;
  const unscaled = beside(details.original_image) ?? own.replace(/-(?:scaled|rotated)(?=\.\w+$)/, '');
  const isImage = String(stored.mimeType).startsWith('image/');
  const sizes = Object.values(isImage && isRecord(details.sizes) ? details.sizes : {});
  const originals = /-\d+x\d+\.\w+$/.test(own) || !isImage ? [] : withOriginals(own);
  const known = distinct([own, attached || undefined, unscaled, ...originals]);
  const oddSizes = distinct(sizes.map((size) => (isRecord(size) && beside(size.file)) || undefined)).filter(
    (path) => !withOriginals(path).some((original) => known.includes(original)),
  );
  // On a network, the meta's path is from the site's own folder, and would mean another site's file.
  const isShorter = (path: string): boolean =>
    path !== own && own.endsWith(`/${path}`) && own.startsWith('sites/');
  const paths = distinct([own, attached, unscaled]).filter((path) => path !== '' && !isShorter(path));
  return {
    attachment: { id: row.id, link, url, paths, month: monthFolder(row.date), withSizes: true },
    others: [...known, ...oddSizes].filter((path) => path !== own && !isShorter(path)),
  };
}

export async function hasFile({ store }: Run, link: string): Promise<boolean> {
  const key = keyOfLink(store, link);
  return key !== undefined && (await store.files.info(key)) !== undefined;
}

/** Gives an attachment its file, unless it has been deleted or given another in the meantime. */
export async function attachFile(
  { store }: Run,
  { id, link }: OldAttachment,
  file: StoredFile,
): Promise<void> {
  const isKept = await store.write(async () => {
    const [before] = await readStored(store.db, [id]);
    const stored = JSON.parse(before?.row.fields ?? '{}');
    if (!before || (stored.url ?? '') !== link) return stored.url === file.fields.url;
    const fields = JSON.stringify({ ...stored, ...file.fields });
    const imported = JSON.stringify({ url: link, ...importedOf(before.row) });
    await updatePost(store, before, { ...before, row: { ...before.row, fields, imported } });
    return true;
  });
  if (!isKept) await discard(store, file.added);
}
