import { STEP } from '../../fields/form/form.js';
import type { FormEntries } from '../../fields/form/node.js';
import { fromUtc, toUtc } from '../../kernel/time.js';
import { idParam, type Visit } from '../visit.js';

const keyOf = (visit: Visit): { user_id: number; type: string; post_id: number } => ({
  user_id: visit.user.id,
  type: visit.params.type ?? '',
  post_id: visit.params.id === 'new' ? 0 : idParam(visit),
});

/** Keeps the form that a request sent, as it was typed, right or wrong. Each user has their own. */
export async function writeAutosave(visit: Visit): Promise<void> {
  const { db, clock } = visit.admin;
  const entries = visit.entries.filter(([name]) => name !== STEP && name !== 'intent');
  const kept = { saved_at: toUtc(clock()), form: JSON.stringify(entries) };
  await db.kysely
    .insertInto('autosaves')
    .values({ ...keyOf(visit), ...kept })
    .onConflict((conflict) => conflict.columns(['user_id', 'type', 'post_id']).doUpdateSet(kept))
    .execute();
}

export async function readAutosave(visit: Visit): Promise<{ date: Date; entries: FormEntries } | undefined> {
  const row = await visit.admin.db.kysely
    .selectFrom('autosaves')
    .selectAll()
    .where((where) => where.and(keyOf(visit)))
    .executeTakeFirst();
  return row && { date: fromUtc(row.saved_at), entries: JSON.parse(row.form) };
}

export async function dropAutosave(visit: Visit): Promise<void> {
  await visit.admin.db.kysely
    .deleteFrom('autosaves')
    .where((where) => where.and(keyOf(visit)))
    .execute();
}
