import type { Values } from '../fields/field.js';
import { t } from '../kernel/translate.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import { termsById } from '../query/terms.js';
import type { Named } from '../schema/names.js';
import type { WriteOptions } from './input.js';
import { neededTo, requireCapabilities } from './permissions.js';
import { requireStored, savePost } from './save-post.js';

/** Makes a draft that is the actor's own, with a post's text, fields, terms and image. */
export function duplicatePost(
  store: Store,
  named: Named,
  id: number,
  { as }: WriteOptions = {},
): Promise<Post> {
  return store.write(async () => {
    const type = store.schema.type(named);
    const { row, termIds } = await requireStored(store.db, type, id);
    if (as) requireCapabilities(as, `copy this ${type.name}`, neededTo('edit', type, row, as));
    const terms = await termsById(store, termIds);
    // What a program has noted under a key with an underscore is about the original.
    const values = Object.entries(JSON.parse(row.fields) as Values).filter(([key]) => !key.startsWith('_'));
    const copy = {
      title: row.title && store.languages.speak(undefined, () => t('{title} (copy)', { title: row.title })),
      content: row.content,
      excerpt: row.excerpt,
      parent: row.parent_id,
      image: row.image_id,
      order: row.menu_order,
      password: row.password,
      template: row.template,
      commentsOpen: row.comments_open === 1,
      terms: Object.fromEntries(
        type.taxonomies.map(({ name }) => [name, terms.filter((term) => term.taxonomy === name)]),
      ),
    };
    return savePost(store, type, copy, { as, storedFields: JSON.stringify(Object.fromEntries(values)) });
  });
}
