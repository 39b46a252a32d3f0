import { NotFoundError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import type { StoredTaxonomy, StoredType } from '../../schema/definitions.js';
import type { FieldSet } from '../../schema/field-sets.js';
import { deriveLabels } from '../../schema/labels.js';
import type { PostType } from '../../schema/post-type.js';
import { listPath } from '../frame/navigation.js';
import { pagePath } from '../pages/page.js';
import { type Admin, adminLink, type Visit } from '../visit.js';
import { wordsForSort } from './words.js';

/** What can be added and deleted here. */
export type Sort = 'type' | 'taxonomy';

export type Definition = StoredType | StoredTaxonomy;

export type Stored = Definition | FieldSet;

/** What a screen is about: a type, a taxonomy, the users or a page of settings. */
export interface Subject {
  readonly sort: FieldSet['of'];
  readonly name: string;
  readonly declared: Pick<PostType, 'labels' | 'fields'>;
  /** Missing if code declares all of it. */
  readonly stored: Stored | undefined;
}

export interface StoredSubject extends Subject {
  readonly stored: Stored;
}

export const isType = (stored: Stored): stored is StoredType => 'taxonomies' in stored;

export const isFieldSet = (stored: Stored): stored is FieldSet => 'of' in stored;

export const LISTS = { type: 'types', taxonomy: 'taxonomies' } as const;

const isSort = (sort: string | undefined): sort is Sort => sort === 'type' || sort === 'taxonomy';

export function sortOf({ params: { sort } }: Visit): Sort {
  if (!isSort(sort)) throw new NotFoundError(t('There is nothing at this address.'));
  return sort;
}

export function findSubject(admin: Admin, sort: string, name: string): Subject {
  const { schema, definitions } = admin;
  const set = definitions.fieldSets?.find((one) => one.of === sort && one.name === name);
  if (isSort(sort)) {
    const declared = schema[LISTS[sort]].get(name);
    if (!declared) throw new NotFoundError(wordsForSort(sort).missing(name));
    return { sort, name, declared, stored: definitions[LISTS[sort]].find((one) => one.name === name) ?? set };
  }
  if (!set) throw new NotFoundError(t('There is nothing at this address.'));
  const page = set.of === 'settings' ? admin.storedSettings.get(name) : undefined;
  const labels = deriveLabels(sort, page && { singular: page.title, plural: page.title });
  return { sort: set.of, name, declared: { labels, fields: page?.fields ?? admin.userFields }, stored: set };
}

/** As it is now. A save asks again inside its transaction, since another process may have changed it. */
export const subjectOf = (visit: Visit): Subject =>
  findSubject(visit.admin, visit.params.sort ?? '', visit.params.name ?? '');

export function storedSubjectOf(visit: Visit): StoredSubject {
  const { stored, ...subject } = subjectOf(visit);
  if (stored) return { ...subject, stored };
  throw new NotFoundError(
    subject.sort === 'taxonomy'
      ? t('The taxonomy {name} is declared in code, and can only be changed there.', {
          name: `“${subject.name}”`,
        })
      : t('The type {name} is declared in code, and can only be changed there.', {
          name: `“${subject.name}”`,
        }),
  );
}

export const subjectLink = (
  admin: Admin,
  { sort, name }: Pick<Subject, 'sort' | 'name'>,
  rest = '',
  query: Readonly<Record<string, string>> = {},
): string => adminLink(admin, `/types/${sort}/${name}${rest}`, query);

/** The screen that lists its posts, terms or users, or its own page. */
export function contentPath({ sort, name }: Subject): string {
  const paths = { taxonomy: `/terms/${name}`, user: '/users', settings: pagePath(`${name}-settings`) };
  return sort === 'type' ? listPath({ name }) : paths[sort];
}

/** What holds the values of each sort. */
export const HOLDERS = { type: 'post', taxonomy: 'term', user: 'user', settings: 'page' };

/** Such as "1 post" or "12 terms". */
export const holders = (sort: Subject['sort'], number: number): string =>
  ({
    type: t.plural(number, '{count} post', '{count} posts'),
    taxonomy: t.plural(number, '{count} term', '{count} terms'),
    user: t.plural(number, '{count} user', '{count} users'),
    settings: t.plural(number, '{count} page', '{count} pages'),
  })[sort];
