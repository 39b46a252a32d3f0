import type { Snapshot } from '../../content/revisions.js';
import { sql } from '../../db/sql.js';
import type { Values } from '../../fields/field.js';
import { markStale } from '../../schema/lookup-table.js';
import { writeSettingsGroup } from '../../schema/settings-group.js';
import type { Difference } from '../bulk/undo.js';
import type { Admin } from '../visit.js';
import { type Conversion, conversionFor } from './conversion.js';
import type { FieldChange } from './field-tree.js';
import { followName } from './mentions.js';
import { inBatches, rowsOf } from './stored-values.js';
import type { Subject } from './subject.js';

/**
 * Brings all that is stored of a field in line with its change, in the transaction that stores the definition.
 * No hook runs and no revision is made, since no post comes to say anything else.
 */
export async function rewriteValues(admin: Admin, subject: Subject, change: FieldChange): Promise<void> {
  const { db } = admin;
  const convert = conversionFor(change);
  if (!convert) return;
  for await (const { id, fields } of rowsOf(admin, subject)) {
    const next = await convertJson(convert, fields);
    if (next === undefined) continue;
    if (subject.sort === 'taxonomy') await db.update('terms', id, { fields: next });
    else if (subject.sort === 'user') await db.update('users', id, { fields: next });
    else if (subject.sort === 'settings') await writeSettingsGroup(db, subject.name, next);
    // The new version keeps a form that is open from being saved as if it showed these values.
    else await db.run(sql`update posts set fields = ${next}, version = version + 1 where id = ${id}`);
  }
  if (subject.sort !== 'type') return;
  await markStale(db, subject.name);
  await rewriteRevisions(admin, subject.name, convert);
  await rewriteUndos(admin, subject.name, convert);
  await followName(admin, change);
}

/** Nothing if it stays the same. */
async function convertJson(convert: Conversion, json: string): Promise<string | undefined> {
  const values: Values = JSON.parse(json);
  const next = JSON.stringify(await convert(values));
  return next === JSON.stringify(values) ? undefined : next;
}

async function rewriteRevisions({ db }: Admin, type: string, convert: Conversion): Promise<void> {
  const revisions = inBatches((after, limit) =>
    db.all(sql<{ id: number; snapshot: string }>`
      select id, snapshot from revisions
      where id > ${after} and (select type from posts where posts.id = revisions.post_id) = ${type}
      order by id limit ${limit}`),
  );
  for await (const { id, snapshot } of revisions) {
    const kept: Snapshot = JSON.parse(snapshot);
    const fields = await convertJson(convert, kept.fields);
    if (fields) await db.update('revisions', id, { snapshot: JSON.stringify({ ...kept, fields }) });
  }
}

/** A bulk edit notes each field's value before and after, and an undo puts the first back unchecked. */
async function rewriteUndos({ db }: Admin, type: string, convert: Conversion): Promise<void> {
  for (const run of await db.kysely.selectFrom('bulk_runs').select('id').where('type', '=', type).execute()) {
    const rows = await db.kysely
      .selectFrom('bulk_rows')
      .selectAll()
      .where('run_id', '=', run.id)
      .where('state', '!=', 'failed')
      .execute();
    for (const { note, ...key } of rows) {
      const difference: Partial<Difference> = JSON.parse(note || '{}');
      if (!difference.fields) continue;
      const pairs = Object.entries(difference.fields);
      const side = (at: 0 | 1): Promise<Values> =>
        convert(
          Object.fromEntries(pairs.flatMap(([name, pair]) => (pair[at] === null ? [] : [[name, pair[at]]]))),
        );
      const [before, after] = [await side(0), await side(1)];
      const names = Object.keys({ ...before, ...after });
      const fields = Object.fromEntries(
        names.map((name) => [name, [before[name] ?? null, after[name] ?? null]]),
      );
      const next = JSON.stringify({ ...difference, fields });
      if (next === note) continue;
      await db.kysely
        .updateTable('bulk_rows')
        .set({ note: next })
        .where((where) => where.and(key))
        .execute();
    }
  }
}
