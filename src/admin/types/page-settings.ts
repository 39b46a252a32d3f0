import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { FieldSet } from '../../schema/field-sets.js';
import { line } from '../form/inputs.js';
import { CODE, changed, type Settings, textOf } from './settings.js';

/** What a stored page of settings has beside its fields. */
export const pageSettings: Settings<FieldSet> = {
  blank: { of: 'settings', name: '', fields: {} },
  rare: [],
  inputs: () => ({
    title: line({ label: t('Title'), required: true }),
    description: line({ label: t('Description'), description: t('Shown at the top of the page.') }),
    needs: line({
      label: t('Capability'),
      description: t('Needed to open it. Left empty, it is manage_options.'),
      attributes: CODE,
    }),
  }),
  show: (_admin, stored) => ({ ...stored, title: stored.title ?? humanize(stored.name) }),
  read: (_admin, stored, changes) => [
    { ...stored, ...changed<FieldSet>(changes, { title: textOf, description: textOf, needs: textOf }) },
  ],
  faults: () => [],
};
