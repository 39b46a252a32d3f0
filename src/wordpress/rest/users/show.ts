import { type Sql, sql } from '../../../db/sql.js';
import type { UserRow } from '../../../db/tables.js';
import type { Fields } from '../../../fields/field.js';
import { distinct } from '../../../kernel/collections.js';
import { or, TRUE } from '../../../query/logic.js';
import type { Actor } from '../../../users/roles.js';
import { toUser, type User } from '../../../users/users.js';
import { encodeSlug } from '../../wxr/records.js';
import { v2Link } from '../bases.js';
import type { Call, Json, RestSite } from '../call.js';
import { type Fielded, fieldsWhere, metaKeys } from '../meta.js';
import { knowsType } from '../posts/access.js';
import { INTEGER, key, link, listOf, OBJECT, Shape, TEXT, URI } from '../shape.js';
import { nameToHtml } from '../text.js';

interface UserItem extends Fielded {
  readonly user: User;
}

/** Whether the user `u` has published a post that the caller can see, of any type or of one of these. */
export function hasPublished({ site, actor }: Call, names?: readonly string[]): Sql {
  const types = site.schema.typesWhere(
    (type) =>
      knowsType(actor, type) &&
      !type.followsParent &&
      type.supports.includes('author') &&
      (names?.includes(type.name) ?? true),
  );
  return or(
    types.map(
      ({ lookup }) =>
        sql`exists (select 1 from ${sql.id(lookup.table)} where author_id = u.id and status = 'publish')`,
    ),
  );
}

/** Those of these users that the caller may see: authors, themselves, or all with `list_users`. */
export function visibleUsers(call: Call, ids: readonly number[]): Promise<UserRow[]> {
  const { site, actor } = call;
  const test = actor.can('list_users') ? TRUE : or([sql`u.id = ${actor.id ?? 0}`, hasPublished(call)]);
  return site.db.all(sql<UserRow>`select u.* from users u where ${site.db.isIn('u.id', ids)} and ${test}`);
}

/** A user's own profile leaves out the fields that code keeps about them. */
export const profileFields = (fields: Fields, actor: Actor): Fields =>
  actor.can('edit_users')
    ? fields
    : fieldsWhere(fields, ({ options }) => options.public === true || (actor.id !== null && !options.hidden));

export const localeOf = ({ settings }: RestSite): string =>
  settings.language === 'en' ? 'en_US' : settings.language.replaceAll('-', '_');

// An administrator has every capability, so there is no list of theirs but of those that anything asks for.
const ADMINISTERING = [
  'manage_options',
  'edit_theme_options',
  ...['list', 'create', 'edit', 'promote', 'delete'].map((verb) => `${verb}_users`),
];

const knownCapabilities = ({ roles, schema }: RestSite): string[] =>
  distinct([
    ...roles.capabilities(),
    ...[...schema.types.values()].flatMap(({ capabilities }) => Object.values(capabilities)),
    ...[...schema.taxonomies.values()].map(({ capability }) => capability),
    ...ADMINISTERING,
  ]);

export function userShape(fields: Fields): Shape<UserItem> {
  return new Shape<UserItem>(
    'user',
    {
      id: key('embed', INTEGER, ({ user }) => user.id),
      username: key('edit', TEXT, ({ user }) => user.login),
      name: key('embed', TEXT, ({ user }) => nameToHtml(user.name)),
      first_name: key('edit', TEXT, ({ user }) => nameToHtml(user.firstName)),
      last_name: key('edit', TEXT, ({ user }) => nameToHtml(user.lastName)),
      email: key('edit', TEXT, ({ user }) => user.email),
      url: key('embed', TEXT, () => ''),
      description: key('embed', TEXT, ({ user }) => nameToHtml(user.bio)),
      link: key('embed', URI, ({ user }, { site: { addresses } }) =>
        addresses.url(addresses.link(addresses.author(user.slug))),
      ),
      locale: key('edit', TEXT, (_item, { site }) => localeOf(site)),
      nickname: key('edit', TEXT, ({ user }) => nameToHtml(user.name)),
      slug: key('embed', TEXT, ({ user }) => encodeSlug(user.slug)),
      roles: key('edit', listOf(TEXT), ({ user }) => [user.role]),
      capabilities: key('edit', OBJECT, ({ user }, { site }) =>
        Object.fromEntries(
          [...knownCapabilities(site).filter(user.can), user.role].map((name) => [name, true]),
        ),
      ),
      extra_capabilities: key('edit', OBJECT, ({ user }) => ({ [user.role]: true })),
      ...metaKeys(fields, (actor) => profileFields(fields, actor)),
    },
    ({ user }, { site }) => ({
      self: [link(v2Link(site, `users/${user.id}`))],
      collection: [link(v2Link(site, 'users'))],
    }),
  );
}

export const mayEditUser = (actor: Actor, id: number): boolean => actor.id === id || actor.can('edit_users');

export function showUsers(call: Call, shape: Shape<UserItem>, rows: readonly UserRow[]): Promise<Json[]> {
  const items = rows.map((row) => {
    const user = toUser(call.site, row);
    return { user, values: user.fields, mayEdit: mayEditUser(call.actor, row.id) };
  });
  return shape.present(call, items);
}

export type UserShape = Shape<UserItem>;
