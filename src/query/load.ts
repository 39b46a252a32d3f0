import type { Database } from '../db/database.js';
import { type Sql, sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import type { Target, Values } from '../fields/field.js';
import { type Reference, readFields, referencesIn } from '../fields/field-set.js';
import { own } from '../kernel/check.js';
import { byId, distinct, getOrSet } from '../kernel/collections.js';
import { QueryError } from '../kernel/errors.js';
import { fromUtc } from '../kernel/time.js';
import { usersById } from '../users/users.js';
import { withoutHidden } from './followers.js';
import { authorsOf, linkOf, pathsOf, termsOfPosts } from './links.js';
import { loadMedia } from './media.js';
import { type Post, type References, undeclaredKeys } from './post.js';
import type { Store } from './store.js';
import { type Term, termsById, toTerm } from './terms.js';

const WITHOUT_CONTENT = sql`
  id, type, status, slug, title, author_id, parent_id, image_id, menu_order, date, date_utc, modified_utc, version,
  sticky, password, template, comments_open, comment_count, fields, excerpt, '' as content`;

export async function postRows(
  db: Database,
  ids: readonly number[],
  columns: Sql = sql`*`,
): Promise<PostRow[]> {
  return ids.length === 0
    ? []
    : db.all(sql<PostRow>`select ${columns} from posts where ${db.isIn('id', ids)}`);
}

/** Loads posts of any status in the order of their ids, with a number of statements that does not grow. */
export async function loadPosts(
  store: Store,
  ids: readonly number[],
  { content = true } = {},
): Promise<Post[]> {
  const { db, schema } = store;
  const found = byId(await postRows(db, ids, content ? undefined : WITHOUT_CONTENT));
  const rows = ids
    .map((id) => found.get(id))
    .filter((row): row is PostRow => !!row && schema.types.has(row.type));
  const filed = rows.filter((row) => schema.type(row.type).taxonomies.length > 0);
  const terms = await termsOfPosts(
    db,
    filed.map(({ id }) => id),
  );
  const authors = await authorsOf(store, rows);
  const imageIds = distinct(rows.map((row) => row.image_id));
  const images = imageIds.length > 0 ? await loadMedia(db, imageIds) : undefined;
  const paths = await pathsOf(store, rows, { terms, authors });

  const termObjects = new Map<number, Term>();
  const posts = rows.map((row): Post => {
    const type = schema.type(row.type);
    const stored: Values = JSON.parse(row.fields);
    const filedUnder: Record<string, Term[]> = {};
    for (const { name } of type.taxonomies) filedUnder[name] = [];
    for (const term of terms.get(row.id) ?? [])
      own(filedUnder, term.taxonomy)?.push(getOrSet(termObjects, term.id, () => toTerm(store, term)));
    const post: Post = {
      id: row.id,
      type: row.type,
      status: row.status,
      slug: row.slug,
      title: row.title,
      content: row.content,
      excerpt: row.excerpt,
      link: linkOf(store, row, paths.get(row.id)),
      date: fromUtc(row.date_utc),
      localDate: row.date,
      modified: fromUtc(row.modified_utc),
      version: row.version,
      author: authors.get(row.author_id ?? 0) ?? null,
      parentId: row.parent_id,
      image: images?.get(row.image_id ?? 0) ?? null,
      order: row.menu_order,
      sticky: row.sticky === 1,
      password: row.password,
      template: row.template,
      commentsOpen: row.comments_open === 1,
      commentCount: row.comment_count,
      fields: readFields(type.fields, stored),
      meta: undeclaredKeys(type.fields, stored),
      terms: filedUnder,
      related: (field) => batch.related(post, field),
      references: (...fields) => batch.references(fields),
      parent: async () => (row.parent_id && (await batch.parents()).get(row.parent_id)) || null,
    };
    return post;
  });
  const batch = new Batch(store, posts);
  return posts;
}

async function loadPublished(store: Store, ids: readonly number[]): Promise<Map<number, Post>> {
  const published = (await loadPosts(store, ids)).filter((post) => post.status === 'publish');
  return byId(await withoutHidden(store, published));
}

const nothing = (): undefined => undefined;
const NO_REFERENCES: References = { post: nothing, media: nothing, user: nothing, term: nothing };

/** Loads what one post refers to for all the posts that were loaded with it. */
class Batch {
  readonly #store: Store;
  readonly #posts: readonly Post[];
  readonly #references = new Map<string, Promise<References>>();
  #parents: Promise<Map<number, Post>> | undefined;

  constructor(store: Store, posts: readonly Post[]) {
    this.#store = store;
    this.#posts = posts;
  }

  parents(): Promise<Map<number, Post>> {
    this.#parents ??= loadPublished(this.#store, distinct(this.#posts.map((post) => post.parentId)));
    return this.#parents;
  }

  references(names: readonly string[]): Promise<References> {
    return getOrSet(this.#references, names.join('.'), async (): Promise<References> => {
      const all: Reference[] = [];
      for (const post of this.#posts) all.push(...this.#referencesOf(post, names));
      if (all.length === 0) return NO_REFERENCES;
      const ids = (kind: Target['kind']): number[] =>
        distinct(all.filter(({ target }) => target.kind === kind).map(({ id }) => id));
      const posts = await loadPublished(this.#store, ids('post'));
      const media = await loadMedia(this.#store.db, ids('media'));
      const users = byId(await usersById(this.#store, ids('user')));
      const terms = byId(await termsById(this.#store, ids('term')));
      return {
        post: (id) => posts.get(id),
        media: (id) => media.get(id),
        user: (id) => users.get(id),
        term: (id) => terms.get(id),
      };
    });
  }

  async related(post: Post, name: string): Promise<unknown> {
    const field = own(this.#store.schema.type(post.type).fields, name);
    const target = field?.keys.find((key) => key.suffix === '')?.target;
    if (!target)
      throw new QueryError(`"${name}" is not a relation, image, file or user field of "${post.type}".`);
    const references = await this.references([name]);
    const found = this.#referencesOf(post, [name]).flatMap(({ id }): unknown[] => {
      const one = references[target.kind](id);
      return one && (!('type' in one) || target.types?.includes(one.type)) ? [one] : [];
    });
    return field?.options.many ? found : (found[0] ?? null);
  }

  #referencesOf(post: Post, names: readonly string[]): Reference[] {
    return referencesIn(this.#store.schema.type(post.type).fields, post.fields, names);
  }
}
