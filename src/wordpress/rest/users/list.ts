import { z } from 'zod';
import { type Sql, sql } from '../../../db/sql.js';
import type { UserRow } from '../../../db/tables.js';
import { fold } from '../../../kernel/text.js';
import { and, or, TRUE } from '../../../query/logic.js';
import { flag, ifAny, list, text } from '../args.js';
import { type Call, type Endpoint, endpoint } from '../call.js';
import { allow } from '../errors.js';
import { among, direction, inOrderOf, listArgs, pageOfRows } from '../paging.js';
import { edits } from '../posts/access.js';
import { decodeSlug } from '../text.js';
import { hasPublished, showUsers, type UserShape } from './show.js';

const args = z.object({
  ...listArgs,
  order: direction.default('asc'),
  orderby: z
    .enum(['id', 'include', 'name', 'registered_date', 'slug', 'include_slugs', 'email', 'url'])
    .default('name'),
  slug: list(text).optional(),
  roles: list(text).optional(),
  capabilities: list(text).optional().describe('Only users who have one of these.'),
  who: z.enum(['authors']).optional().describe('Only users who may write posts.'),
  has_published_posts: z
    .union([flag, list(text)])
    .optional()
    .describe('True, or the names of types.'),
});

type Params = z.output<typeof args>;

export const listUsers = (shape: UserShape): Endpoint =>
  endpoint({
    methods: ['GET'],
    summary: 'List users',
    returns: 'list',
    args,
    permit({ site, actor, context }, { roles, capabilities, orderby, who }) {
      if (actor.can('list_users')) return;
      allow(
        actor,
        !ifAny(roles) && !ifAny(capabilities),
        'rest_user_cannot_view',
        'find users by their rights',
      );
      allow(actor, context !== 'edit', 'rest_forbidden_context', 'list all that is known of users');
      allow(
        actor,
        orderby !== 'email' && orderby !== 'registered_date',
        'rest_forbidden_orderby',
        'use this order',
      );
      const writes = site.schema.typesWhere((type) => type.supports.includes('author') && edits(actor, type));
      allow(actor, !who || writes.length > 0, 'rest_forbidden_who', 'list all authors');
    },
    async run(call, params) {
      const { db } = call.site;
      const name = sql`u.name_key`;
      const order = {
        name,
        url: name,
        id: sql`u.id`,
        registered_date: sql`u.id`,
        slug: sql`u.slug`,
        email: sql`u.email_key`,
        include: inOrderOf(db, sql`u.id`, params.include, name),
        include_slugs: inOrderOf(db, sql`u.slug`, params.slug?.map(decodeSlug), name),
      }[params.orderby];
      const page = await pageOfRows<UserRow>(
        db,
        {
          columns: sql`u.*`,
          from: sql`from users u where ${testOf(call, params)}`,
          order: sql`${order} ${sql.raw(params.order)}, u.id`,
        },
        params,
      );
      return { list: page.list, body: await showUsers(call, shape, page.rows) };
    },
  });

function testOf(call: Call, params: Params): Sql {
  const { db, roles } = call.site;
  const seesAll = call.actor.can('list_users');
  const { has_published_posts: published, who } = params;
  const having = (capabilities: readonly string[] | undefined): Sql =>
    capabilities
      ? db.isIn(
          'u.role',
          roles.names().filter((role) => capabilities.some((one) => roles.can(role, one))),
        )
      : TRUE;
  const part = fold(params.search?.trim() ?? '');
  // A search by login or address would tell them.
  const searched = ['name_key', 'slug', ...(seesAll ? ['login_key', 'email_key'] : [])];
  return and([
    seesAll || who ? TRUE : hasPublished(call),
    published ? hasPublished(call, published === true ? undefined : ifAny(published)) : TRUE,
    among(db, sql`u.id`, params.include, params.exclude),
    among(db, sql`u.slug`, params.slug?.map(decodeSlug)),
    among(db, sql`u.role`, params.roles),
    having(ifAny(params.capabilities)),
    having(who && ['edit_posts']),
    part ? or(searched.map((column) => db.syntax.contains(sql.id('u', column), part))) : TRUE,
  ]);
}
