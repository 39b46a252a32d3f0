import { getMimeType } from 'hono/utils/mime';
import type { Media } from '../../../fields/media.js';
import { decodePercent } from '../../../kernel/text.js';
import { mediaOf } from '../../../query/media.js';
import { withParagraphs } from '../../../web/text/paragraphs.js';
import { renderText } from '../../../web/text/render.js';
import type { Call, Json } from '../call.js';
import { type Keys, key, markupKey, OBJECT, TEXT, URI } from '../shape.js';
import type { PostItem } from './item.js';

/** The keys of an attachment that are made from its fields. */
export const FILE_KEYS = ['alt_text', 'media_type', 'mime_type', 'media_details', 'source_url'];

const fileOf = ({ row, values }: PostItem): Media | undefined =>
  values && mediaOf({ id: row.id, title: row.title, excerpt: '', fields: values });

function detailsOf(media: Media | undefined, { site }: Call): Json {
  if (!media?.width || !media.height) return { sizes: {} };
  const { width, height } = media;
  const sizes = [...media.sizes, { name: 'full', url: media.url, width, height }].map((size) => [
    size.name,
    {
      file: decodePercent(size.url.slice(size.url.lastIndexOf('/') + 1)),
      width: size.width,
      height: size.height,
      mime_type: getMimeType(size.url.toLowerCase()) ?? media.mimeType,
      source_url: site.addresses.url(size.url),
    },
  ]);
  return {
    width,
    height,
    file: decodePercent(media.url.replace(/^.*\/uploads\//, '')),
    sizes: Object.fromEntries(sizes),
  };
}

export const mediaKeys: Keys<PostItem> = {
  description: markupKey('description', 'view', {
    raw: ({ post }) => post?.content,
    rendered: ({ post, isOpen }, { site }) => (post && isOpen ? renderText(site, post.content, post) : ''),
  }),
  caption: markupKey('caption', 'embed', {
    raw: ({ post }) => post?.excerpt,
    rendered: ({ post, isOpen }) => (post && isOpen ? withParagraphs(post.excerpt) : ''),
  }),
  alt_text: key('embed', TEXT, (item) => fileOf(item)?.alt ?? ''),
  media_type: key('embed', { type: 'string', enum: ['image', 'file'] }, (item) =>
    fileOf(item)?.mimeType.startsWith('image/') ? 'image' : 'file',
  ),
  mime_type: key('embed', TEXT, (item) => fileOf(item)?.mimeType ?? ''),
  media_details: key('embed', OBJECT, (item, call) => detailsOf(fileOf(item), call)),
  post: key('view', { type: ['integer', 'null'] }, ({ row }) => row.parent_id),
  source_url: key('embed', URI, (item, { site }) => site.addresses.url(fileOf(item)?.url ?? '')),
};
