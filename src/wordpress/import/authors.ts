import { saveUser } from '../../content/save-user.js';
import { reserveIdsUpTo } from '../../db/sequences.js';
import { withoutUndefined } from '../../kernel/check.js';
import type { Store } from '../../query/store.js';
import { findUser } from '../../users/users.js';
import { noteOrigins, type Origin } from './origins.js';
import type { Tally } from './report.js';
import type { Survey } from './survey.js';

/** The ids here of an export's authors. */
export interface AuthorIds {
  /** By folded login. */
  readonly byLogin: ReadonlyMap<string, number>;
  byOldId(id: number): number | undefined;
}

/** Adds the authors whose login is new. An export holds no roles or passwords, so they come as subscribers. */
export async function importAuthors(store: Store, survey: Survey, tally: Tally): Promise<AuthorIds> {
  const { db } = store;
  const byLogin = new Map<string, number>();
  const origins: Origin[] = [];
  await reserveIdsUpTo(
    db,
    'users',
    [...survey.authors.values()].reduce((most, { id }) => Math.max(most, id), 0),
  );

  for (const [key, { id: old_id, ...given }] of survey.authors) {
    const author = withoutUndefined(given);
    const found = await findUser(store, { login: author.login });
    const { id } = found ?? (await saveUser(store, undefined, author, { importedId: old_id }));
    (found ? tally.alreadyThere : tally.added).authors++;
    byLogin.set(key, id);
    origins.push({ old_id, new_id: id, marks: '' });
  }
  return { byLogin, byOldId: await noteOrigins(db, survey.oldSite.name, 'user', origins) };
}
