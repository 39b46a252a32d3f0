import type { Field, Fields, Target, Values } from '../fields/field.js';
import { acceptFields, checkValues, isShown, readFields, referencesIn } from '../fields/field-set.js';
import { fitsKinds } from '../fields/media.js';
import { byId } from '../kernel/collections.js';
import type { Issue } from '../kernel/errors.js';
import { listOf } from '../kernel/language.js';
import { t } from '../kernel/translate.js';
import { loadMedia } from '../query/media.js';
import type { Store } from '../query/store.js';
import { termsById } from '../query/terms.js';
import type { Actor } from '../users/roles.js';
import { usersById } from '../users/users.js';
import { cleanFields } from './clean-html.js';

/** Patches add up, and all of it is read with each load. */
const MAX_STORED = 20_000_000;

/** An id that has to exist, and the place to blame if it does not. */
export interface Wanted {
  readonly path: string;
  readonly target: Target;
  readonly id: number;
}

/** Which required fields must have a value: all, those that the patch sets or reveals, or none. */
type Requirement = 'all' | 'touched' | 'none';

interface Patch {
  readonly fields?: unknown;
  readonly meta?: Values | undefined;
}

interface Checking {
  readonly issues: Issue[];
  readonly require: Requirement;
  readonly actor: Actor | undefined;
  /** A field that does not belong on this post is not required of it. */
  readonly belongs?: ((field: Field) => boolean) | undefined;
}

/** The JSON to store once a patch is applied. Faults go to `issues`. */
export async function patchFields(
  store: Store,
  fields: Fields,
  json: string | undefined,
  patch: Patch,
  { issues, require, actor, belongs }: Checking,
): Promise<string> {
  const stored: Values | undefined = json === undefined ? undefined : JSON.parse(json);
  const next = new Map(
    Object.entries(acceptFields(fields, patch.fields ?? {}, stored, { path: 'fields', issues })),
  );
  for (const [key, value] of Object.entries(patch.meta ?? {})) {
    if (Object.hasOwn(fields, key))
      issues.push({ path: `meta.${key}`, message: t('It is a field. Set it in "fields".') });
    else if (value === null) next.delete(key);
    else if (value !== undefined) next.set(key, value);
  }

  const previous = stored && readFields(fields, stored);
  const patched = Object.fromEntries(next);
  const values = readFields(fields, patched);
  for (const [name, field] of Object.entries(fields)) {
    const isTouched =
      (patch.fields as Values | undefined)?.[name] !== undefined || !isShown(field, previous ?? {});
    const complete =
      (require === 'all' || (require === 'touched' && isTouched)) && belongs?.(field) !== false;
    checkValues(fields, values, previous, { path: 'fields', issues, complete }, [name]);
  }
  const known = new Set(referencesIn(fields, previous ?? {}).map(({ field, id }) => `${field} ${id}`));
  const added = referencesIn(fields, values).filter(({ field, id }) => !known.has(`${field} ${id}`));
  issues.push(
    ...(await missingReferences(
      store,
      added.map((one) => ({ ...one, path: `fields.${one.field}` })),
    )),
  );
  const result = JSON.stringify(await cleanFields(actor, fields, patched, stored));
  if (result.length > Math.max(MAX_STORED, json?.length ?? 0)) {
    const message = t('Together the fields may have at most {most} characters.', { most: MAX_STORED });
    issues.push({ path: 'fields', message });
  }
  return result;
}

export async function missingReferences(store: Store, wanted: readonly Wanted[]): Promise<Issue[]> {
  const { db } = store;
  const idsOf = (...kinds: Target['kind'][]): number[] =>
    wanted.filter(({ target }) => kinds.includes(target.kind)).map(({ id }) => id);
  const users = byId(await usersById(store, idsOf('user')));
  const terms = byId(await termsById(store, idsOf('term')));
  const postIds = idsOf('post', 'media');
  const posts = byId(
    postIds.length === 0
      ? []
      : await db.kysely.selectFrom('posts').select(['id', 'type']).where(db.isIn('id', postIds)).execute(),
  );
  const media = await loadMedia(
    db,
    wanted.flatMap(({ target, id }) => (target.accept ? id : [])),
  );
  return wanted.flatMap(({ path, target, id }) => {
    if (target.kind === 'user')
      return users.has(id) ? [] : { path, message: t('There is no user {id}.', { id }) };
    if (target.kind === 'term')
      return terms.get(id)?.taxonomy === target.taxonomy
        ? []
        : {
            path,
            message: t('There is no term {id} in "{taxonomy}".', { id, taxonomy: String(target.taxonomy) }),
          };
    const type = posts.get(id)?.type;
    if (!type) return { path, message: t('There is no post {id}.', { id }) };
    const file = media.get(id);
    if (file && !fitsKinds(file, target.accept))
      return {
        path,
        message: t('This file is not of a kind that it takes: {accept}.', {
          accept: target.accept?.join(', ') ?? '',
        }),
      };
    if (!target.types || target.types.includes(type)) return [];
    return {
      path,
      message: t('Post {id} is of the type "{type}", not {types}.', {
        id,
        type,
        types: listOf(
          target.types.map((one) => `"${one}"`),
          'disjunction',
        ),
      }),
    };
  });
}
