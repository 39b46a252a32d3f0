import { t } from '../../kernel/translate.js';
import type { User } from '../../users/users.js';
import type { Layout } from '../list/layout.js';

/** What a user can do to many posts of a list, as labels by action. */
export function bulkChoices(
  user: User,
  { type, bulkEdit, actions }: Layout,
  isTrash: boolean,
): Map<string, string> {
  const { create, delete: remove } = type.capabilities;
  const offered: (false | [string, string])[] = isTrash
    ? [user.can(remove) && ['restore', t('Restore')], user.can(remove) && ['delete', t('Delete for good')]]
    : [
        bulkEdit.length > 0 && ['edit', t('Edit')],
        user.can(create) && type.name !== 'attachment' && ['duplicate', t('Duplicate')],
        ...actions.map(
          ({ id, label, only }): false | [string, string] => only !== 'row' && [`own:${id}`, t.label(label)],
        ),
        user.can(remove) && ['trash', t.context('verb', 'Trash')],
      ];
  return new Map(offered.filter((choice) => choice !== false));
}
