import type { PostRow } from '../db/tables.js';
import type { Values } from '../fields/field.js';
import { own } from '../kernel/check.js';
import { NotFoundError } from '../kernel/errors.js';
import { t } from '../kernel/translate.js';
import { linkRows } from '../query/links.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import { termsById } from '../query/terms.js';
import type { Named } from '../schema/names.js';
import type { PostType } from '../schema/post-type.js';
import type { WriteOptions } from './input.js';
import { readRevision } from './revisions.js';
import { requireStored, savePost } from './save-post.js';

/** What programs keep on a post is not an editor's to turn back, and a required field is not emptied. */
function fieldsToRestore(type: PostType, now: PostRow, json: string): string {
  const [old, current] = [JSON.parse(json) as Values, JSON.parse(now.fields) as Values];
  const stays = (key: string): boolean => {
    const { hidden, required } = own(type.fields, key)?.options ?? { hidden: key.startsWith('_') };
    return Boolean(hidden || (required && now.status !== 'draft' && own(old, key) === undefined));
  };
  return JSON.stringify(
    Object.fromEntries([
      ...Object.entries(old).filter(([key]) => !stays(key)),
      ...Object.entries(current).filter(([key]) => stays(key)),
    ]),
  );
}

/** Saves a post as it was at a revision. Terms and an image that have been deleted since are left out. */
export function restoreRevision(
  store: Store,
  named: Named,
  id: number,
  revision: number,
  options?: WriteOptions,
): Promise<Post> {
  return store.write(async () => {
    const type = store.schema.type(named);
    const snapshot = await readRevision(store.db, id, revision);
    if (!snapshot) throw new NotFoundError(t('Post {id} has no revision {revision}.', { id, revision }));
    const { title, content, excerpt, fields, image_id } = snapshot;
    const existing = await termsById(store, snapshot.termIds);
    const terms = Object.fromEntries(
      type.taxonomies.map(({ name }) => [name, existing.filter((term) => term.taxonomy === name)]),
    );
    const [image = null] = await linkRows(store, image_id ? [image_id] : []);
    return savePost(
      store,
      type,
      { id, title, content, excerpt, image, terms },
      {
        as: options?.as,
        storedFields: fieldsToRestore(type, (await requireStored(store.db, type, id)).row, fields),
      },
    );
  });
}
