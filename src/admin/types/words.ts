// Each sentence is whole for each noun, since a noun's gender changes the words around it.

import { LAYOUT } from '../../fields/catalogue.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';

type Sentences<Plain extends string, Named extends string> = Record<Plain, string> &
  Record<Named, (name: string) => string>;

type SortWords = Sentences<
  'add' | 'delete' | 'saved' | 'restored',
  'askToDelete' | 'deleted' | 'missing' | 'notDeleted' | 'taken' | 'takenByDeleted'
> & { inCode(name: Html): Html };

/** What is said of a type or a taxonomy. */
export const wordsForSort = (sort: string): SortWords =>
  sort === 'taxonomy'
    ? {
        add: t('Add taxonomy'),
        delete: t('Delete taxonomy'),
        saved: t('The taxonomy is saved, and live.'),
        restored: t('The taxonomy is restored.'),
        askToDelete: (name) => t('Delete the taxonomy “{name}”?', { name }),
        deleted: (name) => t('The taxonomy “{name}” is deleted.', { name }),
        missing: (name) => t('There is no taxonomy “{name}”.', { name }),
        notDeleted: (name) => t('There is no deleted taxonomy “{name}”.', { name }),
        taken: (name) => t('There is a taxonomy “{name}” already.', { name }),
        takenByDeleted: (name) =>
          t(
            'A deleted taxonomy has the name “{name}”. Restore it from the list of types, or give another name.',
            { name },
          ),
        inCode: (name) =>
          t.html('The taxonomy {name} is declared in code, and can only be changed there.', { name }),
      }
    : {
        add: t('Add type'),
        delete: t('Delete type'),
        saved: t('The type is saved, and live.'),
        restored: t('The type is restored.'),
        askToDelete: (name) => t('Delete the type “{name}”?', { name }),
        deleted: (name) => t('The type “{name}” is deleted.', { name }),
        missing: (name) => t('There is no type “{name}”.', { name }),
        notDeleted: (name) => t('There is no deleted type “{name}”.', { name }),
        taken: (name) => t('There is a type “{name}” already.', { name }),
        takenByDeleted: (name) =>
          t(
            'A deleted type has the name “{name}”. Restore it from the list of types, or give another name.',
            { name },
          ),
        inCode: (name) =>
          t.html('The type {name} is declared in code, and can only be changed there.', { name }),
      };

/** What is said of a field or a layout. */
export const wordsForKind = (
  kind: string,
): Sentences<'add' | 'edit' | 'save', 'saved' | 'askToRemove' | 'removed' | 'valuesStay'> =>
  kind === LAYOUT
    ? {
        add: t('Add layout'),
        edit: t('Edit layout'),
        save: t('Save layout'),
        saved: (name) => t('The layout “{name}” is saved.', { name }),
        askToRemove: (name) => t('Remove the layout “{name}”?', { name }),
        removed: (name) => t('The layout “{name}” is removed.', { name }),
        valuesStay: (holders) =>
          t('The values of {holders} stay stored, and show again in a layout of the same name.', { holders }),
      }
    : {
        add: t('Add field'),
        edit: t('Edit field'),
        save: t('Save field'),
        saved: (name) => t('The field “{name}” is saved.', { name }),
        askToRemove: (name) => t('Remove the field “{name}”?', { name }),
        removed: (name) => t('The field “{name}” is removed.', { name }),
        valuesStay: (holders) =>
          t('The values of {holders} stay stored, and show again in a field of the same name.', { holders }),
      };
