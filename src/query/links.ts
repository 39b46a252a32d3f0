import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import type { PostRow, TermRow } from '../db/tables.js';
import { byId, distinct, groupBy, remembering } from '../kernel/collections.js';
import { tagsIn, taxonomiesIn } from '../schema/permalink.js';
import { type People, type User, usersById } from '../users/users.js';
import type { Store } from './store.js';

const LINK_COLUMNS = ['id', 'type', 'status', 'slug', 'title', 'date', 'parent_id', 'author_id'] as const;
export const LINK_SELECT = sql.raw(LINK_COLUMNS.map((column) => `posts.${column}`).join(', '));
export type LinkRow = Pick<PostRow, (typeof LINK_COLUMNS)[number]>;

export const hasAddress = (status: string): boolean => status === 'publish' || status === 'private';

/** The terms and authors of some posts. */
export interface Surroundings {
  readonly terms: ReadonlyMap<number, readonly TermRow[]>;
  readonly authors: ReadonlyMap<number, User>;
}

export async function termsOfPosts(db: Database, ids: readonly number[]): Promise<Surroundings['terms']> {
  if (ids.length === 0) return new Map();
  const rows = await db.all(sql<TermRow & { post_id: number }>`
    select pt.post_id, t.* from post_terms pt cross join terms t
    where t.id = pt.term_id and ${db.isIn('pt.post_id', ids)}
    order by t.name_key, t.id`);
  return groupBy(rows, (row) => row.post_id);
}

export const authorsOf = async (people: People, rows: readonly LinkRow[]): Promise<Surroundings['authors']> =>
  byId(await usersById(people, distinct(rows.map((row) => row.author_id))));

type Ancestor = Pick<PostRow, 'id' | 'parent_id' | 'slug'>;

/** These posts and all above them. */
export async function withAncestors(db: Database, ids: readonly number[]): Promise<Map<number, Ancestor>> {
  if (ids.length === 0) return new Map();
  return byId(
    await db.all(sql<Ancestor>`
      with recursive line (id, parent_id, slug) as (
        select id, parent_id, slug from posts where ${db.isIn('id', ids)}
        union
        select posts.id, posts.parent_id, posts.slug from line join posts on posts.id = line.parent_id
      )
      select * from line`),
  );
}

const needsOf = remembering((pattern) => ({
  ancestors: pattern.includes('%pagename%'),
  terms: taxonomiesIn(pattern).length > 0,
  author: tagsIn(pattern).includes('author'),
}));

function slugsAbove(row: LinkRow, above: ReadonlyMap<number, Ancestor>): string[] {
  const line = new Set<Ancestor>();
  for (
    let next = above.get(row.parent_id ?? 0);
    next && !line.has(next);
    next = above.get(next.parent_id ?? 0)
  )
    line.add(next);
  return [...line].reverse().flatMap(({ slug }) => slug || []);
}

/** The path that each post has, or would have once published. It loads only what their patterns use. */
export async function pathsOf(
  store: Store,
  rows: readonly LinkRow[],
  loaded?: Surroundings,
): Promise<Map<number, string>> {
  const { db, schema, addresses } = store;
  const parents: number[] = [];
  const filed: number[] = [];
  const signed: LinkRow[] = [];
  for (const row of rows) {
    const needs = needsOf(schema.type(row.type).permalink);
    if (needs.ancestors && row.parent_id !== null) parents.push(row.parent_id);
    if (needs.terms && !loaded) filed.push(row.id);
    if (needs.author && !loaded) signed.push(row);
  }
  const above = parents.length > 0 ? await withAncestors(db, distinct(parents)) : undefined;
  const terms = filed.length > 0 ? await termsOfPosts(db, filed) : loaded?.terms;
  const authors = signed.length > 0 ? await authorsOf(store, signed) : loaded?.authors;

  const paths = new Map<number, string>();
  for (const row of rows) {
    const path = addresses.post(schema.type(row.type), {
      id: row.id,
      slug: row.slug,
      date: row.date,
      ancestors: above ? slugsAbove(row, above) : [],
      author: authors?.get(row.author_id ?? 0)?.slug,
      termPath: (taxonomy) =>
        terms
          ?.get(row.id)
          ?.filter((term) => term.taxonomy === taxonomy)
          .sort((a, b) => a.id - b.id)[0]?.path,
    });
    paths.set(row.id, path);
  }
  return paths;
}

/** A post that has no address of its own yet is reached by its id. */
export function linkOf({ schema, addresses }: Store, row: LinkRow, path: string | undefined): string {
  const isReachable = path !== undefined && hasAddress(row.status) && schema.type(row.type).public;
  return isReachable ? addresses.link(path) : `${addresses.base}/?p=${row.id}`;
}

/** The posts with these ids whose type is declared, without their long columns. */
export async function linkRows({ db, schema }: Store, ids: readonly number[]): Promise<LinkRow[]> {
  if (ids.length === 0) return [];
  const rows = await db.all(sql<LinkRow>`select ${LINK_SELECT} from posts where ${db.isIn('id', ids)}`);
  return rows.filter((row) => schema.types.has(row.type));
}
