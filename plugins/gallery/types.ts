import { defineType, field, type Post, type Selection } from 'quoin';
import { settings } from './settings.js';
import { t } from './words.js';

const shared = {
  path: 'gallery',
  pathFrom: { settings, field: 'root' },
  supports: ['title', 'excerpt', 'author', 'image', 'order'],
} as const;

/** An album. Its excerpt describes it, and its featured image is its cover. */
export const album = defineType({
  ...shared,
  name: 'gallery_album',
  labels: {
    singular: t.later('Album'),
    plural: t.later('Albums'),
    menu: t.later('Gallery'),
    archive: t.later('Gallery'),
  },
  menu: { icon: 'images', position: 12 },
  orderBy: { order: 'asc', title: 'asc' },
  fields: {
    newPhotos: field.gallery({
      label: t.later('New photos'),
      description: t.later(
        'Drop images anywhere on this screen. Each becomes a photo when you save the album.',
      ),
      box: t.later('Add photos'),
      queryable: false,
    }),
  },
  list: {
    columns: ['image', 'title', 'slug', 'order', 'date'],
    bulkEdit: ['status', 'author'],
    children: false,
  },
});

/** A photo. Its parent is its album, its featured image is the picture, and its excerpt the caption. */
export const photo = defineType({
  ...shared,
  name: 'gallery_photo',
  labels: { singular: t.later('Photo'), plural: t.later('Photos') },
  menu: { under: album.name },
  archive: false,
  parent: album,
  followsParent: true,
  orderBy: { parent: 'desc', order: 'asc', title: 'asc' },
  list: { columns: ['image', 'title', 'parent', 'slug', 'order', 'date'] },
});

export type Album = Post<typeof album>;
export type Photo = Post<typeof photo>;

/** The photos that are shown to whoever may see these albums. */
export const shownIn = (...albums: number[]): Selection<typeof photo> => ({
  where: { parent: albums, image: { exists: true }, hasPassword: false },
});
