import type { StoredTaxonomy, StoredType } from '../../schema/definitions.js';
import type { FieldSet } from '../../schema/field-sets.js';
import type { ImportCounts, ImportReport, Unrendered } from './report.js';

// The words that the command line and the admin share.

export function countRows(counts: ImportCounts): (readonly [name: string, count: number])[] {
  const { posts, terms, authors, comments, menuItems, files } = counts;
  return [
    ...Object.entries(posts),
    ...Object.entries(terms).map(([taxonomy, count]) => [`terms in ${taxonomy}`, count] as const),
    ...Object.entries({ comments, 'menu items': menuItems, authors, 'media files': files }),
  ].filter(([, count]) => count > 0);
}

export const describeType = ({ name, public: isPublic, permalink, path }: StoredType): string =>
  `type ${name}, ${isPublic === false ? 'not public' : `at ${permalink ?? `/${path ?? name}/`}`}`;

export const describeFields = ({ fields }: Pick<StoredType, 'fields'>): string[] =>
  Object.entries(fields).map(
    ([key, field]) => `${key}: ${field.kind}${field.many ? ', many' : ''}${field.public ? ', public' : ''}`,
  );

export const describeFieldSet = ({ of, name }: FieldSet): string =>
  of === 'settings' ? `settings ${name}` : `fields of ${of === 'user' ? 'users' : `the ${of} ${name}`}`;

export function describeTaxonomy({ name, public: isPublic, hierarchical, types }: StoredTaxonomy): string {
  const traits = [
    hierarchical && 'hierarchical',
    isPublic === false && 'not public',
    types.length > 0 && `on ${types.join(', ')}`,
  ];
  return [`taxonomy ${name}`, ...traits].filter(Boolean).join(', ');
}

export const describeSettings = ({ inferred }: ImportReport): string[] =>
  Object.entries(inferred.settings).flatMap(([name, value]) =>
    typeof value === 'object'
      ? Object.entries(value ?? {}).map(([key, one]) => `${name}.${key}: ${one}`)
      : `${name}: ${value}`,
  );

const SHOWS = { text: 'shows as text', markup: 'shows its saved markup', nothing: 'shows nothing' };

export const describeUnrendered = ({ kind, name, shows }: Unrendered): string =>
  `The ${kind} ${kind === 'shortcode' ? `[${name}]` : name} ${SHOWS[shows]}`;

export const hasPrivateFields = ({ inferred }: ImportReport): boolean =>
  [
    ...inferred.types.filter((type) => type.public ?? type.provisional),
    ...(inferred.fieldSets ?? []).filter(({ of }) => of === 'type'),
  ].some(({ fields }) => Object.values(fields).some((field) => !field.public && !field.secret));
