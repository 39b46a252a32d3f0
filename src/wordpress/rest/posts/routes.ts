import { z } from 'zod';
import type { ResolvedType, Schema } from '../../../schema/schema.js';
import { contextArgs, text } from '../args.js';
import { typeBase } from '../bases.js';
import { type Endpoint, endpoint, pathId, type Route } from '../call.js';
import { allow, RestError } from '../errors.js';
import { resourceRoutes } from '../resource.js';
import { one } from '../shape.js';
import { isPasswordOf, knowsType, may, mayRead, requirePost } from './access.js';
import { listPosts } from './list.js';
import { type Parts, partsOf } from './parts.js';
import { revisionRoutes } from './revisions.js';
import { postShape, showPosts } from './show.js';
import { uploadMedia } from './upload.js';
import { createPost, removePost, updatePost } from './write.js';

const readPost = (parts: Parts): Endpoint =>
  endpoint({
    methods: ['GET'],
    summary: parts.type.labels.view,
    args: z.object({ ...contextArgs, password: text.optional().describe('Opens a protected post.') }),
    async permit(call) {
      const { site, actor, context } = call;
      const row = await requirePost(site, parts.type, pathId(call));
      allow(actor, context !== 'edit' || may(call, 'edit', row), 'rest_forbidden_context', 'edit this post');
      allow(actor, await mayRead(call, row), 'rest_forbidden', 'read this post');
      return row;
    },
    async run(call, { password }, row) {
      if (password && !(await isPasswordOf(call, [row], password)))
        throw new RestError(403, 'rest_post_incorrect_password', 'That is not the password of this post.');
      return one(await showPosts(call, parts, [row], { hasPassword: !!password }));
    },
  });

export function postRoutes(schema: Schema, type: ResolvedType): Route[] {
  const parts = partsOf(type, schema);
  const base = typeBase(schema, type.name);
  return [
    ...resourceRoutes(
      base,
      { item: postShape(parts, schema), isShownTo: (actor) => knowsType(actor, type) },
      {
        all: [listPosts(parts), parts.isMedia ? uploadMedia(parts) : createPost(parts)],
        one: [readPost(parts), updatePost(parts), removePost(parts)],
      },
    ),
    ...(parts.has('revisions') ? revisionRoutes(parts, base) : []),
  ];
}
