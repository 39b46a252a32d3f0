// The words of Quoin's own types and taxonomies, each whole, since its grammar depends on the noun.

import { inEachLanguage } from '../kernel/language.js';
import { t } from '../kernel/translate.js';

export const CATEGORY = inEachLanguage(() => ({
  singular: t('Category'),
  plural: t('Categories'),
  add: t('Add category'),
  edit: t('Edit category'),
  search: t('Search categories'),
  notFound: t('No categories found.'),
  saved: t('Category saved.'),
  deleted: t('Category deleted.'),
  parent: t('Parent category'),
}));

export const TAG = inEachLanguage(() => ({
  singular: t('Tag'),
  plural: t('Tags'),
  add: t('Add tag'),
  edit: t('Edit tag'),
  search: t('Search tags'),
  notFound: t('No tags found.'),
  saved: t('Tag saved.'),
  deleted: t('Tag deleted.'),
}));

export const POST = inEachLanguage(() => ({
  singular: t('Post'),
  plural: t('Posts'),
  add: t('Add post'),
  edit: t('Edit post'),
  search: t('Search posts'),
  notFound: t('No posts found.'),
  saved: t('Post saved.'),
  deleted: t('Post deleted.'),
  view: t('View post'),
  published: t('Post published.'),
}));

export const PAGE = inEachLanguage(() => ({
  singular: t('Page'),
  plural: t('Pages'),
  add: t('Add page'),
  edit: t('Edit page'),
  search: t('Search pages'),
  notFound: t('No pages found.'),
  saved: t('Page saved.'),
  deleted: t('Page deleted.'),
  view: t('View page'),
  parent: t('Parent page'),
  published: t('Page published.'),
}));

export const ATTACHMENT = inEachLanguage(() => ({
  menu: t('Media'),
  singular: t('Attachment'),
  plural: t('Attachments'),
  add: t('Add attachment'),
  edit: t('Edit attachment'),
  search: t('Search attachments'),
  notFound: t('No attachments found.'),
  saved: t('Attachment saved.'),
  deleted: t('Attachment deleted.'),
  view: t('View attachment'),
}));
