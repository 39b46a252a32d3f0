import { isDeepStrictEqual } from 'node:util';
import type { PostInput } from '../../content/input.js';
import { savePost } from '../../content/save-post.js';
import type { StoredPost } from '../../content/write.js';
import type { PostRow } from '../../db/tables.js';
import type { Values } from '../../fields/field.js';
import { own } from '../../kernel/check.js';
import { distinct } from '../../kernel/collections.js';
import { ConflictError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { termsById } from '../../query/terms.js';
import type { ResolvedType } from '../../schema/schema.js';
import type { User } from '../../users/users.js';
import type { Admin } from '../visit.js';

type Pairs = Record<string, [before: unknown, after: unknown]>;

/** What a step changed on one post, and no more, so that taking it back leaves later work alone. */
export interface Difference {
  readonly core: Pairs;
  readonly fields: Pairs;
  readonly added: readonly number[];
  readonly removed: readonly number[];
}

const coreOf = (row: PostRow): Values => ({
  title: row.title,
  excerpt: row.excerpt,
  slug: row.slug,
  status: row.status,
  'status before the trash': row.previous_status,
  date: row.date_fixed ? row.date : null,
  author: row.author_id,
  parent: row.parent_id,
  image: row.image_id,
  order: row.menu_order,
  sticky: row.sticky === 1,
  commentsOpen: row.comments_open === 1,
});

function pairsOf(before: Values, after: Values): Pairs {
  const pairs = distinct([...Object.keys(before), ...Object.keys(after)]).map(
    (key): [string, Pairs[string]] => [key, [own(before, key) ?? null, own(after, key) ?? null]],
  );
  return Object.fromEntries(pairs.filter(([, [a, b]]) => !isDeepStrictEqual(a, b)));
}

export function differenceOf(before: StoredPost, after: StoredPost): Difference {
  return {
    core: pairsOf(coreOf(before.row), coreOf(after.row)),
    fields: pairsOf(JSON.parse(before.row.fields), JSON.parse(after.row.fields)),
    added: after.termIds.filter((id) => !before.termIds.includes(id)),
    removed: before.termIds.filter((id) => !after.termIds.includes(id)),
  };
}

export async function takeBack(
  admin: Admin,
  user: User,
  type: ResolvedType,
  { row }: StoredPost,
  difference: Difference,
): Promise<void> {
  const stored: Values = JSON.parse(row.fields);
  const earlier = (pairs: Pairs, now: Values): Values =>
    Object.fromEntries(
      Object.entries(pairs).map(([key, [before, after]]) => {
        if (!isDeepStrictEqual(own(now, key) ?? null, after))
          throw new ConflictError(t('Its "{key}" has been changed again since.', { key }));
        return [key, before];
      }),
    );
  const fields = Object.entries({ ...stored, ...earlier(difference.fields, stored) }).filter(
    ([, value]) => value !== null,
  );
  const [add, remove] = [
    await termsById(admin, difference.removed),
    await termsById(admin, difference.added),
  ];
  const terms = distinct([...add, ...remove].map(({ taxonomy }) => taxonomy)).map((name) => {
    const isOwn = ({ taxonomy }: { taxonomy: string }): boolean => taxonomy === name;
    return [name, { add: add.filter(isOwn), remove: remove.filter(isOwn) }];
  });
  const { 'status before the trash': _follows, ...core } = earlier(difference.core, coreOf(row));
  const patch = { ...core, id: row.id, terms: Object.fromEntries(terms) };
  await savePost(admin, type, patch as PostInput, {
    as: user,
    storedFields: JSON.stringify(Object.fromEntries(fields)),
  });
}
