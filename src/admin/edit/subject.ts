import { neededTo } from '../../content/permissions.js';
import { requireStored } from '../../content/save-post.js';
import type { StoredPost } from '../../content/write.js';
import { NotFoundError } from '../../kernel/errors.js';
import { inEachLanguage } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import type { ResolvedType } from '../../schema/schema.js';
import type { User } from '../../users/users.js';
import { type Admin, idParam, type Visit } from '../visit.js';

export const STATUS_LABELS: Readonly<Record<string, string>> = inEachLanguage(() => ({
  publish: t('Published'),
  future: t('Scheduled'),
  draft: t('Draft'),
  pending: t('Pending review'),
  private: t('Private'),
  trash: t('Trash'),
}));

/** The type that an address names. */
export function typeOf({ admin, params }: Visit): ResolvedType {
  const type = admin.schema.types.get(params.type ?? '');
  if (!type) throw new NotFoundError(t('There is no type "{type}".', { type: params.type ?? '' }));
  return type;
}

/** Where a parent can only be of one other type, such as an album, it goes by that type's name. */
export function parentLabel(
  { schema }: Admin,
  { name, parents }: Pick<ResolvedType, 'name' | 'parents'>,
): string | undefined {
  const [only, another] = parents === 'any' ? [] : parents;
  return only && !another && only !== name ? schema.type(only).labels.singular : undefined;
}

/** The number of the form, if an address is that of a new post. */
export function newFormNumber({ params }: Visit): number | undefined {
  const match = /^new(?:-(\d{1,9}))?$/.exec(params.id ?? '');
  return match ? Number(match[1] ?? 0) : undefined;
}

/** The post that an address names, unless it is for a new one. */
export async function storedOf(visit: Visit): Promise<StoredPost | undefined> {
  return newFormNumber(visit) !== undefined
    ? undefined
    : requireStored(visit.admin.db, typeOf(visit), idParam(visit));
}

/** The capabilities for a step on the post that an address names. */
export const neededFor =
  (verb: 'edit' | 'delete') =>
  async (visit: Visit): Promise<string[]> => {
    const type = typeOf(visit);
    // Someone who edits none of the type is not told which ids exist.
    if (!visit.user.can(type.capabilities.edit)) return [type.capabilities.edit];
    const stored = await storedOf(visit);
    return stored ? neededTo(verb, type, stored.row, visit.user) : [type.capabilities.create];
  };

export function mayEdit(
  { schema }: Admin,
  user: User,
  post: Post,
  verb: 'edit' | 'delete' = 'edit',
): boolean {
  const subject = { author_id: post.author?.id ?? null, status: post.status, previous_status: null };
  return neededTo(verb, schema.type(post.type), subject, user).every(user.can);
}

export const titleOf = (post: Pick<Post, 'id' | 'title'>): string =>
  post.title || `${t('(no title)')} #${post.id}`;

/** Whoever edits any type can have an editor in front of them. */
export const neededForEditor = ({ admin, user }: Visit): string[] => [
  admin.schema.typesWhere((type) => user.can(type.capabilities.edit))[0]?.capabilities.edit ?? 'edit_posts',
];
