import { type Sql, sql } from '../../../db/sql.js';
import type { CommentRow } from '../../../db/tables.js';
import { and, FALSE, or, TRUE } from '../../../query/logic.js';
import type { AnyWhere } from '../../../query/model.js';
import { prepareQuery } from '../../../query/prepare.js';
import { branchesOf } from '../../../query/selection.js';
import { nameOf } from '../../../schema/names.js';
import type { Call, RestSite } from '../call.js';
import { EVERY_STATUS, editableBy, edits } from '../posts/access.js';

export const moderates = ({ actor }: Call): boolean => actor.can('moderate_comments');

/** Whether the comment `c` is on a post that this query finds for the caller. */
async function isOn({ site, actor }: Call, types: readonly string[], where: AnyWhere): Promise<Sql> {
  const query = await prepareQuery(site, { types, where, status: EVERY_STATUS, as: actor });
  return or(
    branchesOf(site, query, { isRowByRow: true }).map(
      ({ id, from }) =>
        sql`exists (select 1 from (select ${id} as id ${from}) found where found.id = c.post_id)`,
    ),
  );
}

/** Whether the caller looks after the comment `c`: as a moderator, or as one who may edit its post. */
export async function looksAfter(call: Call): Promise<Sql> {
  const { site, actor } = call;
  if (moderates(call)) return TRUE;
  const tests: Sql[] = [];
  for (const type of site.schema.typesWhere((one) => edits(actor, one)))
    tests.push(await isOn(call, [type.name], editableBy(actor, type)));
  return or(tests);
}

/** Whether the caller may read the comment `c`. `opened` are the protected posts whose password they gave. */
export async function readsComment(call: Call, opened: readonly number[] = []): Promise<Sql> {
  const { site, actor } = call;
  if (moderates(call)) return TRUE;
  const types = site.schema.typesWhere((type) => type.supports.includes('comments')).map(nameOf);
  const isShown = or([sql`c.status = 'approved'`, actor.id === null ? FALSE : sql`c.user_id = ${actor.id}`]);
  const isOpen = { or: [{ hasPassword: false }, { id: { in: opened } }] };
  return or([and([isShown, await isOn(call, types, isOpen)]), await looksAfter(call)]);
}

export const commentsWhere = (
  { db }: RestSite,
  ids: readonly number[],
  test: Sql = TRUE,
): Promise<CommentRow[]> =>
  db.all(sql<CommentRow>`select c.* from comments c where ${db.isIn('c.id', ids)} and ${test}`);
