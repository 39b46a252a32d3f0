import { byId, groupBy } from '../../kernel/collections.js';
import type { Html } from '../../kernel/html.js';
import { inSentence, readerLanguage } from '../../kernel/language.js';
import { formatNumber } from '../../kernel/numbers.js';
import { t } from '../../kernel/translate.js';
import { loadPosts } from '../../query/load.js';
import type { Query } from '../../query/model.js';
import { type Overview, overviewOf } from '../../query/overview.js';
import type { Post } from '../../query/post.js';
import { queryIds } from '../../query/run.js';
import { listPath } from '../frame/navigation.js';
import { changedLink, count } from '../frame/parts.js';
import { adminLink, pageNumber, type Visit } from '../visit.js';
import type { Column } from './columns.js';
import { type Layout, layoutOf } from './layout.js';
import { choiceOf } from './own-columns.js';
import { isPicture, Rows } from './rows.js';
import { listLink } from './state.js';
import { isInOwnOrder, isTree, type Place, pageOfTree } from './tree.js';

const MAX_CHILDREN = 10;

async function pageOf(
  visit: Visit,
  { type, totals: summed }: Layout,
  query: Query,
  limit: number,
): Promise<Omit<Overview, 'ids'> & { places: Place[] }> {
  const [page, keys] = [pageNumber(visit), summed.map(({ queryKey = '' }) => queryKey)];
  const asTree = isTree(type, query);
  const { ids, ...found } = await overviewOf(
    visit.admin,
    { ...query, page, limit: asTree ? 0 : limit },
    keys,
  );
  const tree = asTree && (await pageOfTree(visit.admin, type, query, (page - 1) * limit, limit));
  return { ...found, places: tree || ids.map((id) => ({ id, depth: 0 })) };
}

function heading(visit: Visit, rows: Rows, column: Column): Html {
  const { key, label, queryKey, index } = column;
  const hasCellLinks = key !== 'title' && !isPicture(column) && rows.isEditable(column);
  const sorted = visit.query.get('orderby') === key && (visit.query.get('order') === 'desc' ? 'desc' : 'asc');
  const link = changedLink(visit, { orderby: key, order: sorted === 'asc' ? 'desc' : 'asc' });
  return (
    <th
      scope="col"
      class={index?.total ? 'number' : undefined}
      aria-sort={sorted ? `${sorted}ending` : undefined}
      data-only={hasCellLinks ? key : undefined}
      data-noun={hasCellLinks ? inSentence(label) : undefined}
    >
      {queryKey ? <a href={link}>{label}</a> : label}
    </th>
  );
}

type RowsUnder = (parent: Place) => Promise<Html>;

/** The posts of other types that stand under these, such as quotes under their request. They do not count in paging. */
async function otherChildren(
  visit: Visit,
  { type }: Layout,
  ids: readonly number[],
  back: string,
  [before, after]: [number, number],
): Promise<RowsUnder[]> {
  const { admin, user } = visit;
  const kinds: RowsUnder[] = [];
  for (const child of admin.schema.types.values()) {
    const isUnder = child !== type && child.parents !== 'any' && child.parents.includes(type.name);
    if (!isUnder || !user.can(child.capabilities.edit)) continue;
    const found = await queryIds(admin, {
      types: [child.name],
      as: user,
      status: 'any',
      where: { parent: ids },
      limit: 'all',
    });
    const links = byId(
      await admin.db.kysely
        .selectFrom('posts')
        .select(['id', 'parent_id'])
        .where(admin.db.isIn('id', found.ids))
        .execute(),
    );
    const under = groupBy(found.ids, (id) => links.get(id)?.parent_id);
    const layout = await layoutOf(admin, user, child);
    const columns = layout.columns.filter(({ key }) => !['title', 'image', 'parent'].includes(key));
    const posts = await loadPosts(
      admin,
      [...under.values()].flatMap((all) => all.slice(0, MAX_CHILDREN)),
      { content: layout.needsContent },
    );
    const rows = await new Rows(visit, layout, back).prepare(columns, posts);
    const summary = (post: Post): Promise<Html[]> =>
      Promise.all(
        columns.map(async (column) => (
          <span class="value" data-label={column.label}>
            {await rows.value(post, column)}
          </span>
        )),
      );

    kinds.push(async ({ id, depth }) => {
      const shown: Html[] = [];
      for (const post of posts.filter(({ parentId }) => parentId === id)) {
        shown.push(
          <tr class="other" data-row={post.id}>
            <td class="tick" colspan={before} />
            {rows.heading(post, depth + 1, child.labels.singular)}
            {after > 0 && <td colspan={after}>{await summary(post)}</td>}
          </tr>,
        );
      }
      const total = under.get(id)?.length ?? 0;
      const all = adminLink(admin, listPath(child), { 'where[parent]': id });
      return [
        shown,
        total > MAX_CHILDREN && (
          <tr class="other">
            <td class="tick" colspan={before} />
            <td colspan={after + 1}>
              <a href={all}>
                {t('All {total} {items}', { total: count(total), items: inSentence(child.labels.plural) })}
              </a>
            </td>
          </tr>
        ),
      ];
    });
  }
  return kinds;
}

/** A page of a list as a table, and how many posts match in all. */
export async function listTable(
  visit: Visit,
  layout: Layout,
  query: Query,
): Promise<{ html: Html; totals?: Html; total: number; perPage: number }> {
  const { admin } = visit;
  const { type } = layout;
  const { columns, perPage } = await choiceOf(visit, layout);
  const { places, total, totals } = await pageOf(visit, layout, query, perPage);
  if (places.length === 0) return { html: null, total, perPage };

  const [ids, back, isMovable] = [
    places.map(({ id }) => id),
    listLink(visit, type.name),
    isInOwnOrder(type, query),
  ];
  const posts = byId(await loadPosts(admin, ids, { content: layout.needsContent }));
  const rows = await new Rows(visit, layout, back).prepare(columns, [...posts.values()]);
  const title = columns.findIndex(({ key }) => key === 'title');
  const children = !layout.children
    ? []
    : await otherChildren(visit, layout, ids, back, [
        title + 1 + Number(isMovable),
        columns.length - title - 1,
      ]);
  const body: Html[] = [];
  for (const place of places) {
    const post = posts.get(place.id);
    if (post) body.push(await rows.row(post, columns, place, isMovable));
    for (const under of place.isRepeated ? [] : children) body.push(await under(place));
  }
  const html = (
    <div class="scrolls">
      <table class="list posts">
        <thead>
          <tr>
            <td class="tick">
              <input
                type="checkbox"
                class="with-script"
                data-tick-all
                aria-label={t('Select all on this page')}
              />
            </td>
            {isMovable && <td class="mover" />}
            {columns.map((column) => heading(visit, rows, column))}
          </tr>
        </thead>
        <tbody>{body}</tbody>
      </table>
    </div>
  );
  return { html, totals: await totalsTable(layout, totals), total, perPage };
}

/** The figures over all that a query matches, with a row for each currency. */
async function totalsTable(layout: Layout, totals: Overview['totals']): Promise<Html> {
  const rows: Html[] = [];
  for (const [at, { label, index, cell }] of layout.totals.entries()) {
    const show = async (value: unknown): Promise<Html> => {
      // A sum of stars is no rating, so a plain number is written as one.
      if (typeof value === 'number')
        return Math.abs(value) < 10_000 && Number.isInteger(value)
          ? String(value)
          : formatNumber(value, readerLanguage());
      return cell?.({ fields: { [index?.field ?? '']: value } } as Post);
    };
    for (const { count: values, sum, average, min, max } of totals[at] ?? []) {
      rows.push(
        <tr>
          <th scope="row">{label}</th>
          {(await Promise.all([sum, average, min, max].map(show))).map((figure) => (
            <td>{figure}</td>
          ))}
          <td>{count(values)}</td>
        </tr>,
      );
    }
  }
  return (
    rows.length > 0 && (
      <section class="totals" aria-label={t('Totals of all that match')} tabindex={0}>
        <table>
          <thead>
            <tr>
              {[t('Of all that match'), t('Sum'), t('Average'), t('Least'), t('Most'), t('Values')].map(
                (label) => (
                  <th scope="col">{label}</th>
                ),
              )}
            </tr>
          </thead>
          <tbody>{rows}</tbody>
        </table>
      </section>
    )
  );
}
