import { defineSettings, extendTypes, field } from 'quoin';
import { t } from './translate.js';

const box = { box: t.later('Sharing'), queryable: false };

/** What each public post has, to replace what its tags say or to do without them. */
export const sharing = extendTypes((type) => type.public, {
  boxes: { Sharing: { order: 85, folded: true } },
  fields: {
    socialTitle: field.text({
      ...box,
      label: t.later('Shared title'),
      description: t.later('Without one, the title is used.'),
    }),
    socialDescription: field.text({
      ...box,
      label: t.later('Shared description'),
      description: t.later('Without one, the excerpt is used.'),
    }),
    socialImage: field.image({
      ...box,
      label: t.later('Shared image'),
      description: t.later('Without one, the featured image is used.'),
    }),
    socialOff: field.boolean({ ...box, label: t.later('Leave the sharing tags off this page') }),
  },
});

export const settings = defineSettings({
  name: 'social',
  title: t.later('Sharing settings'),
  description: t.later(
    'How a page looks when someone shares its link. A post can have its own in its Sharing box.',
  ),
  fields: {
    image: field.image({
      label: t.later('Default image'),
      description: t.later('For pages that have none. 1200 × 630 pixels suits most services.'),
    }),
    description: field.text({
      label: t.later('Default description'),
      description: t.later('For pages that have none. Without it, the tagline is used.'),
    }),
    account: field.text({
      label: t.later('The site’s name on X'),
      validate: (name) => (/^@?\w{1,15}$/.test(name) ? undefined : t('Write it like @example.')),
    }),
  },
});
