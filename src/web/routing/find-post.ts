import { postOnceAt } from '../../content/redirects.js';
import { type Sql, sql } from '../../db/sql.js';
import { remembering } from '../../kernel/collections.js';
import { LINK_SELECT, type LinkRow, pathsOf } from '../../query/links.js';
import { or } from '../../query/logic.js';
import type { Store } from '../../query/store.js';
import { comparablePath } from '../../schema/addresses.js';
import { matcherOf } from '../../schema/permalink.js';
import type { Place } from './target.js';

const MAX_CANDIDATES = 50;
const matcherFor = remembering(matcherOf);

/** The posts with an address that pass a test on the table `posts`, pages first. The main query decides who sees them. */
export async function placesWhere(store: Store, test: Sql): Promise<Place[]> {
  const { db, schema, settings } = store;
  const found = await db.all(sql<LinkRow>`
    select ${LINK_SELECT} from posts where ${test} and status in ('publish', 'private') limit ${sql.lit(MAX_CANDIDATES)}`);
  const rank = ({ type }: LinkRow): number => (type === 'page' ? 0 : type === 'attachment' ? 2 : 1);
  const rows = found
    .filter(({ type }) => schema.types.get(type)?.public)
    .sort((a, b) => rank(a) - rank(b) || a.id - b.id);
  if (rows.length === 0) return [];
  const paths = await pathsOf(store, rows);
  return rows.map(({ id, type, title, status }) => ({
    route:
      settings.frontPage && id === settings.postsPage
        ? { kind: 'home', title: status === 'publish' ? title : '' }
        : { kind: 'single', type, id },
    path: paths.get(id) ?? '/',
  }));
}

export async function placeOfPost(store: Store, id: number | undefined): Promise<Place | undefined> {
  return id === undefined ? undefined : (await placesWhere(store, sql`id = ${id}`))[0];
}

function testOf(type: string, pattern: string, { id, slug, parent }: Record<string, string>): Sql {
  if (id) return sql`(id = ${Number(id)} and type = ${type})`;
  if (!pattern.includes('%pagename%')) return sql`(slug = ${slug} and type = ${type})`;
  // Many posts may share a slug under different parents.
  const under = parent
    ? sql`(select slug from posts above where above.id = posts.parent_id) = ${parent}`
    : sql`parent_id is null`;
  return sql`(slug = ${slug} and type = ${type} and ${under})`;
}

/** The posts whose type's pattern, or one that it `formerly` had, this path fits, though their date, terms or ancestors may differ from it. */
export async function postsLike(store: Store, path: string, { formerly = false } = {}): Promise<Place[]> {
  const comparable = comparablePath(path);
  const tests: Sql[] = [];
  for (const { name, permalink, public: isPublic } of store.schema.types.values()) {
    for (const pattern of !isPublic ? [] : formerly ? (store.former[name]?.patterns ?? []) : [permalink]) {
      const groups = matcherFor(pattern).exec(comparable)?.groups;
      if (groups) tests.push(testOf(name, pattern, groups));
    }
  }
  return tests.length > 0 ? placesWhere(store, or(tests)) : [];
}

/** The post that once had an address which is nobody's now, or failing that the only one with its last segment for a slug. */
export async function postMeantBy(
  store: Store,
  path: string,
  like: readonly Place[],
): Promise<Place | undefined> {
  const remembered =
    (await placeOfPost(store, await postOnceAt(store.db, path))) ??
    like[0] ??
    (await postsLike(store, path, { formerly: true }))[0];
  if (remembered) return remembered;
  const { schema, addresses } = store;
  const bases = [
    `${addresses.front}/author`,
    ...[...schema.taxonomies.values()].map((taxonomy) => addresses.taxonomyBase(taxonomy)),
  ];
  if (bases.some((base) => comparablePath(path).startsWith(`${base}/`))) return undefined;
  const slug = comparablePath(path)
    .split('/')
    .at(-1)
    ?.replace(/\.html?$/, '');
  const [named, another] = slug ? await placesWhere(store, sql`slug = ${slug} and type <> 'attachment'`) : [];
  return named && !another ? { ...named, isGuess: true } : undefined;
}
