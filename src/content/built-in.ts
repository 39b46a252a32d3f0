import { mediaFields } from '../query/media.js';
import { defineType } from '../schema/post-type.js';
import { defineTaxonomy } from '../schema/taxonomy.js';
import { ATTACHMENT, CATEGORY, PAGE, POST, TAG } from './built-in-labels.js';

/** The categories of posts. */
export const category = defineTaxonomy({
  name: 'category',
  labels: CATEGORY,
  hierarchical: true,
  nestedPaths: true,
});

/** The tags of posts. As in WordPress, the taxonomy's name is `post_tag`. */
export const tag = defineTaxonomy({ name: 'post_tag', path: 'tag', labels: TAG });

/** The posts of a blog. */
export const post = defineType({
  name: 'post',
  labels: POST,
  path: '',
  supports: ['title', 'editor', 'excerpt', 'author', 'image', 'comments', 'revisions'],
  taxonomies: [category, tag],
  menu: { position: 5, icon: 'newspaper' },
});

/** Pages, which can have pages under them. */
export const page = defineType({
  name: 'page',
  labels: PAGE,
  path: '',
  hierarchical: true,
  supports: ['title', 'editor', 'author', 'image', 'comments', 'revisions', 'order'],
  capabilities: 'pages',
  menu: { position: 20, icon: 'file-text' },
});

/** Files. The excerpt is the caption, and the parent is the post that the file was added to. */
export const attachment = defineType({
  name: 'attachment',
  labels: ATTACHMENT,
  archive: false,
  inSearch: false,
  parent: 'any',
  followsParent: true,
  supports: ['title', 'editor', 'excerpt', 'author', 'comments'],
  capabilities: { create: 'upload_files' },
  menu: { position: 10, icon: 'image' },
  fields: mediaFields,
});
