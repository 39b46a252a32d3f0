import { sql } from '../../db/sql.js';
import type { CommentRow, TermRow } from '../../db/tables.js';
import { isRecord, toList } from '../../kernel/check.js';
import { byId, distinct, groupBy } from '../../kernel/collections.js';
import { termsOfPosts } from '../../query/links.js';
import type { Call, Json } from './call.js';
import { commentsWhere, readsComment } from './comments/access.js';
import { showComments } from './comments/show.js';
import { postHeads, readable } from './posts/access.js';
import { showMixed } from './posts/show.js';
import { EMBED, type Embed, type Link } from './shape.js';
import { showKnownTerms } from './terms/show.js';
import { showUsers, type UserShape, visibleUsers } from './users/show.js';

const MAX_REPLIES = 10;

/** Loads all that the links of one kind ask for, as the caller may see it, and gives each link its part. */
type Loader = (call: Call, ids: number[], users: UserShape) => Promise<(id: number, link: Link) => unknown>;

const indexed = (all: readonly Json[]): Map<number, Json> =>
  new Map(all.map((json) => [json.id as number, json]));

/** As in WordPress, an item that the caller may not read is embedded as the error that its address gives. */
const singles =
  (code: string, load: (...args: Parameters<Loader>) => Promise<Json[]>): Loader =>
  async (call, ids, users) => {
    const found = indexed(await load(call, ids, users));
    const status = call.actor.id === null ? 401 : 403;
    return (id) => found.get(id) ?? { code, message: 'You may not read this.', data: { status } };
  };

const LOADERS: Readonly<Record<Embed[0], Loader>> = {
  post: singles('rest_forbidden', async (call, ids) =>
    showMixed(call, await readable(call, await postHeads(call.site, ids))),
  ),
  user: singles('rest_user_cannot_view', async (call, ids, users) =>
    showUsers(call, users, await visibleUsers(call, ids)),
  ),
  term: singles('rest_forbidden', async (call, ids) => {
    const { db } = call.site;
    return showKnownTerms(call, await db.all(sql<TermRow>`select * from terms where ${db.isIn('id', ids)}`));
  }),
  comment: singles('rest_cannot_read', async (call, ids) =>
    showComments(call, await commentsWhere(call.site, ids, await readsComment(call))),
  ),
  async termsOf(call, ids) {
    const byPost = await termsOfPosts(call.site.db, ids);
    const shown = indexed(await showKnownTerms(call, [...byId([...byPost.values()].flat()).values()]));
    return (id, { taxonomy }) =>
      (byPost.get(id) ?? []).flatMap((row) => (row.taxonomy === taxonomy && shown.get(row.id)) || []);
  },
  async commentsOf(call, ids) {
    const { db } = call.site;
    const rows = await db.all(sql<CommentRow>`
      select * from (
        select c.*, row_number() over (partition by c.post_id order by c.date_utc desc, c.id desc) as place
        from comments c
        where ${db.isIn('c.post_id', ids)} and c.status = 'approved' and c.kind = 'comment'
          and ${await readsComment(call)}
      ) numbered
      where place <= ${sql.lit(MAX_REPLIES)} order by place`);
    const shown = indexed(await showComments(call, rows));
    const byPost = groupBy(rows, (row) => row.post_id);
    return (id) => (byPost.get(id) ?? []).map((row) => shown.get(row.id));
  },
};

/** Adds `_embedded` to an item, or to each of a list, with a number of statements that does not grow with it. */
export async function embed(
  call: Call,
  users: UserShape,
  body: unknown,
  rels: readonly string[],
): Promise<void> {
  const wanted = toList(body).flatMap((item) =>
    Object.entries(isRecord(item) && isRecord(item._links) ? item._links : {})
      .filter(([rel, links]) => (rels.length === 0 || rels.includes(rel)) && (links as Link[])?.[0]?.[EMBED])
      .map(([rel, links]) => ({
        item: item as Json,
        rel,
        links: (links as Link[]).filter((link) => link[EMBED]),
      })),
  );
  const embeds = wanted.flatMap(({ links }) => links.map((link) => link[EMBED] as Embed));
  const view: Call = { ...call, context: 'embed', keys: true };
  const loaded = new Map<Embed[0], Awaited<ReturnType<Loader>>>();
  for (const [kind, ofKind] of groupBy(embeds, ([one]) => one))
    loaded.set(kind, await LOADERS[kind](view, distinct(ofKind.map(([, id]) => id)), users));

  for (const { item, rel, links } of wanted) {
    const found = links.map((link) => {
      const [kind, id] = link[EMBED] as Embed;
      return loaded.get(kind)?.(id, link);
    });
    if (found.flat().length > 0) item._embedded = { ...(item._embedded as Json), [rel]: found };
  }
}
