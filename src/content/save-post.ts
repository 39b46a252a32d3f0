import type { Database } from '../db/database.js';
import { takeIds } from '../db/sequences.js';
import type { PostRow } from '../db/tables.js';
import { readFields } from '../fields/field-set.js';
import { issuesOf } from '../kernel/check.js';
import { ConflictError, type Issue, NotFoundError, ValidationError } from '../kernel/errors.js';
import { t } from '../kernel/translate.js';
import { withAncestors } from '../query/links.js';
import { loadPosts } from '../query/load.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import { type Named, nameOf } from '../schema/names.js';
import type { PostType } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';
import { cleanHtml } from './clean-html.js';
import { missingReferences, patchFields, type Wanted } from './field-patch.js';
import { fieldsShownOn, withAssignedTerms } from './field-terms.js';
import { allPostHooks, postHooks, type SaveContext } from './hooks.js';
import { type PostInput, postInputShape, type SaveOptions } from './input.js';
import { neededTo, neededToSave, requireCapabilities } from './permissions.js';
import { blankRow, patchRow } from './post-row.js';
import { patchTerms } from './post-terms.js';
import { keepingAddresses } from './redirects.js';
import { recordRevision } from './revisions.js';
import { hidesArchive, makeSlugsUnique } from './slugs.js';
import { readStored, replacePosts, type StoredPost, updatePost } from './write.js';

export async function requireStored(db: Database, type: PostType, id: number): Promise<StoredPost> {
  const [stored] = Number.isSafeInteger(id) ? await readStored(db, [id]) : [];
  if (stored?.row.type !== type.name)
    throw new NotFoundError(t('There is no post {id} of the type "{name}".', { id, name: type.name }));
  return stored;
}

export async function loadPost(store: Store, id: number): Promise<Post> {
  return (await loadPosts(store, [id]))[0] as Post;
}

/** `storedFields` is JSON, such as a revision's, which the patch is applied to in place of the post's own. */
type Options = SaveOptions & { readonly storedFields?: string };

/** The one way to create or change a post: capabilities, hooks, validation and storage, all or nothing. */
export function savePost(store: Store, named: Named, given: PostInput, options?: Options): Promise<Post> {
  return store.write(async () => {
    const { id, post } = await save(store, named, given, options);
    return post ?? loadPost(store, id);
  });
}

/** The same save, for a caller that has no use for the post. */
export async function storePost(
  store: Store,
  named: Named,
  given: PostInput,
  options?: Options,
): Promise<void> {
  await store.write(() => save(store, named, given, options));
}

/** Whether a save of this type runs anyone's handler. */
export const isSaveHeard = ({ hooks }: Store, type: string): boolean =>
  [allPostHooks, postHooks(type)].some(({ saving, saved, published }) =>
    [saving, saved, published].some((hook) => hooks.has(hook)),
  );

async function save(
  store: Store,
  named: Named,
  given: PostInput,
  { as: actor, ifVersion, storedFields }: Options = {},
): Promise<{ id: number; post?: Post }> {
  const type = store.schema.type(named);
  const refuse = (issues: readonly Issue[]): void => {
    const subject = given?.id ? `${type.labels.singular} ${given.id}` : `The new ${nameOf(type)}`;
    if (issues.length > 0) throw new ValidationError(subject, issues);
  };
  refuse(issuesOf(postInputShape, given));
  const before = given.id === undefined ? undefined : await requireStored(store.db, type, given.id);
  if (actor)
    requireCapabilities(actor, `save this ${type.name}`, neededToSave(type, before?.row, given, actor));

  if (before && ifVersion !== undefined && ifVersion !== before.row.version) {
    throw new ConflictError(
      t('{item} {id} was saved by someone else in the meantime.', {
        item: type.labels.singular,
        id: before.row.id,
      }),
    );
  }

  const allHooks = [allPostHooks, postHooks(type.name)];
  const isHeard = isSaveHeard(store, type.name);
  const context: SaveContext = {
    type: type.name,
    previous: before && isHeard ? await loadPost(store, before.row.id) : null,
    actor,
  };
  let input = given;
  for (const { saving } of allHooks) input = await store.hooks.apply(saving, input, context);
  if (input !== given) refuse(issuesOf(postInputShape, input));

  // A handler may have changed the post while it ran.
  const stored = before && isHeard ? await requireStored(store.db, type, before.row.id) : before;
  const issues: Issue[] = [];
  const after = await applyPatch(store, type, stored, input, { issues, actor }, storedFields);
  refuse(issues);
  const { id } = after.row;
  await (stored ? replaceKeepingAddresses(store, stored, after) : replacePosts(store, [], [after]));

  if (type.supports.includes('revisions')) await recordRevision(store.db, stored, after, actor?.id ?? null);

  if (!isHeard) return { id };
  const post = await loadPost(store, id);
  const isNowPublic = post.status === 'publish' && stored?.row.status !== 'publish';
  for (const { saved } of allHooks) await store.hooks.run(saved, post, context);
  for (const { published } of isNowPublic ? allHooks : []) await store.hooks.run(published, post, context);
  return { id, post };
}

function replaceKeepingAddresses(store: Store, before: StoredPost, after: StoredPost): Promise<void> {
  const differs = (...columns: (keyof PostRow)[]): boolean =>
    columns.some((column) => before.row[column] !== after.row[column]);
  const replace = (): Promise<void> => updatePost(store, before, after);
  const descendants = differs('slug', 'parent_id');
  const mayMove =
    descendants || differs('status', 'date', 'author_id') || String(before.termIds) !== String(after.termIds);
  return mayMove ? keepingAddresses(store, { id: after.row.id, descendants }, replace) : replace();
}

const mustBeComplete = (status: string | undefined): boolean =>
  status !== undefined && status !== 'draft' && status !== 'trash';

async function applyPatch(
  store: Store,
  type: PostType,
  before: StoredPost | undefined,
  input: PostInput,
  report: Parameters<typeof patchTerms>[4],
  storedFields = before?.row.fields,
): Promise<StoredPost> {
  const { db, settings } = store;
  const { issues, actor } = report;
  const old = before?.row ?? blankRow(type, await takeIds(db, 'posts'), actor?.id ?? null);
  const row = patchRow(old, input, store.clock(), settings.timeZone);

  const termIssues: Issue[] = [];
  const termIds = await patchTerms(store, type, before?.termIds ?? [], input.terms, {
    ...report,
    issues: termIssues,
  });
  const belongs = await fieldsShownOn(store, type, row, termIds);

  // A post that is already live is not held up by a required field that its patch does not touch.
  const goesLive = !mustBeComplete(before && (old.previous_status ?? old.status));
  const require = !mustBeComplete(row.status) ? 'none' : goesLive ? 'all' : 'touched';
  row.fields = await patchFields(store, type.fields, storedFields, input, {
    issues,
    require,
    actor,
    belongs,
  });
  if (type.titleFrom) {
    const title = type.titleFrom(readFields(type.fields, JSON.parse(row.fields)));
    const { slug } = patchRow(old, { ...input, title }, store.clock(), settings.timeZone);
    Object.assign(row, { title, slug });
  }
  for (const part of ['content', 'excerpt'] as const)
    row[part] = await cleanHtml(actor, row[part], old[part]);
  issues.push(...(await checkLinks(store, type, old, row)));
  if (actor && type.followsParent && row.parent_id && row.parent_id !== old.parent_id)
    issues.push(...(await checkAttaching(store, row.parent_id, actor)));
  if (row.slug !== old.slug || row.status !== old.status || row.parent_id !== old.parent_id) {
    await makeSlugsUnique(store, [row], (post) => post.slug !== old.slug && hidesArchive(store, post));
  }
  issues.push(...termIssues);
  return { row, termIds: withAssignedTerms(type, termIds, [old.fields, row.fields]) };
}

/** What follows its parent also shows in it, as an image does in a gallery. */
async function checkAttaching({ db, schema }: Store, parentId: number, actor: Actor): Promise<Issue[]> {
  const [parent] = await readStored(db, [parentId]);
  const type = parent && schema.types.get(parent.row.type);
  const isAllowed = !type || neededTo('edit', type, parent.row, actor).every((one) => actor.can(one));
  return isAllowed ? [] : [{ path: 'parent', message: t('Choose something that you may edit.') }];
}

async function checkLinks(
  store: Store,
  { parents, name }: PostType,
  old: PostRow,
  row: PostRow,
): Promise<Issue[]> {
  const targets = {
    author: { kind: 'user' },
    image: { kind: 'media', types: ['attachment'], accept: ['image/*'] },
    parent: { kind: 'post', ...(parents !== 'any' && { types: parents }) },
  } as const;
  const wanted = (['author', 'image', 'parent'] as const).flatMap((path): Wanted[] => {
    const id = row[`${path}_id`];
    return id === null || id === old[`${path}_id`] ? [] : [{ path, id, target: targets[path] }];
  });
  const parent = wanted.find(({ path }) => path === 'parent');
  if (parent && parents.length === 0) {
    return [
      {
        path: 'parent',
        message: t('The type "{name}" has no parents. Declare "hierarchical" or "parent".', { name }),
      },
    ];
  }
  const issues = await missingReferences(store, wanted);
  if (parent && (await withAncestors(store.db, [parent.id])).has(row.id)) {
    issues.push({ path: 'parent', message: t('A post cannot be under itself.') });
  }
  return issues;
}
