import { getOrSet } from '../../kernel/collections.js';
import {
  type Definitions,
  type History,
  isAddressSettled,
  isSettled,
  type StoredTaxonomy,
  type StoredType,
} from '../../schema/definitions.js';
import { pathShape } from '../../schema/names.js';
import type { Part } from '../../schema/post-type.js';
import { hasTaxonomy, type Schema } from '../../schema/schema.js';
import type { IsAcfKey } from '../acf/apply.js';
import { hasPlainPublicLinks, inferPattern } from './permalinks.js';
import type { Tally } from './report.js';
import { MENU, type Survey } from './survey.js';

// WordPress gives these a link like any post's, though nobody can open it.
export const INTERNAL_TYPES =
  /^(?:revision|custom_css|customize_changeset|oembed_cache|user_request|wp_(?:block|template|template_part|global_styles|navigation|font_family|font_face))$/;
// An export has no links to terms, so these are known to be for a program's own use.
const INTERNAL_TAXONOMIES =
  /^(?:post_format|author|link_category|wp_theme|wp_template_part_area|wp_pattern_category|product_(?:type|visibility|shipping_class)|(?:post|term)_translations|(?:term_)?language)$/;

interface Known {
  readonly schema: Schema;
  /** The stored definitions that are in force, which an import may add to. */
  readonly stored: Definitions;
  readonly publicFields: boolean;
  /** Tells the meta keys that belong to ACF's fields, on a site that has any. */
  readonly isAcfKey?: IsAcfKey | undefined;
}

/** The definitions that are new or changed: for each type and taxonomy in the file that no code declares. */
export function inferDefinitions(survey: Survey, known: Known, tally: Tally): Definitions {
  const types = inferTypes(survey, known, tally);
  const taxonomies = inferTaxonomies(survey, known, types);
  for (const [name, { taxonomies: used }] of survey.types) {
    const type = known.schema.types.get(name);
    if (!type || types.some((stored) => stored.name === name)) continue;
    for (const taxonomy of used) {
      if (
        taxonomy === MENU ||
        hasTaxonomy(type, taxonomy) ||
        taxonomies.some((stored) => stored.name === taxonomy)
      )
        continue;
      tally.changed.add(
        'Terms were kept, and show once their type lists the taxonomy',
        `${taxonomy} on ${name}`,
      );
    }
  }
  const differing = <Stored extends { name: string }>(
    now: readonly Stored[],
    before: readonly Stored[],
  ): Stored[] => now.filter((one) => !before.some((old) => JSON.stringify(old) === JSON.stringify(one)));
  return {
    types: differing(types, known.stored.types),
    taxonomies: differing(taxonomies, known.stored.taxonomies),
  };
}

const union = (...lists: Iterable<string>[]): string[] => [...new Set(lists.flatMap((list) => [...list]))];

/** The names that a person has not taken out of this list. */
const unsettled = (earlier: History | undefined, list: string, names: Iterable<string>): string[] =>
  [...names].filter((name) => !isSettled(earlier, `${list}.${name}`));

/** Posts and terms cannot come in without their definition, so a deleted one comes back as it was left. */
function earlierOf<Stored extends History & { name: string }>(
  name: string,
  inForce: readonly Stored[],
  deleted: readonly Stored[] = [],
): Stored | undefined {
  const found = [...inForce, ...deleted].find((one) => one.name === name);
  return found && { ...found, deleted: undefined };
}

function inferTypes(
  survey: Survey,
  { schema, stored, publicFields, isAcfKey }: Known,
  tally: Tally,
): StoredType[] {
  const isOpen = (type: StoredType | undefined): boolean =>
    !type || (type.provisional === true && !isAddressSettled(type));
  const moving = stored.types
    .filter((type) => isOpen(type) && survey.types.has(type.name))
    .map(({ name }) => name);
  const archives = new Set(
    [...schema.types.values()].map(({ name, archive }) => (moving.includes(name) ? null : archive)),
  );
  const parents = parentTypes(survey);
  return [...survey.types].flatMap(([name, seen]): StoredType[] => {
    const earlier = earlierOf(name, stored.types, stored.deleted?.types);
    if (schema.types.has(name) && !earlier) return [];

    const found = seen.fields.conclude(earlier?.fields, isAcfKey && ((key) => isAcfKey(name, key)));
    for (const [key, reason] of found.undeclared)
      tally.changed.add(`A meta key was kept without a field, since ${reason}`, `${key} on ${name}`);
    const fields = Object.entries(found.fields)
      .filter(([key]) => !isSettled(earlier, `fields.${key}`))
      .map(([key, field]) => [key, publicFields ? { ...field, public: true } : field]);
    const parts: Part[] = ['title', 'editor', 'excerpt', 'author', 'image', 'revisions'];
    return [
      {
        ...earlier,
        name,
        provisional: undefined,
        ...(isOpen(earlier) && {
          path: undefined,
          archive: undefined,
          ...addressesOf(survey, name, archives),
        }),
        ...((!earlier || (earlier.provisional && !isSettled(earlier, 'supports'))) && {
          supports: [
            ...parts,
            ...(seen.hasComments ? ['comments' as const] : []),
            ...(seen.hasOrder ? ['order' as const] : []),
          ],
        }),
        parent: union(earlier?.parent ?? [], unsettled(earlier, 'parent', parents.get(name) ?? [])),
        taxonomies: union(
          earlier?.taxonomies ?? [],
          unsettled(earlier, 'taxonomies', seen.taxonomies),
        ).filter((taxonomy) => taxonomy !== MENU),
        fields: { ...earlier?.fields, ...Object.fromEntries(fields) },
      },
    ];
  });
}

function addressesOf(
  survey: Survey,
  name: string,
  archives: Set<string | null>,
): Pick<StoredType, 'public' | 'permalink' | 'archive'> {
  const pattern = inferPattern(survey, name);
  if (INTERNAL_TYPES.test(name) || !(pattern || hasPlainPublicLinks(survey, name))) return { public: false };
  const permalink = pattern ?? `/${name}/%postname%/`;
  const base = permalink.slice(1, Math.max(permalink.lastIndexOf('/', permalink.indexOf('%')), 1));
  const archive = base !== '' && !archives.has(base) && pathShape.safeParse(base).success && base;
  archives.add(base);
  return { public: true, permalink, archive };
}

function parentTypes({ roster }: Survey): Map<string, Set<string>> {
  const parents = new Map<string, Set<string>>();
  for (const [place, type] of roster.types.entries()) {
    const parent = roster.types[roster.parentOf(place) ?? -1];
    if (parent) getOrSet(parents, type, () => new Set()).add(parent);
  }
  return parents;
}

/** Whether a person, ACF or an earlier export has said if a taxonomy is public. */
const isDecided = (earlier: StoredTaxonomy | undefined): boolean =>
  earlier !== undefined &&
  (earlier.provisional
    ? isAddressSettled(earlier)
    : Boolean(earlier.types.length || earlier.settled || earlier.labels));

function inferTaxonomies(
  survey: Survey,
  { schema, stored }: Known,
  types: readonly StoredType[],
): StoredTaxonomy[] {
  const nested = new Set(
    [...survey.terms.values()].flatMap(({ taxonomy, parent }) => (parent ? taxonomy : [])),
  );
  const names = union([...survey.terms.values()].map(({ taxonomy }) => taxonomy)).filter(
    (name) => name !== MENU,
  );
  const isPublic = (type: string): boolean =>
    (schema.types.get(type) ?? types.find(({ name }) => name === type))?.public === true;

  return names.flatMap((name): StoredTaxonomy[] => {
    const earlier = earlierOf(name, stored.taxonomies, stored.deleted?.taxonomies);
    if (schema.taxonomies.has(name) && !earlier) return [];
    const users = [...survey.types].filter(([, seen]) => seen.taxonomies.has(name)).map(([type]) => type);
    // The first of several files may list a taxonomy that only a later one uses.
    const isShown = !INTERNAL_TAXONOMIES.test(name) && users.some(isPublic);
    return [
      {
        name,
        ...(!pathShape.safeParse(name).success && { path: `${name}-terms` }),
        ...earlier,
        provisional: undefined,
        public: isDecided(earlier) ? earlier?.public : isShown,
        hierarchical:
          earlier?.hierarchical ||
          (isSettled(earlier, 'hierarchical') ? earlier?.hierarchical : nested.has(name)),
        types: union(earlier?.types ?? [], unsettled(earlier, 'types', users)),
      },
    ];
  });
}
