import { type Sql, sql } from '../../db/sql.js';
import type { PickerItem, PickerSource } from '../../fields/form/form.js';
import { byId } from '../../kernel/collections.js';
import { fold, slugify } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { loadPosts } from '../../query/load.js';
import { mediaOf } from '../../query/media.js';
import type { AnyWhere, Query } from '../../query/model.js';
import { queryIds } from '../../query/run.js';
import { STATUS_LABELS } from '../edit/subject.js';
import type { Visit } from '../visit.js';

export const NEW = 'new:';
const FOUND = { post: 10, user: 10, term: 10, media: 24 };

/** The items with these ids, in their order. One that is gone, or hidden from the user, keeps its place. */
export async function lookUp(
  visit: Visit,
  source: PickerSource,
  ids: readonly string[],
): Promise<PickerItem[]> {
  const numbers = ids.filter((id) => /^\d{1,15}$/.test(id)).map(Number);
  const items =
    numbers.length > 0 ? await find(visit, { ...source, accept: undefined }, { ids: numbers }) : [];
  const known = byId(items.map((item) => ({ item, id: Number(item.id) })));
  return ids.map((id) =>
    id.startsWith(NEW)
      ? { id, label: id.slice(NEW.length) }
      : (known.get(Number(id))?.item ?? { id, label: `#${id}`, hint: t('not available') }),
  );
}

/** The first few items whose name holds the text. */
export async function search(visit: Visit, source: PickerSource, text: string): Promise<PickerItem[]> {
  const found = await find(visit, source, { text });
  const isNew = source.create && text !== '' && !found.some(({ label }) => fold(label) === fold(text));
  return isNew ? [...found, { id: NEW + text, label: text, hint: t('new') }] : found;
}

/** Files that have the text in their title, name or alternative text, or its words in their caption or description. */
export async function filesMatching({ admin }: Visit, text: string): Promise<AnyWhere> {
  if (text === '') return {};
  const files: Query = { types: ['attachment'], status: 'any', limit: 1000, orderBy: { date: 'desc' } };
  const name = slugify(text.replace(/\.\w+$/, '')) || text;
  const described = await queryIds(admin, {
    ...files,
    where: { or: [{ alt: { contains: text } }, { url: { contains: `/${name}` } }] },
  });
  const worded = await queryIds(admin, { ...files, search: text });
  return { or: [{ title: { contains: text } }, { id: [...described.ids, ...worded.ids] }] };
}

type Wanted = { readonly ids: readonly number[] } | { readonly text: string };

async function find(visit: Visit, source: PickerSource, wanted: Wanted): Promise<PickerItem[]> {
  const { db, schema } = visit.admin;
  const limit = 'ids' in wanted ? wanted.ids.length : FOUND[source.kind];
  const matching = (...texts: Sql[]): Sql =>
    'ids' in wanted
      ? db.isIn('id', wanted.ids)
      : sql`(${sql.join(
          texts.map((text) => db.syntax.contains(text, fold(wanted.text))),
          sql` or `,
        )})`;

  if (source.kind === 'user') {
    const users = await db.all(sql<{ id: number; name: string }>`
      select id, name from users where ${matching(sql`name_key`, sql`login_key`)} order by name_key limit ${limit}`);
    return users.map(({ id, name }) => ({ id: String(id), label: name }));
  }
  if (source.kind === 'term') {
    const taxonomies = source.types ?? [];
    const terms = await db.all(sql<{ id: number; name: string; taxonomy: string }>`
      select id, name, taxonomy from terms where ${db.isIn('taxonomy', taxonomies)} and ${matching(sql`name_key`)}
      order by length(name_key), name_key limit ${limit}`);
    const hintOf = (taxonomy: string): string | undefined =>
      taxonomies.length > 1 ? schema.taxonomy(taxonomy).labels.singular : undefined;
    return terms.map(({ id, name, taxonomy }) => ({ id: String(id), label: name, hint: hintOf(taxonomy) }));
  }

  const types = source.types ?? [...schema.types.keys()];
  const kinds = source.accept?.some((kind) => kind.startsWith('.')) ? undefined : source.accept;
  const ofKind: AnyWhere = kinds
    ? { or: kinds.map((kind) => ({ mimeType: { startsWith: kind.replace(/\*$/, '') } })) }
    : {};
  const named = async (text: string): Promise<AnyWhere> =>
    source.kind === 'media' ? filesMatching(visit, text) : { title: { contains: text } };
  const { ids } = await queryIds(visit.admin, {
    types,
    where: 'ids' in wanted ? { id: wanted.ids } : { and: [await named(wanted.text), ofKind] },
    status: 'ids' in wanted ? ['any', 'trash'] : 'any',
    orderBy: { date: 'desc' },
    limit,
    as: visit.user,
  });
  return (await loadPosts(visit.admin, ids, { content: false })).map((post) => ({
    id: String(post.id),
    label: post.title || `#${post.id}`,
    hint: [
      types.length > 1 && schema.type(post.type).labels.singular,
      post.status !== 'publish' && (STATUS_LABELS[post.status] ?? post.status),
    ]
      .filter(Boolean)
      .join(', '),
    media: source.kind === 'media' ? mediaOf(post) : undefined,
  }));
}
