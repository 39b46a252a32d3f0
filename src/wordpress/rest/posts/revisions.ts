import { z } from 'zod';
import type { Snapshot } from '../../../content/revisions.js';
import { loadPost } from '../../../content/save-post.js';
import type { Tables } from '../../../db/tables.js';
import { readFields } from '../../../fields/field-set.js';
import { fold } from '../../../kernel/text.js';
import { fromUtc, toLocalTime } from '../../../kernel/time.js';
import type { Post } from '../../../query/post.js';
import { withParagraphs } from '../../../web/text/paragraphs.js';
import { renderText } from '../../../web/text/render.js';
import { contextArgs, ifAny } from '../args.js';
import { v2Link, WP_V2 } from '../bases.js';
import { type Call, endpoint, type Json, pathId, type Route } from '../call.js';
import { allow, RestError } from '../errors.js';
import { type Fielded, metaKeys } from '../meta.js';
import { direction, listArgs, placeOf, requirePage, skipOf } from '../paging.js';
import { INTEGER, key, link, MOMENT, markupKey, one, Shape, TEXT } from '../shape.js';
import { nameToHtml } from '../text.js';
import { edits, knowsType, may, requirePost } from './access.js';
import type { Parts } from './parts.js';

type Row = Tables['revisions'];

interface RevisionItem extends Fielded {
  readonly row: Row;
  readonly snapshot: Snapshot;
  /** The post as it is now, for shortcodes. */
  readonly post: Post;
}

const listing = z.object({
  ...listArgs,
  // WordPress gives all of them unless told otherwise, and no more than 100 are kept.
  per_page: listArgs.per_page.unwrap().default(100),
  order: direction.default('desc'),
  orderby: z.enum(['date', 'id', 'include', 'relevance', 'slug', 'include_slugs', 'title']).default('date'),
});

const snapshotOf = (row: Row): Snapshot => JSON.parse(row.snapshot);

function shapeOf({ type, fields }: Parts, base: string): Shape<RevisionItem> {
  const local = ({ row }: RevisionItem, { site }: Call): string =>
    toLocalTime(fromUtc(row.created_at), site.settings.timeZone);
  const self = ({ row }: RevisionItem, { site }: Call): string =>
    v2Link(site, `${base}/${row.post_id}/revisions/${row.id}`);
  return new Shape<RevisionItem>(
    `${type.name}-revision`,
    {
      author: key('embed', INTEGER, ({ row }) => row.user_id ?? 0),
      date: key('embed', MOMENT, local),
      date_gmt: key('view', MOMENT, ({ row }) => row.created_at),
      id: key('embed', INTEGER, ({ row }) => row.id),
      modified: key('view', MOMENT, local),
      modified_gmt: key('view', MOMENT, ({ row }) => row.created_at),
      parent: key('embed', INTEGER, ({ row }) => row.post_id),
      slug: key('embed', TEXT, ({ row }) => `${row.post_id}-revision-v1`),
      guid: key('view', { type: 'object' }, (item, call) => ({ rendered: self(item, call) })),
      title: markupKey('title', 'embed', {
        raw: ({ snapshot }) => snapshot.title,
        rendered: ({ snapshot }) => nameToHtml(snapshot.title),
      }),
      content: markupKey('content', 'view', {
        raw: ({ snapshot }) => snapshot.content,
        rendered: ({ snapshot, post }, { site }) => renderText(site, snapshot.content, post),
      }),
      excerpt: markupKey('excerpt', 'embed', {
        raw: ({ snapshot }) => snapshot.excerpt,
        rendered: ({ snapshot }) => withParagraphs(snapshot.excerpt),
      }),
      ...metaKeys(fields, (actor) => edits(actor, type) && fields),
    },
    ({ row }, { site }) => ({ parent: [link(v2Link(site, `${base}/${row.post_id}`))] }),
  );
}

/** A post keeps few enough revisions to sort them here. */
function choose(rows: readonly Row[], params: z.output<typeof listing>): Row[] {
  const { include, exclude, search, orderby, order } = params;
  const words = fold(search ?? '')
    .split(/\s+/)
    .filter(Boolean);
  const holdsWords = (row: Row): boolean => {
    const { title, content, excerpt } = snapshotOf(row);
    const text = fold(`${title} ${content} ${excerpt}`);
    return words.every((word) => text.includes(word));
  };
  const found = rows.filter(
    (row) =>
      (ifAny(include)?.includes(row.id) ?? true) &&
      !exclude?.includes(row.id) &&
      (words.length === 0 || holdsWords(row)),
  );
  if (orderby === 'include' && include?.length)
    return found.sort((a, b) => include.indexOf(a.id) - include.indexOf(b.id));
  if (orderby === 'title') {
    const titles = new Map(found.map((row) => [row, fold(snapshotOf(row).title)]));
    found.sort((a, b) => (titles.get(a) ?? '').localeCompare(titles.get(b) ?? '', 'en'));
  }
  return order === 'desc' ? found.reverse() : found;
}

export function revisionRoutes(parts: Parts, base: string): Route[] {
  const { type } = parts;
  const shape = shapeOf(parts, base);
  const permit = async (call: Call): Promise<number> => {
    const row = await requirePost(call.site, type, pathId(call, 'parent'), 'rest_post_invalid_parent');
    allow(call.actor, may(call, 'edit', row), 'rest_cannot_read', 'see the revisions of this post');
    return row.id;
  };
  const rowsOf = ({ site }: Call, id: number) =>
    site.db.kysely.selectFrom('revisions').selectAll().where('post_id', '=', id).orderBy('id');
  const show = async (call: Call, id: number, rows: readonly Row[]): Promise<Json[]> => {
    const post = await loadPost(call.site, id);
    const items = rows.map((row) => {
      const snapshot = snapshotOf(row);
      return {
        row,
        snapshot,
        post,
        mayEdit: true,
        values: readFields(type.fields, JSON.parse(snapshot.fields)),
      };
    });
    return shape.present(call, items);
  };

  const list = endpoint({
    methods: ['GET'],
    summary: 'List the revisions of a post',
    returns: 'list',
    args: listing,
    permit,
    async run(call, params, id) {
      const found = choose(await rowsOf(call, id).execute(), params);
      const place = placeOf(params, found.length);
      requirePage(place, 'rest_revision_invalid_page_number');
      return {
        list: place,
        body: await show(call, id, found.slice(skipOf(params)).slice(0, params.per_page)),
      };
    },
  });
  const read = endpoint({
    methods: ['GET'],
    summary: 'Read a revision',
    args: z.object(contextArgs),
    permit,
    async run(call, _params, id) {
      const rows = await rowsOf(call, id).where('id', '=', pathId(call)).execute();
      if (rows.length === 0)
        throw new RestError(404, 'rest_post_invalid_id', 'The post has no such revision.');
      return one(await show(call, id, rows));
    },
  });
  const shared = {
    namespace: WP_V2,
    numbers: ['parent', 'id'],
    item: shape,
    isShownTo: (actor) => knowsType(actor, type),
  } satisfies Partial<Route>;
  return [
    { ...shared, path: `/${base}/:parent/revisions`, endpoints: [list] },
    { ...shared, path: `/${base}/:parent/revisions/:id`, endpoints: [read] },
  ];
}
