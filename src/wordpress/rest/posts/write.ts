import { z } from 'zod';
import { deletePost } from '../../../content/delete-post.js';
import { savePost, storePost } from '../../../content/save-post.js';
import type { Actor } from '../../../users/roles.js';
import { forceArgs } from '../args.js';
import { typeBase, v2Link } from '../bases.js';
import { type Call, EDITING, type Endpoint, endpoint, type Json, pathId, type Reply } from '../call.js';
import { allow, blaming, needsForce, RestError } from '../errors.js';
import { fieldsBlame } from '../meta.js';
import { created, deleted, editing, one } from '../shape.js';
import { edits, may, type PostHead, postHeads, requirePost } from './access.js';
import { blameOf, type PostArgs, type PostParams, postArgs, toInput } from './input.js';
import { valuesOf } from './item.js';
import type { Parts } from './parts.js';
import { showPosts } from './show.js';

export function writeArgs(parts: Parts, isNew: boolean): (actor: Actor) => PostArgs {
  const [open, whole] = [
    postArgs(parts, { isNew, isEditor: false }),
    postArgs(parts, { isNew, isEditor: true }),
  ];
  return (actor) => (edits(actor, parts.type) ? whole : open);
}

// The save checks all of this again. These checks are for WordPress's codes, in WordPress's order.
function permitChanges({ actor }: Call, { type }: Parts, params: PostParams, row?: PostHead): void {
  const { editOthers, publish } = type.capabilities;
  const changesAuthor = !!params.author && params.author !== actor.id && params.author !== row?.author_id;
  allow(
    actor,
    !changesAuthor || actor.can(editOthers),
    'rest_cannot_edit_others',
    'give a post to someone else',
  );
  const changesSticky = params.sticky !== undefined && Number(params.sticky) !== (row?.sticky ?? 0);
  const maySticky = actor.can(editOthers) && actor.can(publish);
  allow(actor, !changesSticky || maySticky, 'rest_cannot_assign_sticky', 'make a post sticky, or undo that');
}

function permitStatus({ actor }: Call, { type }: Parts, { status = '' }: PostParams, row?: PostHead): void {
  const publishes = ['publish', 'future', 'private'].includes(status) && status !== row?.status;
  allow(
    actor,
    !publishes || actor.can(type.capabilities.publish),
    'rest_cannot_publish',
    'publish these posts',
  );
}

export function permitCreating(call: Call, parts: Parts, params: PostParams): void {
  if (params.id) throw new RestError(400, 'rest_post_exists', 'A new post cannot have an "id".');
  permitChanges(call, parts, params);
  allow(
    call.actor,
    call.actor.can(parts.type.capabilities.create),
    'rest_cannot_create',
    'create these posts',
  );
  permitStatus(call, parts, params);
}

const showSaved = async (call: Call, parts: Parts, id: number): Promise<Json[]> =>
  showPosts(editing(call), parts, await postHeads(call.site, [id]));

export async function createdPost(call: Call, parts: Parts, id: number): Promise<Reply> {
  const { site } = call;
  return created(
    await showSaved(call, parts, id),
    v2Link(site, `${typeBase(site.schema, parts.type.name)}/${id}`),
  );
}

export const createPost = (parts: Parts): Endpoint =>
  endpoint({
    methods: ['POST'],
    summary: parts.type.labels.add,
    returns: 'created',
    args: writeArgs(parts, true),
    permit: (call, params) => permitCreating(call, parts, params),
    async run(call, params) {
      const input = await toInput(call.site, parts, params);
      if (parts.has('title') && !(input.title || input.content || input.excerpt || input.fields))
        throw new RestError(400, 'empty_content', 'Give it a title, content, an excerpt or a field.');
      const { id } = await savePost(call.site, parts.type, input, { as: call.actor }).catch(
        blaming({ ...blameOf(parts), ...fieldsBlame(params) }),
      );
      return createdPost(call, parts, id);
    },
  });

export const updatePost = (parts: Parts): Endpoint =>
  endpoint({
    methods: EDITING,
    summary: parts.type.labels.edit,
    args: writeArgs(parts, false),
    async permit(call, params) {
      const row = await requirePost(call.site, parts.type, pathId(call));
      allow(call.actor, may(call, 'edit', row), 'rest_cannot_edit', 'edit this post');
      permitChanges(call, parts, params, row);
      permitStatus(call, parts, params, row);
      return row.id;
    },
    async run(call, params, id) {
      const { site, actor } = call;
      // The patch leaves out what equals the stored post, so no other save may come between.
      await site.write(async () => {
        const row = await requirePost(site, parts.type, id);
        const values = (params.meta ?? params.acf) && (await valuesOf(site, parts.type, [id])).get(id);
        const input = await toInput(site, parts, params, row, values);
        await storePost(site, parts.type, input, { as: actor }).catch(
          blaming({ ...blameOf(parts), ...fieldsBlame(params) }),
        );
      });
      return one(await showSaved(call, parts, id));
    },
  });

export const removePost = (parts: Parts): Endpoint =>
  endpoint({
    methods: ['DELETE'],
    summary: `Trash or delete one of the ${parts.type.labels.plural}`,
    returns: 'deleted',
    args: z.object(forceArgs),
    async permit(call) {
      const row = await requirePost(call.site, parts.type, pathId(call));
      allow(call.actor, may(call, 'delete', row), 'rest_cannot_delete', 'delete this post');
      return row;
    },
    async run(call, { force }, row) {
      const { site, actor } = call;
      if (force) {
        return deleted(
          { ...call, context: may(call, 'edit', row) ? 'edit' : 'view' },
          (view) => showPosts(view, parts, [row]),
          () => deletePost(site, parts.type, row.id, { as: actor }),
        );
      }
      if (parts.isMedia) throw needsForce('Attachments');
      if (row.status === 'trash')
        throw new RestError(410, 'rest_already_trashed', 'It is in the trash already.');
      await storePost(site, parts.type, { id: row.id, status: 'trash' }, { as: actor });
      return one(await showSaved(call, parts, row.id));
    },
  });
