import { z } from 'zod';
import { saveUser } from '../../../content/save-user.js';
import type { UserRow } from '../../../db/tables.js';
import type { Fields } from '../../../fields/field.js';
import { isEmail } from '../../../fields/kinds/email.js';
import { withoutUndefined } from '../../../kernel/check.js';
import { decodePercent } from '../../../kernel/text.js';
import { toUser, userRow } from '../../../users/users.js';
import { list, text } from '../args.js';
import type { Call } from '../call.js';
import { allow, blaming, RestError } from '../errors.js';
import { fieldsBlame, fieldsPatch, metaArgs } from '../meta.js';
import { nameFromHtml } from '../text.js';
import { profileFields } from './show.js';

export function userArgs(fields: Fields, isNew: boolean) {
  const atFirst = (shape: z.ZodType<string>): z.ZodType<string | undefined> =>
    isNew ? shape : shape.optional();
  return z.object({
    username: atFirst(text.min(1).regex(/^[^:]*$/, 'A username has no colon')),
    email: atFirst(
      text.refine((email) => isEmail(email) || (email === '' && !isNew), 'Expected an email address'),
    ),
    password: atFirst(text),
    name: text.optional(),
    first_name: text.optional(),
    last_name: text.optional(),
    description: text.optional(),
    slug: text.optional(),
    roles: list(text).optional().describe('One role.'),
    ...metaArgs(fields),
  });
}

export type UserParams = z.output<ReturnType<typeof userArgs>>;

export const changesRole = ({ roles }: UserParams, row: UserRow): boolean =>
  roles?.some((role) => role !== row.role) ?? false;

function checkOwnAccount({ site, actor, bySession }: Call, params: UserParams, row: UserRow): void {
  const keepsRights = !changesRole(params, row) || site.roles.can(params.roles?.[0] ?? '', 'edit_users');
  allow(actor, keepsRights, 'rest_user_invalid_role', 'give yourself a role that cannot edit users');
  // The profile screen asks for the current password first, and a script on a page must not get round that.
  const isSensitive = params.password !== undefined || (params.email ?? row.email) !== row.email;
  allow(
    actor,
    !(bySession && isSensitive),
    'rest_cannot_edit',
    'change your password or address here. Use your profile',
  );
}

/** Adds a user, or changes `row`. */
export async function saveSent(call: Call, params: UserParams, row?: UserRow): Promise<UserRow> {
  const { site, actor } = call;
  const { username, email, password, roles = [] } = params;
  if (roles.length > 1) throw new RestError(400, 'rest_user_invalid_role', 'A user has one role.');
  if (row && (username ?? row.login) !== row.login)
    throw new RestError(400, 'rest_user_invalid_argument', 'A username cannot be changed.');
  if (row?.id === actor.id) checkOwnAccount(call, params, row);
  const input = withoutUndefined({
    login: row ? undefined : username,
    email,
    password,
    name: nameFromHtml(params.name, row?.name),
    firstName: nameFromHtml(params.first_name, row?.first_name),
    lastName: nameFromHtml(params.last_name, row?.last_name),
    bio: nameFromHtml(params.description, row?.bio),
    slug: params.slug && decodePercent(params.slug),
    role: roles[0],
    fields: fieldsPatch(profileFields(site.userFields, actor), params, row && toUser(site, row).fields),
  });
  const { id } = await saveUser(site, row?.id, input, { as: actor }).catch(
    blaming({
      login: ['username', 'existing_user_login'],
      email: ['email', row ? 'rest_user_invalid_email' : 'existing_user_email'],
      slug: ['slug', 'rest_user_invalid_slug'],
      role: ['roles', 'rest_user_invalid_role'],
      firstName: ['first_name'],
      lastName: ['last_name'],
      ...fieldsBlame(params),
    }),
  );
  return (await userRow(site.db, { id })) as UserRow;
}
