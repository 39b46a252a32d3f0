import { randomInt } from 'node:crypto';
import { sql } from '../../db/sql.js';
import type { Tables } from '../../db/tables.js';
import { STEP } from '../../fields/form/form.js';
import type { FormEntries } from '../../fields/form/node.js';
import type { Html } from '../../kernel/html.js';
import { shorten } from '../../kernel/text.js';
import { fromUtc, toUtc } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import type { PostType } from '../../schema/post-type.js';
import { when } from '../frame/parts.js';
import { adminLink, idParam, type Visit } from '../visit.js';
import { newFormNumber } from './subject.js';

/** Each form for a new post has an address, and so an autosave, of its own. */
export const newFormPath = ({ name }: PostType, number = randomInt(1, 1e9)): string =>
  `/content/${name}/new-${number}`;

// A post that has no id yet goes by its form's number, below zero.
const keyOf = (visit: Visit): { user_id: number; type: string; post_id: number } => ({
  user_id: visit.user.id,
  type: visit.params.type ?? '',
  post_id: newFormNumber(visit) === undefined ? idParam(visit) : 0 - Number(newFormNumber(visit)),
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

/** Leads back to the new posts of a type that the user began and never saved. */
export async function unsavedNotices({ admin, user }: Visit, type: PostType): Promise<Html> {
  const rows = await admin.db.all(sql<Tables['autosaves']>`
    select * from autosaves where user_id = ${user.id} and type = ${type.name} and post_id <= 0
    order by saved_at desc limit 5`);
  return rows.map(({ post_id, saved_at, form }) => {
    const title = new Map(JSON.parse(form) as FormEntries).get('title')?.trim();
    const date = when(admin, fromUtc(saved_at));
    return (
      <p class="notice warn">
        <span>
          {title
            ? t.html('You began “{title}” and did not save it ({date}).', { title: shorten(title, 80), date })
            : t.html('You began one and did not save it ({date}).', { date })}
        </span>
        <a href={adminLink(admin, newFormPath(type, Math.abs(post_id)))}>{t('Continue it')}</a>
      </p>
    );
  });
}
