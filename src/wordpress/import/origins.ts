import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { OriginRow } from '../../db/tables.js';
import { groupBy } from '../../kernel/collections.js';

export type Origin = Pick<OriginRow, 'old_id' | 'new_id' | 'marks'>;

/** What earlier imports from this site became, by old id. */
export async function originsOf(db: Database, source: string, kind: string): Promise<Map<number, Origin[]>> {
  const rows = await db.all(sql<Origin>`
    select old_id, new_id, marks from origins where source = ${source} and kind = ${kind} order by old_id, new_id`);
  return groupBy(rows, (row) => row.old_id);
}

/**
 * Notes what a site's terms or users are here, and gives that for those of earlier files too, by old id and marks.
 * One that was deleted may come back under another id, or leave its id to another, and its earlier note then goes.
 */
export async function noteOrigins(
  db: Database,
  source: string,
  kind: 'term' | 'user',
  found: readonly Origin[],
): Promise<(old: number, marks?: string) => number | undefined> {
  const earlier = await originsOf(db, source, kind);
  const keyOf = (old: number, marks = ''): string => `${old} ${marks}`;
  const byKey = (origins: readonly Origin[]): Map<string, Origin> =>
    new Map(origins.map((origin) => [keyOf(origin.old_id, origin.marks), origin]));
  const known = byKey([...earlier.values()].flat());
  const added: OriginRow[] = [];
  for (const [key, origin] of byKey(found)) {
    const { old_id, new_id, marks } = origin;
    if (old_id === 0 || known.get(key)?.new_id === new_id) continue;
    for (const old of earlier.get(old_id) ?? []) {
      if (old.marks !== marks && old.new_id !== new_id) continue;
      await db.run(sql`
        delete from origins
        where source = ${source} and kind = ${kind} and old_id = ${old_id} and new_id = ${old.new_id}`);
      if (known.get(keyOf(old_id, old.marks)) === old) known.delete(keyOf(old_id, old.marks));
    }
    known.set(key, origin);
    added.push({ source, kind, ...origin });
  }
  await db.insert('origins', added);
  return (old, marks) => known.get(keyOf(old, marks))?.new_id;
}
