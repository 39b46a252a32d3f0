import { makeSlugsUnique } from '../../content/slugs.js';
import { readStored, replacePosts } from '../../content/write.js';
import type { PostRow, Tables } from '../../db/tables.js';
import type { Fields } from '../../fields/field.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { withAncestors } from '../../query/links.js';
import { followContentIds } from './content-ids.js';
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
    const id = plan.presentIdOf(end.old_id);
    if (id === undefined) continue;
    await kysely
      .deleteFrom('loose_ends')
      .where((where) => where.and(end))
      .execute();
    const [before] = await readStored(store.db, [end.post_id]);
    const change = before && (await changeFor(run, before.row, end, id));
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
  { place, old_id }: Tables['loose_ends'],
  id: number,
): Promise<Partial<PostRow> | undefined> {
  if (place === 'image') return row.image_id ? undefined : { image_id: id };
  if (place === 'parent')
    return row.parent_id || (await withAncestors(store.db, [id])).has(row.id) ? undefined : { parent_id: id };
  const [column, ...path] = place.split('.');
  if (column === 'content') {
    const content = followContentIds(row.content, (old, position) =>
      old === old_id && position === Number(path[0]) ? id : undefined,
    );
    return content === row.content ? undefined : { content };
  }
  const stored = JSON.parse(row.fields);
  const isSet = addReference(store.schema.types.get(row.type)?.fields ?? {}, stored, path, id);
  return isSet ? { fields: JSON.stringify(stored) } : undefined;
}

/** Puts an id into the field at a path such as `slides.0.image`, if that is still there and has room. */
function addReference(
  fields: Fields,
  stored: unknown,
  [name = '', ...rest]: readonly string[],
  id: number,
): boolean {
  const field = own(fields, name);
  if (!field || !isRecord(stored)) return false;
  const value = stored[name];
  if (field.inner && Array.isArray(value)) {
    const row = value[Number(rest[0])];
    const inRow = field.kind === 'flexible' ? own(field.inner, row?.layout)?.inner : field.inner;
    return addReference(inRow ?? {}, row, rest.slice(1), id);
  }
  if (field.inner) return addReference(field.inner, value, rest, id);
  if (!field.form.source || (!field.options.many && value)) return false;
  stored[name] = field.options.many ? [...toList(value || []), id] : id;
  return true;
}
