import { termNameKey } from '../../content/save-term.js';
import { toTree } from '../../content/tree.js';
import { reserveIdsUpTo, takeIds } from '../../db/sequences.js';
import type { TermRow } from '../../db/tables.js';
import type { MapReference } from '../../fields/field.js';
import { byId } from '../../kernel/collections.js';
import type { Store } from '../../query/store.js';
import type { Imported } from '../imported.js';
import { plainName, toSlug, type WxrTerm } from '../wxr/records.js';
import { convertMeta, keepingForms, withTypedValues } from './meta.js';
import { noteOrigins } from './origins.js';
import type { Tally } from './report.js';
import type { Run } from './run.js';
import { MENU, type Survey, termKey } from './survey.js';

/** The ids here of an export's terms. */
export interface TermIds {
  /** By `termKey`. */
  readonly byKey: ReadonlyMap<string, number>;
  /** Before WordPress 4.2, terms of two taxonomies could share an id. */
  byOldId(taxonomy: string, id: number): number | undefined;
  /** Turns any old id into the one here. */
  readonly follow: MapReference;
}

/** Adds the terms whose slug is new in their taxonomy. */
export async function importTerms(
  { db, schema }: Store,
  survey: Survey,
  { follow: followOthers, localizer }: Pick<Run, 'follow' | 'localizer'>,
  tally: Tally,
): Promise<TermIds> {
  const source = survey.oldSite.name;
  const terms = [...survey.terms.values()].filter(({ taxonomy }) => taxonomy !== MENU);
  const existing = await db.kysely.selectFrom('terms').select(['id', 'taxonomy', 'slug', 'path']).execute();
  const byKey = new Map(existing.map((row) => [termKey(row), row.id]));
  const fresh = terms.filter((term) => !byKey.has(termKey(term)));
  for (const term of terms) tally.count(!byKey.has(termKey(term)), 'terms', term.taxonomy);

  await reserveIdsUpTo(
    db,
    'terms',
    fresh.reduce((most, { id = 0 }) => Math.max(most, id), 0),
  );
  const taken = new Set([0, ...byKey.values()]);
  for (const term of fresh) {
    const id = term.id === undefined || taken.has(term.id) ? await takeIds(db, 'terms') : term.id;
    taken.add(id);
    byKey.set(termKey(term), id);
  }

  const origins = terms.map((term) => ({
    old_id: term.id ?? 0,
    new_id: byKey.get(termKey(term)) ?? 0,
    marks: term.taxonomy,
  }));
  const idHere = await noteOrigins(db, source, 'term', origins);
  const byOldId: TermIds['byOldId'] = (taxonomy, id) => idHere(id, taxonomy);
  const follow: MapReference = (target, id) =>
    target.kind === 'term' ? (byOldId(target.taxonomy ?? '', id) ?? null) : followOthers(target, id);

  const slugsByName = new Map(terms.map(({ taxonomy, name, slug }) => [`${taxonomy} ${name}`, slug]));
  const parentOf = ({ taxonomy, slug, parent }: WxrTerm): number | null => {
    if (!parent) return null;
    const slugs = [toSlug(parent), slugsByName.get(`${taxonomy} ${plainName(parent)}`) ?? ''];
    const id = slugs.map((one) => byKey.get(termKey({ taxonomy, slug: one }))).find(Boolean);
    if (!id) tally.leftOut.add('The parent of a term is not in the file', `${taxonomy} ${slug}: ${parent}`);
    return id ?? null;
  };
  const rows = fresh.map((given): TermRow => {
    const term = localizer.term(given);
    const { taxonomy, slug, name, links, writtenSlug } = term;
    const imported: Imported = { links, ...(writtenSlug && { slug: [writtenSlug, slug] }) };
    const { fields } = schema.taxonomy(taxonomy);
    const values = convertMeta(term.meta ?? [], fields, {
      ...keepingForms(imported),
      follow: () => follow,
      onMisfit: (key, message) =>
        tally.changed.add(
          `A value was kept that the field "${key}" of ${taxonomy} does not allow`,
          `${slug}: ${message}`,
        ),
    });
    const id = byKey.get(termKey(term)) ?? 0;
    const description = term.description ?? '';
    return {
      id,
      taxonomy,
      slug,
      name,
      name_key: termNameKey(name),
      path: slug,
      parent_id: parentOf(term),
      description,
      fields: JSON.stringify(withTypedValues(values, fields, term.more)),
      imported: JSON.stringify(imported),
    };
  });
  setPaths(rows, byId(existing));
  await db.insert('terms', rows);
  return { byKey, byOldId, follow };
}

/** A term whose parents run in a loop comes out at the top. */
function setPaths(rows: readonly TermRow[], existing: ReadonlyMap<number, { path: string }>): void {
  type Place = (parent: { path: string } | undefined) => void;
  const tops = toTree(
    rows,
    (row, children: Place[]): Place =>
      (parent) => {
        const above = parent ?? existing.get(row.parent_id ?? 0);
        if (above) row.path = `${above.path}/${row.slug}`;
        else row.parent_id = null;
        for (const place of children) place(row);
      },
  );
  for (const place of tops) place(undefined);
}
