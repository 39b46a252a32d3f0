import { z } from 'zod';
import { deleteUser } from '../../../content/save-user.js';
import type { UserRow } from '../../../db/tables.js';
import type { Fields } from '../../../fields/field.js';
import { type Actor, visitor } from '../../../users/roles.js';
import { userRow } from '../../../users/users.js';
import { contextArgs, forceArgs, idOrNone } from '../args.js';
import { v2Link, WP_V2 } from '../bases.js';
import { type Call, EDITING, type Endpoint, endpoint, pathId, type Route } from '../call.js';
import { allow, blaming, needsForce, RestError } from '../errors.js';
import { resourceRoutes } from '../resource.js';
import { created, deleted, editing, one } from '../shape.js';
import { listUsers } from './list.js';
import { changesRole, saveSent, userArgs } from './save.js';
import { mayEditUser, profileFields, showUsers, type UserShape, visibleUsers } from './show.js';

/** The user in the path, or at `/users/me` the caller. */
async function requireUser(call: Call): Promise<UserRow> {
  const id = 'id' in call.path ? pathId(call) : call.actor.id;
  if (id === null) throw new RestError(401, 'rest_not_logged_in', 'You are not signed in.');
  const row = await userRow(call.site.db, { id });
  if (!row) throw new RestError(404, 'rest_user_invalid_id', 'There is no such user.');
  return row;
}

function argsOf(fields: Fields, isNew: boolean): (actor: Actor) => ReturnType<typeof userArgs> {
  const whole = userArgs(fields, isNew);
  const own = userArgs(profileFields(fields, { ...visitor, id: 0 }), isNew);
  const open = userArgs(profileFields(fields, visitor), isNew);
  return (actor) => (actor.can('edit_users') ? whole : actor.id === null ? open : own);
}

const readUser = (shape: UserShape): Endpoint =>
  endpoint({
    methods: ['GET'],
    summary: 'Read a user',
    args: z.object(contextArgs),
    async permit(call) {
      const { actor, context } = call;
      const row = await requireUser(call);
      if (actor.id === row.id || actor.can('list_users')) return row;
      allow(actor, context !== 'edit', 'rest_forbidden_context', 'see all that is known of this user');
      allow(actor, (await visibleUsers(call, [row.id])).length > 0, 'rest_user_cannot_view', 'see this user');
      return row;
    },
    run: async (call, _params, row) => one(await showUsers(call, shape, [row])),
  });

const createUser = (shape: UserShape, fields: Fields): Endpoint =>
  endpoint({
    methods: ['POST'],
    summary: 'Add a user',
    returns: 'created',
    args: argsOf(fields, true),
    permit: ({ actor }) => allow(actor, actor.can('create_users'), 'rest_cannot_create_user', 'add users'),
    async run(call, params) {
      const row = await saveSent(call, params);
      return created(await showUsers(editing(call), shape, [row]), v2Link(call.site, `users/${row.id}`));
    },
  });

const updateUser = (shape: UserShape, fields: Fields): Endpoint =>
  endpoint({
    methods: EDITING,
    summary: 'Edit a user',
    args: argsOf(fields, false),
    async permit(call, params) {
      const { actor } = call;
      const row = await requireUser(call);
      // Someone who may not edit the user must not learn their role from which refusal they get.
      const mayEdit = mayEditUser(actor, row.id);
      const setsRole = mayEdit ? changesRole(params, row) : params.roles !== undefined;
      allow(actor, !setsRole || actor.can('promote_users'), 'rest_cannot_edit_roles', 'change roles');
      allow(actor, mayEdit, 'rest_cannot_edit', 'edit this user');
      return row;
    },
    run: async (call, params, row) =>
      one(await showUsers(editing(call), shape, [await saveSent(call, params, row)])),
  });

const removeUser = (shape: UserShape): Endpoint =>
  endpoint({
    methods: ['DELETE'],
    summary: 'Delete a user',
    returns: 'deleted',
    args: z.object({
      ...forceArgs,
      reassign: z
        .preprocess((value) => (value === false || value === 'false' || value === '' ? 0 : value), idOrNone)
        .describe('The user who gets their posts. With false, the posts stay without an author.'),
    }),
    async permit(call) {
      const row = await requireUser(call);
      allow(call.actor, call.actor.can('delete_users'), 'rest_user_cannot_delete', 'delete users');
      return row;
    },
    run(call, { force, reassign }, row) {
      if (!force) throw needsForce('Users');
      return deleted(
        editing(call),
        (view) => showUsers(view, shape, [row]),
        () =>
          deleteUser(call.site, row.id, { as: call.actor, heir: reassign || undefined }).catch(
            blaming({ heir: ['reassign', 'rest_user_invalid_reassign'] }),
          ),
      );
    },
  });

export function userRoutes(shape: UserShape, fields: Fields): Route[] {
  const single = [readUser(shape), updateUser(shape, fields), removeUser(shape)];
  return [
    ...resourceRoutes(
      'users',
      { item: shape },
      { all: [listUsers(shape), createUser(shape, fields)], one: single },
    ),
    { namespace: WP_V2, path: '/users/me', item: shape, endpoints: single },
  ];
}
