import { defineSettings, field } from 'quoin';
import { t } from './words.js';

const minutes = { min: 0, max: 1440, default: 1440, required: true, box: t.later('Cache') } as const;

/** The gallery's address, the size of its pages, and how long they are cached. */
export const settings = defineSettings({
  name: 'gallery',
  title: t.later('Gallery settings'),
  menu: { under: 'gallery_album' },
  fields: {
    root: field.text({
      label: t.later('Address'),
      description: t.later('With “photos”, an album is at /photos/ALBUM/. Earlier addresses redirect.'),
      default: 'gallery',
      maxLength: 100,
      box: t.later('Pages'),
    }),
    perPage: field.integer({
      label: t.later('Photos on a page'),
      min: 1,
      max: 500,
      default: 60,
      required: true,
      box: t.later('Pages'),
    }),
    albumMinutes: field.integer({
      ...minutes,
      label: t.later('Minutes to keep a page with albums'),
      description: t.later('A page is made again sooner when what it shows changes. With 0 it is not kept.'),
    }),
    photoMinutes: field.integer({ ...minutes, label: t.later('Minutes to keep a photo’s page') }),
  },
});
