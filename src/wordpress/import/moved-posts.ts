import { amendPosts } from '../../content/write.js';
import { sql } from '../../db/sql.js';
import { decodePercent } from '../../kernel/text.js';
import { linkRows, pathsOf } from '../../query/links.js';
import { comparablePath } from '../../schema/addresses.js';
import { postsLike } from '../../web/routing/find-post.js';
import { importedOf } from '../imported.js';
import { originsOf } from './origins.js';
import { postsHolding, relinkPost } from './relink.js';
import type { Run } from './run.js';

/** The kind of origin that holds the old address of a post which has another here. */
export const MOVED = 'address';

/**
 * An old address redirects to its post, unless one of this site's own posts has it.
 * Then the imported links to it have to change.
 */
export async function followMovedPosts(run: Run): Promise<void> {
  const { store, survey } = run;
  const moved = await takenAddresses(run);
  if (moved.size === 0) return;
  const { base } = store.addresses;
  const follow = (link: string): string | undefined => {
    const [, path = '', rest] = /^([^?#]*)(.*)$/s.exec(link.slice(base.length)) ?? [];
    const to = moved.get(comparablePath(decodePercent(path)));
    return to && to + rest;
  };

  for await (const rows of postsHolding(store.db, ['/'])) {
    const linking = rows.filter((row) => Object.keys(importedOf(row).links ?? {}).some(follow));
    const ids = await ofSource(run, survey.oldSite.name, linking);
    await amendPosts(store, ids, (row) => {
      const { links = {}, ...imported } = importedOf(row);
      const others = Object.entries(links).filter(([link]) => !follow(link));
      return {
        ...relinkPost(row, (link) => (Object.hasOwn(links, link) ? follow(link) : undefined)),
        imported: JSON.stringify({ ...imported, links: Object.fromEntries(others) }),
      };
    });
  }
}

async function ofSource(
  { store: { db } }: Run,
  source: string,
  posts: readonly { id: number }[],
): Promise<number[]> {
  if (posts.length === 0) return [];
  const ids = posts.map(({ id }) => id);
  const rows = await db.all(sql<{ new_id: number }>`
    select new_id from origins where kind = 'post' and source = ${source} and ${db.isIn('new_id', ids)}`);
  return rows.map((row) => row.new_id);
}

/** By each old path that is somebody else's here, the link that its post has now. */
async function takenAddresses(run: Run): Promise<Map<string, string>> {
  const { store, survey } = run;
  const source = survey.oldSite.name;
  const held: { id: number; path: string; moved: number }[] = [];
  for (const { new_id, marks: path } of [...(await originsOf(store.db, source, MOVED)).values()].flat()) {
    const holder = (await postsLike(store, path)).find((place) => comparablePath(place.path) === path)?.route;
    if (holder?.kind === 'single') held.push({ id: holder.id, path, moved: new_id });
  }
  const imported = new Set(await ofSource(run, source, held));
  const taken = held.filter(({ id }) => !imported.has(id));
  const ids = taken.map(({ moved }) => moved);
  const paths = await pathsOf(store, await linkRows(store, ids));
  return new Map(
    taken.flatMap(({ path, moved }) => {
      const now = paths.get(moved);
      return now ? [[path, store.addresses.link(now)]] : [];
    }),
  );
}
