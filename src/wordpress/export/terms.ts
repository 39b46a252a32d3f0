import { sql } from '../../db/sql.js';
import type { TermRow } from '../../db/tables.js';
import { own } from '../../kernel/check.js';
import type { Store } from '../../query/store.js';
import { withSoundForms } from '../acf/meta.js';
import { importedOf } from '../imported.js';
import { mapHtmlLinks, mapValueLinks } from '../links.js';
import { encodeSlug, TERM_PARTS } from '../wxr/records.js';
import { attribute, element, elements, metaElements, moreElement, toHtml } from './markup.js';
import { toMeta } from './meta.js';
import type { WholeLinks } from './whole-links.js';

const BATCH = 1000;

const ELEMENTS = { category: 'wp:category', post_tag: 'wp:tag' };

type Row = TermRow & { readonly parent_slug?: string | null; readonly parent_imported?: string | null };

/** A post's or term's slug for WordPress: as it came, unless it has been changed. */
export function slugOf(row: Pick<TermRow, 'slug' | 'imported'>): string {
  const [written, here] = importedOf(row).slug ?? [];
  return written !== undefined && here === row.slug ? written : encodeSlug(row.slug);
}

export const termReference = (taxonomy: string, slug: string, name: string): string =>
  element('category', toHtml(name), ` domain="${attribute(taxonomy)}" nicename="${attribute(slug)}"`);

/** All terms. WordPress needs each after its parent. */
export async function* termElements(store: Store, links: WholeLinks): AsyncGenerator<string> {
  const { db } = store;
  for (let after = 0; ; ) {
    const rows = await db.all(sql<Row>`
      select * from terms where parent_id + 0 is null and id > ${after} order by id limit ${BATCH}`);
    for (const row of rows) yield await termElement(store, links, row);
    if (rows.length < BATCH) break;
    after = rows.at(-1)?.id ?? 0;
  }
  for (let after: Row | undefined; ; ) {
    const rows: Row[] = await db.all(sql<Row>`
      select term.*, parent.slug as parent_slug, parent.imported as parent_imported
      from terms term left join terms parent on parent.id = term.parent_id
      where term.parent_id is not null and (term.path, term.id) > (${after?.path ?? ''}, ${after?.id ?? 0})
      order by term.path, term.id limit ${BATCH}`);
    for (const row of rows) yield await termElement(store, links, row);
    if (rows.length < BATCH) break;
    after = rows.at(-1);
  }
}

async function termElement({ db, schema }: Store, links: WholeLinks, row: Row): Promise<string> {
  const tag = own(ELEMENTS, row.taxonomy) ?? 'wp:term';
  const [slug, name, parent, description] = TERM_PARTS[tag] ?? [];
  const imported = importedOf(row);
  const fields = schema.taxonomies.get(row.taxonomy)?.fields ?? {};
  const { meta, typed } = toMeta(
    JSON.parse(row.fields),
    fields,
    row.imported ? await withSoundForms(db, imported) : undefined,
  );
  const { texts, meant } = await links.apply(imported, (map) => ({
    description: mapHtmlLinks(row.description, map),
    meta: meta.map(([key, text]) => [key, mapValueLinks(text, map)] as const),
  }));
  const parts = elements('wp:', {
    term_id: row.id,
    term_taxonomy: tag === 'wp:term' ? row.taxonomy : undefined,
    [`${slug}`]: slugOf(row),
    [`${parent}`]: row.parent_slug ? slugOf({ slug: row.parent_slug, imported: row.parent_imported }) : '',
    [`${name}`]: toHtml(row.name),
    [`${description}`]: texts.description,
  });
  const more = moreElement({ values: typed, links: meant });
  return `<${tag}>\n${parts}${more}${metaElements('wp:termmeta', texts.meta)}</${tag}>\n`;
}
