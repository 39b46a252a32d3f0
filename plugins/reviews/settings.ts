import { defineSettings, field } from 'quoin';
import { t } from './translate.js';

const names = {
  many: true,
  maxLength: 60,
  validate: (list: readonly string[]) =>
    new Set(list).size < list.length ? t('A name stands twice.') : undefined,
} as const;

export const settings = defineSettings({
  name: 'reviews',
  title: t.later('Review settings'),
  description: t.later(
    'Put [reviews] into a post to have it reviewed, or [reviews of="site"] for the site as a whole.',
  ),
  menu: { under: 'reviews' },
  fields: {
    criteria: field.text({
      label: t.later('Criteria'),
      ...names,
      default: [t.later('Overall')],
      required: true,
      box: t.later('The form'),
      description: t.later(
        'Each gets one to five stars. Earlier reviews keep the criteria that they were asked about.',
      ),
    }),
    kinds: field.text({
      ...names,
      label: t.later('Kinds of reviewer'),
      box: t.later('The form'),
      description: t.later('Such as Family or Business. Readers can filter by them.'),
    }),
    onePerPerson: field.boolean({
      label: t.later('Take one review of a thing from each email address or account'),
      description: t.later(
        'Unless reviews wait for approval, anyone can then try whether an address has reviewed before.',
      ),
      default: false,
      box: t.later('The form'),
    }),
    moderate: field.boolean({
      label: t.later('Reviews wait for approval'),
      default: true,
      box: t.later('Moderation'),
    }),
    mailTo: field.email({
      many: true,
      label: t.later('Mail new reviews and reports to'),
      box: t.later('Moderation'),
      description: t.later('Without an address, they go to the administrators.'),
    }),
  },
});
