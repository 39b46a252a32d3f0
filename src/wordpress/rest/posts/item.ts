import { sql } from '../../../db/sql.js';
import type { Values } from '../../../fields/field.js';
import { readFields } from '../../../fields/field-set.js';
import { byId } from '../../../kernel/collections.js';
import { linkOf, pathsOf, termsOfPosts } from '../../../query/links.js';
import { loadPosts, postRows } from '../../../query/load.js';
import type { Post } from '../../../query/post.js';
import type { Term } from '../../../query/terms.js';
import type { PostType } from '../../../schema/post-type.js';
import type { Call, RestSite } from '../call.js';
import type { Fielded } from '../meta.js';
import { may, type PostHead } from './access.js';

/** A post with what its JSON is made from. What no wanted key needs is left empty. */
export interface PostItem extends Fielded {
  readonly row: PostHead;
  readonly post: Post | undefined;
  /** Whether its text is shown: it has no password, the caller gave it, or is editing it. */
  readonly isOpen: boolean;
  readonly url: string;
  /** Its address with `%postname%` in place of its slug. */
  readonly template: string;
  readonly terms: readonly Pick<Term, 'id' | 'taxonomy' | 'slug'>[];
  readonly revisions: { readonly count: number; readonly latest: number } | undefined;
}

/** What has to be loaded. A whole `post` brings its link, terms and values along. */
export type Needs = Readonly<Record<'post' | 'url' | 'template' | 'terms' | 'values' | 'revisions', boolean>>;

/** Takes a statement or two for each need, however many posts there are. */
export async function loadItems(
  call: Call,
  type: PostType,
  rows: readonly PostHead[],
  needs: Needs,
  hasPassword: boolean,
): Promise<PostItem[]> {
  const { site } = call;
  const ids = rows.map(({ id }) => id);
  const editable = new Set(rows.filter((row) => may(call, 'edit', row)).map(({ id }) => id));
  const apart = (need: keyof Needs): boolean => needs[need] && !needs.post;
  const posts = needs.post ? byId(await loadPosts(site, ids)) : undefined;
  const paths = apart('url') ? await pathsOf(site, rows) : undefined;
  const templates = needs.template
    ? await pathsOf(
        site,
        rows.map((row) => ({ ...row, slug: '%postname%' })),
      )
    : undefined;
  const terms = apart('terms') ? await termsOfPosts(site.db, ids) : undefined;
  const values = apart('values') ? await valuesOf(site, type, ids) : undefined;
  const revisions = needs.revisions ? await revisionCounts(site, [...editable]) : undefined;

  // One may have been deleted since its row was read.
  const present = posts ? rows.filter(({ id }) => posts.has(id)) : rows;
  return present.map((row) => {
    const post = posts?.get(row.id);
    const mayEdit = editable.has(row.id);
    const isOpen = row.password === '' || hasPassword || (mayEdit && call.context === 'edit');
    return {
      row,
      post,
      mayEdit,
      isOpen,
      url: site.addresses.url(post?.link ?? linkOf(site, row, paths?.get(row.id))),
      template: site.addresses.origin + site.addresses.base + (templates?.get(row.id) ?? ''),
      terms: post ? Object.values(post.terms).flat() : (terms?.get(row.id) ?? []),
      values: isOpen ? (post?.fields ?? values?.get(row.id)) : undefined,
      revisions: revisions?.get(row.id),
    };
  });
}

export async function valuesOf(
  { db }: RestSite,
  type: PostType,
  ids: readonly number[],
): Promise<Map<number, Values>> {
  const rows = Object.keys(type.fields).length > 0 ? await postRows(db, ids, sql`id, fields`) : [];
  return new Map(rows.map(({ id, fields }) => [id, readFields(type.fields, JSON.parse(fields))]));
}

async function revisionCounts(
  { db }: RestSite,
  ids: readonly number[],
): Promise<Map<number, PostItem['revisions']>> {
  if (ids.length === 0) return new Map();
  return byId(
    await db.all(sql<{ id: number; count: number; latest: number }>`
      select post_id as id, count(*) as count, max(id) as latest from revisions
      where ${db.isIn('post_id', ids)} group by post_id`),
  );
}
