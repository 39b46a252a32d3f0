// Types with `followsParent`, such as files, whose posts visitors see only while they see the parent.

import { type Sql, sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { groupBy } from '../kernel/collections.js';
import type { PostType } from '../schema/post-type.js';
import type { Schema } from '../schema/schema.js';
import { type Actor, visitor } from '../users/roles.js';
import { FALSE, or } from './logic.js';
import type { Store } from './store.js';

/** Whether the post `parentId` hides the posts of this type that are under it. `below` are the types on the way up. */
export function isHiddenBy(
  schema: Schema,
  type: PostType,
  parentId: Sql,
  actor: Actor,
  below: readonly string[] = [],
): Sql {
  const [{ name, parents }, alias] = [type, `parent${below.length}`];
  const column = (key: string): Sql => sql.id(alias, key);
  const line = [...below, name];
  const known = schema.typesWhere((one) => one.public || actor.can(one.capabilities.edit));
  const following = schema.typesWhere(
    (one) =>
      one.followsParent && !line.includes(one.name) && (parents === 'any' || parents.includes(one.name)),
  );
  const hides = or([
    sql`${column('status')} <> 'publish'`,
    sql`${column('password')} <> ''`,
    // A type that names its parents is public by its own choice. A file can be under anything, such as an invoice.
    parents === 'any'
      ? sql`${column('type')} not in (${sql.join(known.map((one) => sql.lit(one.name)))})`
      : FALSE,
    ...following.map(
      (one) =>
        sql`(${column('type')} = ${sql.lit(one.name)} and ${isHiddenBy(schema, one, column('parent_id'), actor, line)})`,
    ),
  ]);
  return sql`exists (select 1 from posts ${sql.id(alias)} where ${column('id')} = ${parentId} and (${hides}))`;
}

/** These posts, without those that a parent hides from visitors. For other types it asks nothing. */
export async function withoutHidden<Row extends Pick<PostRow, 'id' | 'type'>>(
  { db, schema }: Pick<Store, 'db' | 'schema'>,
  rows: readonly Row[],
): Promise<Row[]> {
  const hidden = new Set<number>();
  const followers = rows.filter(({ type }) => schema.type(type).followsParent);
  for (const [type, ofType] of groupBy(followers, (row) => row.type)) {
    const ids = ofType.map(({ id }) => id);
    const found = await db.all(sql<{ id: number }>`
      select id from posts
      where ${db.isIn('id', ids)} and ${isHiddenBy(schema, schema.type(type), sql`posts.parent_id`, visitor)}`);
    for (const { id } of found) hidden.add(id);
  }
  return rows.filter(({ id }) => !hidden.has(id));
}
