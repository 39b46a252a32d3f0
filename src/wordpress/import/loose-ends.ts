import { makeSlugsUnique } from '../../content/slugs.js';
import { readStored, replacePosts } from '../../content/write.js';
import type { PostRow } from '../../db/tables.js';
import { own, toList } from '../../kernel/check.js';
import { withAncestors } from '../../query/links.js';
import type { Run } from './run.js';

/** Completes the posts of earlier files that pointed at posts which this one has brought. */
export async function tieLooseEnds(run: Run): Promise<void> {
  const { store, plan, survey, tally } = run;
  const { kysely } = store.db;
  for (const end of await kysely
    .selectFrom('loose_ends')
    .selectAll()
    .where('source', '=', survey.oldSite.name)
    .execute()) {
    const id = plan.idOf(end.old_id);
    if (id === undefined) continue;
    await kysely
      .deleteFrom('loose_ends')
      .where((where) => where.and(end))
      .execute();
    const [before] = await readStored(store.db, [end.post_id]);
    const change = before && (await changeFor(run, before.row, end.place, id));
    if (!before || !change) continue;
    const row = { ...before.row, ...change };
    if (change.parent_id) await makeSlugsUnique(store, [row]);
    await replacePosts(store, [before], [{ ...before, row }]);
    tally.changed.add(
      'A post from an earlier file got what it was missing',
      `${row.type} ${row.id}: ${end.place}`,
    );
  }
}

// What has been set here in the meantime stays.
async function changeFor(
  { store }: Run,
  row: PostRow,
  place: string,
  id: number,
): Promise<Partial<PostRow> | undefined> {
  if (place === 'image') return row.image_id ? undefined : { image_id: id };
  if (place === 'parent')
    return row.parent_id || (await withAncestors(store.db, [id])).has(row.id) ? undefined : { parent_id: id };
  const name = place.slice('fields.'.length);
  const [field, stored] = [own(store.schema.types.get(row.type)?.fields ?? {}, name), JSON.parse(row.fields)];
  if (!field?.form.source || (!field.options.many && stored[name])) return undefined;
  return {
    fields: JSON.stringify({
      ...stored,
      [name]: field.options.many ? [...toList(stored[name] || []), id] : id,
    }),
  };
}
