import type { PostRow } from '../db/tables.js';
import { ForbiddenError } from '../kernel/errors.js';
import { speaking, t } from '../kernel/translate.js';
import type { PostType } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';
import { idOf, type PostInput } from './input.js';

type Subject = Pick<PostRow, 'author_id' | 'status' | 'previous_status'>;

export function requireCapabilities(actor: Actor | undefined, step: string, needed: readonly string[]): void {
  const missing = actor && needed.find((capability) => !actor.can(capability));
  if (!missing) return;
  // Someone at a screen knows what they have just tried, and a program's author has to be told.
  throw new ForbiddenError(
    speaking.get()
      ? t('This needs the capability "{name}".', { name: missing })
      : `To ${step} needs the capability "${missing}".`,
  );
}

const CAPABILITIES = {
  edit: { others: 'editOthers', published: 'editPublished', private: 'editPrivate' },
  delete: { others: 'deleteOthers', published: 'deletePublished', private: 'deletePrivate' },
} as const;

export function neededTo(verb: 'edit' | 'delete', type: PostType, post: Subject, actor: Actor): string[] {
  const { capabilities } = type;
  const isOwn = actor.id !== null && post.author_id === actor.id;
  const status = post.previous_status ?? post.status;
  const names = CAPABILITIES[verb];
  const needed = [capabilities[isOwn ? verb : names.others]];
  if (status === 'publish' || status === 'future') needed.push(capabilities[names.published]);
  if (status === 'private' && !isOwn) needed.push(capabilities[names.private]);
  return needed;
}

export function neededToSave(
  type: PostType,
  before: PostRow | undefined,
  input: PostInput,
  actor: Actor,
): string[] {
  const { capabilities } = type;
  const status = input.status === before?.status ? undefined : input.status;
  const author = input.author === undefined ? actor.id : idOf(input.author);
  const changesAuthor = author !== actor.id && author !== before?.author_id;
  const changesSticky = input.sticky !== undefined && Number(input.sticky) !== (before?.sticky ?? 0);
  const publishes = status === 'publish' || status === 'future' || status === 'private';
  const movesTrash = before && status && (status === 'trash' || before.status === 'trash');
  return [
    ...(before ? neededTo('edit', type, before, actor) : [capabilities.create]),
    ...(movesTrash ? neededTo('delete', type, before, actor) : []),
    ...(publishes || changesSticky ? [capabilities.publish] : []),
    ...(changesAuthor || changesSticky ? [capabilities.editOthers] : []),
  ];
}
