import { sql } from '../../../db/sql.js';
import type { CommentRow } from '../../../db/tables.js';
import { isWebAddress } from '../../../fields/kinds/url.js';
import { byId, distinct } from '../../../kernel/collections.js';
import { linkOf, pathsOf } from '../../../query/links.js';
import { commentHtml } from '../../../web/text/comment-text.js';
import { typeBase, v2Link } from '../bases.js';
import type { Call, Json } from '../call.js';
import { wants } from '../key-tree.js';
import { type PostHead, postHeads } from '../posts/access.js';
import { INTEGER, key, type Links, link, MOMENT, markupKey, OBJECT, Shape, TEXT, URI } from '../shape.js';
import { nameToHtml } from '../text.js';

interface CommentItem {
  readonly row: CommentRow;
  readonly post: PostHead | undefined;
  readonly postLink: string;
  readonly hasReplies: boolean;
}

function linksOf({ row, post, hasReplies }: CommentItem, { site }: Call): Links {
  const { id, user_id: user, parent_id: parent } = row;
  const at = (path: string): string => v2Link(site, path);
  return {
    self: [link(at(`comments/${id}`))],
    collection: [link(at('comments'))],
    author: user !== null && [link(at(`users/${user}`), ['user', user])],
    up: !!post && [
      link(at(`${typeBase(site.schema, post.type)}/${post.id}`), ['post', post.id], { post_type: post.type }),
    ],
    'in-reply-to': parent !== null && [link(at(`comments/${parent}`), ['comment', parent])],
    children: hasReplies && [link(at(`comments?parent=${id}`))],
  };
}

export const commentShape = new Shape<CommentItem>(
  'comment',
  {
    id: key('embed', INTEGER, ({ row }) => row.id),
    post: key('view', INTEGER, ({ row }) => row.post_id),
    parent: key('embed', INTEGER, ({ row }) => row.parent_id ?? 0),
    author: key('embed', INTEGER, ({ row }) => row.user_id ?? 0),
    author_name: key('embed', TEXT, ({ row }) => nameToHtml(row.author_name)),
    author_email: key('edit', TEXT, ({ row }) => row.author_email),
    author_url: key('embed', TEXT, ({ row }) => (isWebAddress(row.author_url) ? row.author_url : '')),
    author_ip: key('edit', TEXT, ({ row }) => row.author_ip),
    author_user_agent: key('edit', TEXT, () => ''),
    date: key('embed', MOMENT, ({ row }) => row.date),
    date_gmt: key('view', MOMENT, ({ row }) => row.date_utc),
    content: markupKey('content', 'embed', {
      raw: ({ row }) => row.content,
      rendered: ({ row }) => commentHtml(row.content),
    }),
    link: key(
      'embed',
      URI,
      ({ row, postLink }, { site }) => `${site.addresses.url(postLink)}#comment-${row.id}`,
    ),
    status: key('view', TEXT, ({ row }) => (row.status === 'pending' ? 'hold' : row.status)),
    type: key('embed', TEXT, ({ row }) => row.kind),
    meta: key('view', OBJECT, () => ({})),
  },
  linksOf,
);

export async function showComments(call: Call, rows: readonly CommentRow[]): Promise<Json[]> {
  const { site } = call;
  const [hasLink, hasLinks] = [
    commentShape.shows(call, 'link'),
    wants(call.keys, '_links') && rows.length > 0,
  ];
  const postIds = distinct(rows.map((row) => row.post_id));
  const posts = byId(hasLink || hasLinks ? await postHeads(site, postIds) : []);
  const paths = hasLink ? await pathsOf(site, [...posts.values()]) : undefined;
  const answered = byId(
    hasLinks
      ? await site.db.all(sql<{ id: number }>`
          select distinct parent_id as id from comments
          where ${site.db.isIn('post_id', postIds)} and status = 'approved' and parent_id is not null`)
      : [],
  );
  const items = rows.map((row) => {
    const post = posts.get(row.post_id);
    const postLink = post ? linkOf(site, post, paths?.get(post.id)) : '/';
    return { row, post, postLink, hasReplies: answered.has(row.id) };
  });
  return commentShape.present(call, items);
}
