import { sql } from '../db/sql.js';
import { LINK_SELECT, type LinkRow, pathsOf } from '../query/links.js';
import type { Query } from '../query/model.js';
import { queryIds } from '../query/run.js';
import type { Store } from '../query/store.js';
import { listTerms } from '../query/terms.js';
import type { PostType } from '../schema/post-type.js';
import { visitor } from '../users/roles.js';
import { xml, xmlResponse } from './xml.js';

const PER_FILE = 2000;
const NAMESPACE = 'http://www.sitemaps.org/schemas/sitemap/0.9';

interface Entry {
  readonly link: string;
  readonly modified?: string;
}

const isListed = (type: PostType): boolean => type.public && type.name !== 'attachment';
const queryOf = (type: string): Query => ({
  types: [type],
  where: { hasPassword: false },
  orderBy: { id: 'asc' },
  as: visitor,
});

/** The home page, and the archives of types and terms. */
async function archives(store: Store): Promise<Entry[]> {
  const { schema, addresses, settings } = store;
  const paths = [
    ...(settings.frontPage ? [] : ['/']),
    ...schema.typesWhere(isListed).flatMap((type) => addresses.archive(type) ?? []),
  ];
  let entries = paths.map((path) => ({ link: addresses.link(path) }));
  for (const taxonomy of schema.taxonomies.values()) {
    if (taxonomy.public) entries = entries.concat(await listTerms(store, taxonomy, { hideEmpty: true }));
  }
  return entries;
}

async function posts(store: Store, type: string, page: number): Promise<Entry[]> {
  const { ids } = await queryIds(store, { ...queryOf(type), limit: PER_FILE, page });
  const rows = await store.db.all(sql<LinkRow & { modified_utc: string }>`
    select ${LINK_SELECT}, modified_utc from posts where ${store.db.isIn('id', ids)} order by id`);
  const paths = await pathsOf(store, rows);
  return rows.map((row) => ({
    link: store.addresses.link(paths.get(row.id) ?? '/'),
    modified: `${row.modified_utc}Z`,
  }));
}

/** Answers `/sitemap.xml` and the files that it lists. */
export async function sitemapAt(store: Store, path: string): Promise<Response | undefined> {
  const { schema, addresses } = store;
  if (path === '/sitemap.xml') {
    const totals = new Map([['archives', (await archives(store)).length]]);
    for (const { name } of schema.typesWhere(isListed)) {
      totals.set(`posts-${name}`, (await queryIds(store, { ...queryOf(name), limit: 0 })).total);
    }
    const files = [...totals].flatMap(([name, total]) =>
      Array.from({ length: Math.ceil(total / PER_FILE) }, (_, index) =>
        addresses.link(`/sitemap-${name}-${index + 1}.xml`),
      ),
    );
    const listed = files.map((file) => xml`<sitemap><loc>${addresses.url(file)}</loc></sitemap>\n`);
    return xmlResponse(xml`\n<sitemapindex xmlns="${NAMESPACE}">\n${listed}</sitemapindex>`);
  }

  const [, name, number] = /^\/sitemap-(?:archives|posts-(.+))-([1-9]\d{0,5})\.xml$/.exec(path) ?? [];
  const type = schema.types.get(name ?? '');
  if (!number || (name && !(type && isListed(type)))) return undefined;
  const page = Number(number);
  const entries = name
    ? await posts(store, name, page)
    : (await archives(store)).slice((page - 1) * PER_FILE, page * PER_FILE);
  const listed = entries.map(
    ({ link, modified }) =>
      xml`<url><loc>${addresses.url(link)}</loc>${modified && xml`<lastmod>${modified}</lastmod>`}</url>\n`,
  );
  return entries.length > 0
    ? xmlResponse(xml`\n<urlset xmlns="${NAMESPACE}">\n${listed}</urlset>`)
    : undefined;
}
