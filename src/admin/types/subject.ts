import { NotFoundError } from '../../kernel/errors.js';
import type { StoredTaxonomy, StoredType } from '../../schema/definitions.js';
import type { PostType } from '../../schema/post-type.js';
import type { Taxonomy } from '../../schema/taxonomy.js';
import { count } from '../frame/parts.js';
import { type Admin, adminLink, type Visit } from '../visit.js';

export type Sort = 'type' | 'taxonomy';

export type Stored = StoredType | StoredTaxonomy;

/** The type or taxonomy that a screen is about. */
export interface Subject {
  readonly sort: Sort;
  readonly name: string;
  readonly declared: PostType | Taxonomy;
  /** Missing if code declares it. */
  readonly stored: Stored | undefined;
}

export interface StoredSubject extends Subject {
  readonly stored: Stored;
}

export const isType = (stored: Stored): stored is StoredType => 'taxonomies' in stored;

export const LISTS = { type: 'types', taxonomy: 'taxonomies' } as const;

export function sortOf({ params: { sort } }: Visit): Sort {
  if (sort !== 'type' && sort !== 'taxonomy') throw new NotFoundError('There is nothing at this address.');
  return sort;
}

export function findSubject({ schema, definitions }: Admin, sort: Sort, name: string): Subject {
  const declared = schema[LISTS[sort]].get(name);
  if (!declared) throw new NotFoundError(`There is no ${sort} “${name}”.`);
  return { sort, name, declared, stored: definitions[LISTS[sort]].find((one) => one.name === name) };
}

/** As it is now. A save asks again inside its transaction, since another process may have changed it. */
export const subjectOf = (visit: Visit): Subject =>
  findSubject(visit.admin, sortOf(visit), visit.params.name ?? '');

export function storedSubjectOf(visit: Visit): StoredSubject {
  const { stored, ...subject } = subjectOf(visit);
  if (stored) return { ...subject, stored };
  throw new NotFoundError(
    `The ${subject.sort} “${subject.name}” is declared in code, and can only be changed there.`,
  );
}

export const subjectLink = (
  admin: Admin,
  { sort, name }: Pick<Subject, 'sort' | 'name'>,
  rest = '',
  query: Readonly<Record<string, string>> = {},
): string => adminLink(admin, `/types/${sort}/${name}${rest}`, query);

/** Such as "1 post" or "12 terms". */
export const holders = (sort: Sort, number: number): string =>
  `${count(number)} ${sort === 'type' ? 'post' : 'term'}${number === 1 ? '' : 's'}`;
