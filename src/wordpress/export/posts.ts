import type { MediaStore } from '../../content/media/placement.js';
import { sql } from '../../db/sql.js';
import type { PostRow, Tables, TermRow } from '../../db/tables.js';
import type { Values } from '../../fields/field.js';
import { groupBy } from '../../kernel/collections.js';
import { fromUtc } from '../../kernel/time.js';
import { authorsOf, linkOf, pathsOf, termsOfPosts } from '../../query/links.js';
import { mediaFields } from '../../query/media.js';
import { comparablePath } from '../../schema/addresses.js';
import { withSoundForms } from '../acf/meta.js';
import { importedOf, plainTitle } from '../imported.js';
import { mapContentLinks, mapHtmlLinks, mapValueLinks } from '../links.js';
import { encodeSlug, type Meta, toSlug } from '../wxr/records.js';
import { commentsOf } from './comments.js';
import { element, elements, metaElements, moreElement, toHtml, toWordPressTime } from './markup.js';
import { toMeta } from './meta.js';
import { statusOf, withOwnMeta } from './own-meta.js';
import { slugOf, termReference } from './terms.js';
import type { WholeLinks } from './whole-links.js';

const BATCH = 100;
const OLD_SLUG_KEY = '_wp_old_slug';

/** What is written of a post beside its row. */
interface Around {
  readonly link: string;
  readonly path: string | undefined;
  readonly author: string;
  readonly terms: readonly TermRow[];
  readonly formerPaths: readonly string[];
}

/** All posts, of every type and status, in the order of their ids. */
export async function* postItems(
  store: MediaStore,
  links: WholeLinks,
  lastId: number,
): AsyncGenerator<string> {
  const { db, schema, addresses } = store;
  for (let after = 0; ; ) {
    const rows = await db.all(sql<PostRow>`
      select * from posts where id > ${after} and id <= ${lastId} order by id limit ${BATCH}`);
    const ids = rows.map(({ id }) => id);
    if (ids.length === 0) return;
    const [terms, authors] = [await termsOfPosts(db, ids), await authorsOf(store, rows)];
    const paths = await pathsOf(
      store,
      rows.filter(({ type }) => schema.types.has(type)),
      { terms, authors },
    );
    const theirs = db.isIn('post_id', ids);
    const redirects = groupBy(
      await db.all(sql<Tables['redirects']>`select * from redirects where ${theirs} order by path`),
      (row) => row.post_id,
    );
    const commented = await db.all(
      sql<{ post_id: number }>`select distinct post_id from comments where ${theirs}`,
    );
    const absent = await absentReferences(store, ids);

    for (const row of rows) {
      const path = paths.get(row.id);
      const whole = {
        ...row,
        image_id: row.image_id ?? absent.get(`${row.id} image`) ?? null,
        parent_id: row.parent_id ?? absent.get(`${row.id} parent`) ?? null,
      };
      yield await startOfItem(store, links, whole, {
        path,
        link: addresses.url(linkOf(store, row, path)),
        author: authors.get(row.author_id ?? 0)?.login ?? '',
        terms: terms.get(row.id) ?? [],
        formerPaths: redirects.get(row.id)?.map((one) => one.path) ?? [],
      });
      if (commented.some(({ post_id }) => post_id === row.id)) yield* commentsOf(db, row.id);
      yield '</item>\n';
      after = row.id;
    }
  }
}

/** The featured images and parents that were not in their file, unless their id now means another post. */
async function absentReferences({ db }: MediaStore, ids: readonly number[]): Promise<Map<string, number>> {
  const rows = await db.all(sql<Tables['loose_ends']>`
    select * from loose_ends
    where ${db.isIn('post_id', ids)} and not exists (select 1 from posts where id = old_id)`);
  return new Map(rows.map(({ post_id, place, old_id }) => [`${post_id} ${place}`, old_id]));
}

async function startOfItem(
  store: MediaStore,
  links: WholeLinks,
  row: PostRow,
  around: Around,
): Promise<string> {
  const { addresses, schema } = store;
  const imported = importedOf(row);
  const stored: Values = JSON.parse(row.fields);
  const isAttachment = row.type === 'attachment';
  const values = isAttachment
    ? Object.fromEntries(Object.entries(stored).filter(([key]) => !Object.hasOwn(mediaFields, key)))
    : stored;
  const { meta, typed } = toMeta(
    values,
    schema.types.get(row.type)?.fields ?? {},
    row.imported ? await withSoundForms(store.db, imported) : undefined,
  );
  const { texts, meant } = await links.apply(imported, (map) => ({
    content: mapContentLinks(row.content, map),
    excerpt: mapHtmlLinks(row.excerpt, map),
    meta: meta.map(([key, text]) => [key, mapValueLinks(text, map)] as const),
  }));

  const hasItsTitle = imported.title !== undefined && plainTitle(imported.title) === row.title;
  const slug = slugOf(row);
  const date = imported.date?.[1] === row.date ? imported.date[0] : toWordPressTime(row.date);
  const allMeta = withOwnMeta(store, row, stored, imported, texts.meta);
  return [
    '<item>\n',
    elements('', {
      title: hasItsTitle ? imported.title : toHtml(row.title),
      link: around.link,
      pubDate: fromUtc(row.date_utc).toUTCString().replace('GMT', '+0000'),
      'dc:creator': around.author,
    }),
    element('guid', imported.guid || addresses.url(`${addresses.base}/?p=${row.id}`), ' isPermaLink="false"'),
    elements('', { description: '', 'content:encoded': texts.content, 'excerpt:encoded': texts.excerpt }),
    elements('wp:', {
      post_id: row.id,
      post_date: date,
      // That is how WordPress marks a draft whose date is only that of its last save.
      post_date_gmt: row.date_fixed ? toWordPressTime(row.date_utc) : '0000-00-00 00:00:00',
      post_modified: toWordPressTime(row.modified),
      post_modified_gmt: toWordPressTime(row.modified_utc),
      comment_status: row.comments_open ? 'open' : 'closed',
      ping_status: imported.pingStatus || 'closed',
      post_name: slug,
      status: statusOf(row, imported),
      post_parent: row.parent_id ?? 0,
      menu_order: row.menu_order,
      post_type: row.type,
      post_password: row.password,
      is_sticky: row.sticky,
      attachment_url: isAttachment ? addresses.url(String(stored.url ?? '')) : undefined,
    }),
    moreElement({
      slug: toSlug(slug) === row.slug ? undefined : row.slug,
      values: typed,
      paths: [...around.formerPaths],
      links: meant,
    }),
    ...around.terms.map((term) => termReference(term.taxonomy, slugOf(term), term.name)),
    metaElements('wp:postmeta', [...allMeta, ...oldSlugs(around, allMeta)]),
  ].join('');
}

/** WordPress redirects from a post's former slugs, and from no other address. */
function oldSlugs({ path = '', formerPaths }: Around, meta: Meta): Meta {
  const now = comparablePath(path);
  const folder = now.slice(0, now.lastIndexOf('/') + 1);
  const known = meta.flatMap(([key, slug]) => (key === OLD_SLUG_KEY ? toSlug(slug) : []));
  return formerPaths
    .flatMap((former) => (former !== now && former.startsWith(folder) ? former.slice(folder.length) : []))
    .filter((slug) => !slug.includes('/') && !known.includes(slug))
    .map((slug) => [OLD_SLUG_KEY, encodeSlug(slug)]);
}
