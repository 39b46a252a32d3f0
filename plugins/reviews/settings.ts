import { defineSettings, field } from 'quoin';

const names = {
  many: true,
  maxLength: 60,
  validate: (list: readonly string[]) =>
    new Set(list).size < list.length ? 'A name stands twice.' : undefined,
} as const;

export const settings = defineSettings({
  name: 'reviews',
  title: 'Review settings',
  description:
    'Put [reviews] into a post to have it reviewed, or [reviews of="site"] for the site as a whole.',
  menu: { under: 'reviews' },
  fields: {
    criteria: field.text({
      ...names,
      default: ['Overall'],
      required: true,
      box: 'The form',
      description:
        'Each gets one to five stars. Earlier reviews keep the criteria that they were asked about.',
    }),
    kinds: field.text({
      ...names,
      label: 'Kinds of reviewer',
      box: 'The form',
      description: 'Such as Family or Business. Readers can filter by them.',
    }),
    onePerPerson: field.boolean({
      label: 'Take one review of a thing from each email address or account',
      default: false,
      box: 'The form',
    }),
    moderate: field.boolean({ label: 'Reviews wait for approval', default: true, box: 'Moderation' }),
    mailTo: field.email({
      many: true,
      label: 'Mail new reviews and reports to',
      box: 'Moderation',
      description: 'Without an address, they go to the administrators.',
    }),
  },
});
