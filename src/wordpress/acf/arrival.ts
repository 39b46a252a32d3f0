import type { Database } from '../../db/database.js';
import { describeItem, type Tally } from '../import/report.js';
import type { Survey } from '../import/survey.js';
import type { Item, Note } from './items.js';
import { type AcfPost, assemble, FIELD, toAcfPost } from './posts.js';
import { isOn, textOf, wordsOf } from './settings.js';
import { itemsOf, joinSources, readSources, type Sources, writeSources } from './sources.js';

/** All that the site has of ACF once an import's share is added. */
export interface Arrival {
  readonly items: readonly Item[];
  /** Whether this import holds it. */
  isNew(item: Item): boolean;
  /** Whether it was in the API before this import. */
  wasInApi(item: Item): boolean;
  /** The report speaks only of what this import holds, and says each thing once. */
  noteOf(item: Item): Note;
}

/** What an export holds of ACF. */
export function sourcesIn({ acfItems, oldSite }: Survey, tally: Tally): Sources {
  const posts = acfItems.flatMap((item): AcfPost | [] => {
    const post = toAcfPost(item, oldSite.name);
    if (!post && item.status !== 'auto-draft')
      tally.leftOut.add(
        'A definition of ACF cannot be read. Its values are kept as they are',
        describeItem(item),
      );
    else if (post?.isTrashed && post.type !== FIELD)
      tally.leftOut.add('A definition of ACF was in the trash', describeItem(item));
    return post ?? [];
  });
  return { items: [], posts };
}

/** Stores what an import brings, and counts it. Gives nothing for a site that has nothing of ACF. */
export async function arrive(db: Database, brought: Sources, tally: Tally): Promise<Arrival | undefined> {
  const earlier = await readSources(db);
  const sources = joinSources(earlier, brought);
  if (sources.items.length + sources.posts.length === 0) return undefined;
  if (JSON.stringify(sources) !== JSON.stringify(earlier)) await writeSources(db, sources);

  const known = new Map(itemsOf(earlier).map((item) => [item.key, item]));
  const [fromJson, fromPosts] = [brought.items, assemble(brought.posts)];
  const own = new Map([...fromJson, ...fromPosts].map((item) => [item.key, item]));
  for (const { key, sort } of own.values()) tally.countPost(sort, known.has(key) ? 'alreadyThere' : 'added');
  for (const { key, title } of fromPosts)
    if (sources.items.some((item) => item.key === key))
      tally.changed.add('ACF’s JSON goes before a definition of the same key in an export', wordsOf(title));
  const parents = new Set(sources.posts.map(({ source, id }) => `${source} ${id}`));
  for (const { type, source, parent, settings, isTrashed } of brought.posts)
    if (type === FIELD && !isTrashed && !parents.has(`${source} ${parent}`))
      tally.leftOut.add(
        'A field of ACF comes in once the file with its group is imported',
        textOf(settings.name),
      );

  const said = new Set<string>();
  return {
    items: itemsOf(sources),
    isNew: ({ key }) => own.has(key),
    wasInApi: ({ key }) => known.get(key)?.isActive === true && isOn(known.get(key)?.settings.show_in_rest),
    noteOf:
      ({ key, title }) =>
      (reason, example) => {
        const place = [wordsOf(title) || key, example].filter(Boolean).join(': ');
        // Someone may have to see to each, so a few examples would not do.
        if (own.has(key) && !said.has(reason + place)) tally.changed.add(reason, place, 1, 200);
        said.add(reason + place);
      },
  };
}
