import { defineSettings, extendTypes, field } from 'quoin';

const box = { box: 'Sharing', queryable: false };

/** What each public post has, to replace what its tags say or to do without them. */
export const sharing = extendTypes((type) => type.public, {
  boxes: { Sharing: { order: 85, folded: true } },
  fields: {
    socialTitle: field.text({
      ...box,
      label: 'Shared title',
      description: 'Without one, the title is used.',
    }),
    socialDescription: field.text({
      ...box,
      label: 'Shared description',
      description: 'Without one, the excerpt is used.',
    }),
    socialImage: field.image({
      ...box,
      label: 'Shared image',
      description: 'Without one, the featured image is used.',
    }),
    socialOff: field.boolean({ ...box, label: 'Leave the sharing tags off this page' }),
  },
});

export const settings = defineSettings({
  name: 'social',
  title: 'Sharing settings',
  description: 'How a page looks when someone shares its link. A post can have its own in its Sharing box.',
  fields: {
    image: field.image({
      label: 'Default image',
      description: 'For pages that have none. 1200 × 630 pixels suits most services.',
    }),
    description: field.text({
      label: 'Default description',
      description: 'For pages that have none. Without it, the tagline is used.',
    }),
    account: field.text({
      label: 'The site’s name on X',
      validate: (name) => (/^@?\w{1,15}$/.test(name) ? undefined : 'Write it like @example.'),
    }),
  },
});
