import { isFileKey } from '../../content/media/files.js';
import { type MediaStore, UPLOADS_PATH } from '../../content/media/placement.js';
import type { PostRow } from '../../db/tables.js';
import { readFields } from '../../fields/field-set.js';
import { decodePercent } from '../../kernel/text.js';
import { postRows } from '../../query/load.js';
import { mediaFields } from '../../query/media.js';
import { postsOfType } from '../../schema/lookup-table.js';
import { about, type Finding } from './check.js';
import { fieldsIn } from './indexes.js';

// A link starts with the path that the site had when the file came, which the doctor may not have been told.
function keysIn(link: string | null): string[] {
  const start = link && /^\/(?!\/)/.test(link) ? link.indexOf(UPLOADS_PATH) : -1;
  const key = link && start >= 0 ? decodePercent(link.slice(start + UPLOADS_PATH.length)) : '';
  return isFileKey(key) ? [key] : [];
}

function keysOf(post: PostRow): string[] {
  const { url, sizes } = readFields(mediaFields, fieldsIn(post) ?? {}) as {
    url: string | null;
    sizes: { url: string | null }[];
  };
  return [url, ...sizes.map((size) => size.url)].flatMap(keysIn);
}

/** Compares the stored files with those that the attachments name. */
export async function checkFiles({ db, files }: MediaStore): Promise<Finding[]> {
  const unseen = new Map<string, number>();
  for await (const posts of postsOfType(db, 'attachment'))
    for (const post of posts) for (const key of keysOf(post)) unseen.set(key, post.id);
  // An import also brings the files that content links to, and makes no attachment for them.
  const imported = await db.kysely
    .selectFrom('old_files')
    .select('link')
    .where('link', 'is not', null)
    .execute();
  const linked = new Set(imported.flatMap(({ link }) => keysIn(link)));

  const [unused, empty]: [string[], string[]] = [[], []];
  for await (const { key, size } of files.list()) {
    if (unseen.has(key) && size === 0) empty.push(key);
    if (!unseen.delete(key) && !linked.has(key)) unused.push(key);
  }
  const missing: string[] = [];
  for (const [key, id] of unseen) {
    // It may have been deleted since, together with its file.
    const [post] = await postRows(db, [id]);
    if (post && keysOf(post).includes(key)) missing.push(`${key} (attachment ${id})`);
  }
  return [
    ...about(missing, 'Files of attachments are missing. Take them from a backup.'),
    ...about(empty, 'Files of attachments are empty. Take them from a backup.'),
    ...about(unused.sort(), 'Files belong to no attachment. Delete those that nothing links to.', {
      isWarning: true,
    }),
  ];
}
