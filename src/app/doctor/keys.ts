import { termNameKey } from '../../content/save-term.js';
import type { Database } from '../../db/database.js';
import { byId } from '../../kernel/collections.js';
import { fold } from '../../kernel/text.js';
import { changedColumns } from '../../schema/indexer.js';
import { emailKey } from '../../users/users.js';
import { about, type Finding } from './check.js';

/** For each row that is wrong, its id and the right values. */
type Corrections = [id: number, values: object][];

const correct = (row: { id: number }, wanted: object): Corrections => {
  const values = changedColumns(row, wanted);
  return Object.keys(values).length > 0 ? [[row.id, values]] : [];
};

async function ofTerms(db: Database): Promise<Corrections> {
  const terms = byId(
    await db.kysely
      .selectFrom('terms')
      .select(['id', 'slug', 'name', 'name_key', 'path', 'parent_id'])
      .execute(),
  );
  return [...terms.values()].flatMap((term) => {
    const line = new Set([term]);
    for (const { parent_id } of line) line.add(terms.get(parent_id ?? 0) ?? term);
    const slugs = [...line].reverse().map(({ slug }) => slug);
    return correct(term, { name_key: termNameKey(term.name), path: slugs.join('/') });
  });
}

async function ofUsers(db: Database): Promise<Corrections> {
  const users = await db.kysely
    .selectFrom('users')
    .select(['id', 'login', 'login_key', 'email', 'email_key', 'name', 'name_key'])
    .execute();
  return users.flatMap((user) =>
    correct(user, {
      login_key: fold(user.login),
      email_key: emailKey(user.email),
      name_key: fold(user.name),
    }),
  );
}

/** The derived columns by which terms and users are found. */
export async function checkKeys(db: Database): Promise<Finding[]> {
  const found: Finding[] = [];
  for (const [table, corrections, message] of [
    ['terms', ofTerms, 'Terms are indexed under a wrong name or path.'],
    ['users', ofUsers, 'Users are indexed under a wrong name or address.'],
  ] as const) {
    const ids = (await corrections(db)).map(([id]) => id);
    const repair = async (): Promise<void> => {
      for (const [id, values] of await corrections(db)) await db.update(table, id, values);
    };
    found.push(...about(ids, message, { repair }));
  }
  return found;
}
