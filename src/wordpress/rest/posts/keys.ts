import { slugify } from '../../../kernel/text.js';
import type { Post } from '../../../query/post.js';
import { hasBlocks } from '../../../web/text/blocks.js';
import { contentOfPost, excerptOfPost } from '../../../web/text/post-text.js';
import { encodeSlug } from '../../wxr/records.js';
import type { Call, RestSite } from '../call.js';
import { metaKeys } from '../meta.js';
import { FLAG, INTEGER, type Key, type Keys, key, listOf, MOMENT, markupKey, TEXT, URI } from '../shape.js';
import { nameToHtml } from '../text.js';
import { edits } from './access.js';
import type { PostItem } from './item.js';
import { mediaKeys } from './media-keys.js';
import { FORMAT, type Parts, seesTerms, statusOut, when } from './parts.js';

const OPEN_OR_CLOSED = { type: 'string', enum: ['open', 'closed'] };

// An imported post keeps its identifier, as it does in feeds.
const guidOf = ({ row }: PostItem, { site }: Call): string =>
  (row.imported && JSON.parse(row.imported).guid) ||
  site.addresses.url(`${site.addresses.base}/?p=${row.id}`);

/** Clients look for WordPress's own mark at the end of an excerpt that was cut. */
async function excerptHtml(site: RestSite, post: Post): Promise<string> {
  const text = await excerptOfPost(site, post, undefined, (start) => `${start} […]`);
  return text && `<p>${nameToHtml(text).replace(/\[…\]$/, '[&hellip;]')}</p>\n`;
}

const guid = key<PostItem>(
  'view',
  { type: 'object', properties: { raw: TEXT, rendered: TEXT } },
  (item, call) => ({
    rendered: guidOf(item, call),
    ...(call.context === 'edit' && { raw: guidOf(item, call) }),
  }),
);

const title = markupKey<PostItem>('title', 'embed', {
  raw: ({ row }) => row.title,
  rendered: ({ row }) => nameToHtml(row.title),
});

const content = markupKey<PostItem>('content', 'view', {
  raw: ({ post }) => post?.content,
  rendered: ({ post, isOpen }, { site }) => (post && isOpen ? contentOfPost(site, post) : ''),
  more: {
    schemas: { protected: FLAG, block_version: { ...INTEGER, context: ['edit'] } },
    of: ({ row, post }, { context }) => ({
      protected: row.password !== '',
      ...(context === 'edit' && { block_version: Number(hasBlocks(post?.content ?? '')) }),
    }),
  },
});

const excerpt = markupKey<PostItem>('excerpt', 'embed', {
  raw: ({ post }) => post?.excerpt,
  rendered: ({ post, isOpen }, { site }) => (post && isOpen ? excerptHtml(site, post) : ''),
  more: { schemas: { protected: FLAG }, of: ({ row }) => ({ protected: row.password !== '' }) },
});

const format = key<PostItem>('view', TEXT, ({ terms }) => {
  const term = terms.find(({ taxonomy }) => taxonomy === FORMAT.taxonomy);
  return term ? term.slug.replace(FORMAT.prefix, '') : 'standard';
});

function termKeys({ type, taxonomies }: Parts): Keys<PostItem> {
  const keys = taxonomies.map(({ taxonomy, key: name }): [string, Key<PostItem>] => [
    name,
    key(
      'view',
      (actor) => (seesTerms(actor, type, taxonomy) ? listOf(INTEGER) : undefined),
      ({ terms }, { actor }) =>
        seesTerms(actor, type, taxonomy)
          ? terms.filter((term) => term.taxonomy === taxonomy.name).map(({ id }) => id)
          : undefined,
    ),
  ]);
  return Object.fromEntries(keys);
}

/** The keys of a type's posts, in WordPress's order. */
export function postKeys(parts: Parts): Keys<PostItem> {
  const { type, fields, isMedia, isBlog, hasParent, has } = parts;
  const only: (condition: boolean, keys: Keys<PostItem>) => Keys<PostItem> = when;
  return {
    id: key('embed', INTEGER, ({ row }) => row.id),
    date: key('embed', MOMENT, ({ row }) => row.date),
    date_gmt: key('view', MOMENT, ({ row }) => row.date_utc),
    guid,
    modified: key('view', MOMENT, ({ row }) => row.modified),
    modified_gmt: key('view', MOMENT, ({ row }) => row.modified_utc),
    ...only(!isMedia, { password: key('edit', TEXT, ({ row }) => row.password) }),
    slug: key('embed', TEXT, ({ row }) => encodeSlug(row.slug)),
    status: key('view', TEXT, ({ row }) => statusOut(parts, row.status)),
    type: key('embed', TEXT, ({ row }) => row.type),
    link: key('embed', URI, ({ url }) => url),
    ...only(has('title'), { title }),
    ...only(has('editor') && !isMedia, { content }),
    ...only(has('excerpt') && !isMedia, { excerpt }),
    ...only(has('author'), { author: key('embed', INTEGER, ({ row }) => row.author_id ?? 0) }),
    ...only(has('image'), {
      featured_media: key('embed', INTEGER, ({ row, isOpen }) => (isOpen && row.image_id) || 0),
    }),
    ...only(hasParent, { parent: key('view', INTEGER, ({ row }) => row.parent_id ?? 0) }),
    ...only(has('order'), { menu_order: key('view', INTEGER, ({ row }) => row.menu_order) }),
    ...only(has('comments'), {
      comment_status: key('view', OPEN_OR_CLOSED, ({ row }) => (row.comments_open ? 'open' : 'closed')),
      ping_status: key('view', OPEN_OR_CLOSED, () => 'closed'),
    }),
    ...only(isBlog, { sticky: key('view', FLAG, ({ row }) => row.sticky === 1) }),
    template: key('view', TEXT, ({ row }) => (row.template === 'default' ? '' : row.template)),
    ...only(isBlog, { format }),
    ...metaKeys(fields, (actor) => edits(actor, type) && fields),
    ...termKeys(parts),
    ...only(type.public, {
      permalink_template: key('edit', TEXT, ({ template }) => template),
      generated_slug: key('edit', TEXT, ({ row }) => encodeSlug(slugify(row.title))),
    }),
    ...only(isMedia, mediaKeys),
  };
}
