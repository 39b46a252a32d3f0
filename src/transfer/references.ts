import { InvalidValue, type Target } from '../fields/field.js';
import { quote } from '../kernel/errors.js';
import { listOf } from '../kernel/language.js';
import { t } from '../kernel/translate.js';
import type { AnyWhere } from '../query/model.js';
import { queryIds } from '../query/run.js';
import type { Store } from '../query/store.js';
import { findTerm } from '../query/terms.js';
import type { Actor } from '../users/roles.js';
import { rowByLoginOrEmail } from '../users/users.js';

/** A cell names a post that does not exist, though a later row may bring it. */
export class MissingPost extends InvalidValue {}

/** The name is for the reader, and the id for the next import. */
export const writeReference = (id: number, name: string | undefined): string =>
  name ? `${name} #${id}` : `#${id}`;

/** The id that a cell means: `12`, `Leeds Motors #12`, a title, a slug, a file's address, or a user's login. */
export async function findReference(
  store: Store,
  target: Target,
  text: string,
  as: Actor | undefined,
): Promise<number> {
  const isId = /^\d{1,15}$/.test(text);
  const marked = /(?:^|\s)#(\d{1,15})$/.exec(text)?.[1];
  if (target.kind === 'user') return marked ? Number(marked) : findUserId(store, text, isId);
  if (isId) return Number(text);
  if (target.kind === 'term') {
    const id = marked ? Number(marked) : (await findTerm(store, target.taxonomy ?? '', { name: text }))?.id;
    if (id === undefined)
      throw new InvalidValue(
        t('There is no term {id} in "{taxonomy}".', { id: quote(text), taxonomy: String(target.taxonomy) }),
      );
    return id;
  }

  const { types: known } = store.schema;
  const types = (target.types ?? [...known.keys()]).filter((name) => known.has(name));
  const find = async (where: AnyWhere, actor = as): Promise<number[]> =>
    (await queryIds(store, { types, where, status: 'any', limit: 2, as: actor })).ids;
  // "Issue #12" may well be a title.
  let ids = await find({ title: text });
  if (ids.length === 0 && marked) return Number(marked);
  if (ids.length === 0) ids = await find({ slug: text });
  if (ids.length === 0 && target.kind === 'media') {
    const url = [text, text.replace(store.addresses.origin, '')];
    ids = (await queryIds(store, { types, where: { url }, limit: 2 })).ids;
  }
  if (ids.length > 1)
    throw new InvalidValue(t('{value} names several posts. Give the id of one.', { value: quote(text) }));
  if (ids[0] !== undefined) return ids[0];
  throw new MissingPost(
    target.kind === 'media'
      ? t('There is no file {value} in the media library.', { value: quote(text) })
      : target.types
        ? // Translators: {types} are the names of types in the code, such as "car".
          t('There is no {types} {value}.', {
            types: listOf(target.types, 'disjunction'),
            value: quote(text),
          })
        : t('There is no post {id}.', { id: quote(text) }),
  );
}

async function findUserId({ db }: Store, text: string, isId: boolean): Promise<number> {
  const row = await rowByLoginOrEmail(db, text);
  if (row || isId) return row?.id ?? Number(text);
  const [named, other] = await db.kysely
    .selectFrom('users')
    .select('id')
    .where('name', '=', text)
    .limit(2)
    .execute();
  if (other)
    throw new InvalidValue(
      t('{value} names several users. Give the username of one.', { value: quote(text) }),
    );
  if (!named) throw new InvalidValue(t('There is no user {value}.', { value: quote(text) }));
  return named.id;
}
