import { timingSafeEqual } from 'node:crypto';
import { neededTo } from '../../../content/permissions.js';
import { sql } from '../../../db/sql.js';
import type { PostRow } from '../../../db/tables.js';
import { byId, distinct } from '../../../kernel/collections.js';
import { postRows } from '../../../query/load.js';
import type { AnyWhere } from '../../../query/model.js';
import { queryIds } from '../../../query/run.js';
import type { PostType } from '../../../schema/post-type.js';
import { networkOf } from '../../../users/network.js';
import type { Actor } from '../../../users/roles.js';
import { hashToken } from '../../../users/secrets.js';
import { countTry, forgiveTry } from '../../../users/throttle.js';
import type { Call, RestSite } from '../call.js';
import { RestError, tooManyTries } from '../errors.js';

/** A post without its long columns. */
export type PostHead = Omit<PostRow, 'content' | 'excerpt' | 'fields'>;

const HEAD = sql`
  id, type, status, slug, title, author_id, parent_id, image_id, menu_order, date, date_utc, date_fixed, modified,
  modified_utc, version, sticky, password, template, comments_open, comment_count, previous_status, imported`;

export const EVERY_STATUS = ['any', 'trash'];

/** In the order of the ids, whoever may see them. */
export async function postHeads({ db, schema }: RestSite, ids: readonly number[]): Promise<PostHead[]> {
  const found = byId(await postRows(db, ids, HEAD));
  return ids.flatMap((id) => found.get(id) ?? []).filter((row) => schema.types.has(row.type));
}

export async function requirePost(
  site: RestSite,
  type: PostType,
  id: number,
  code = 'rest_post_invalid_id',
): Promise<PostHead> {
  const [row] = await postHeads(site, [id]);
  if (row?.type !== type.name) throw new RestError(404, code, 'There is no such post.');
  return row;
}

/** Those that a query would find for the caller. */
export async function readable({ site, actor }: Call, rows: readonly PostHead[]): Promise<PostHead[]> {
  if (rows.length === 0) return [];
  const { ids } = await queryIds(site, {
    types: distinct(rows.map(({ type }) => type)),
    where: { id: { in: rows.map(({ id }) => id) } },
    status: EVERY_STATUS,
    as: actor,
    limit: 'all',
  });
  const found = new Set(ids);
  return rows.filter(({ id }) => found.has(id));
}

export const mayRead = async (call: Call, row: PostHead): Promise<boolean> =>
  (await readable(call, [row])).length > 0;

export const may = ({ site, actor }: Call, verb: 'edit' | 'delete', row: PostHead): boolean =>
  actor.id !== null && neededTo(verb, site.schema.type(row.type), row, actor).every((one) => actor.can(one));

export const edits = (actor: Actor, type: PostType): boolean => actor.can(type.capabilities.edit);

/** Whether the caller is told that a type exists. */
export const knowsType = (actor: Actor, type: PostType): boolean => type.public || edits(actor, type);

/** The condition for the posts that an actor may edit. */
export function editableBy(actor: Actor, { capabilities }: PostType): AnyWhere {
  const [own, others, published, secret] = [
    capabilities.edit,
    capabilities.editOthers,
    capabilities.editPublished,
    capabilities.editPrivate,
  ].map((capability) => actor.can(capability));
  if (own && others && published && secret) return {};
  return {
    status: published ? undefined : { notIn: ['publish', 'future'] },
    or: [
      ...(own ? [{ author: actor.id }] : []),
      ...(others ? [{ author: { ne: actor.id }, status: secret ? undefined : { ne: 'private' } }] : []),
    ],
  };
}

/** Whether this is the password of all these posts. Wrong ones count with those typed into the site's own form. */
export async function isPasswordOf(
  { site, ip }: Call,
  rows: readonly PostHead[],
  given: string,
): Promise<boolean> {
  const limits = [{ key: `post password ${networkOf(ip)}`, tries: 20, minutes: 10 }];
  const wait = await countTry(site, limits);
  if (wait > 0) throw tooManyTries(wait);
  const digest = (password: string): Buffer => Buffer.from(hashToken(password));
  const isRight = rows.every(({ password }) => timingSafeEqual(digest(password), digest(given)));
  if (isRight) await forgiveTry(site, limits);
  return isRight;
}
