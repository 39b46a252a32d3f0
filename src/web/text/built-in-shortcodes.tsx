import type { Content } from '../../content/api.js';
import { attachment } from '../../content/built-in.js';
import { field } from '../../fields/catalogue.js';
import type { Fields, FieldValues } from '../../fields/field.js';
import { Image } from '../../fields/media.js';
import { own } from '../../kernel/check.js';
import { raw, renderHtml } from '../../kernel/html.js';
import { htmlToText } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { mediaOf } from '../../query/media.js';
import type { OrderBy } from '../../query/model.js';
import { visitor } from '../../users/roles.js';
import { AUDIO_FORMATS, embed, frameFor, Player, VIDEO_FORMATS } from './embed.js';
import { type Shortcode, type ShortcodeContext, shortcode } from './shortcodes.js';

/** For what WordPress's content has, and an editor has no need to be asked. */
const hidden = true;

function gallery(site: Content): Shortcode {
  const attributes = {
    ids: field.gallery({
      label: t.later('Images'),
      description: t.later('Without any, those that are attached to this post.'),
    }),
    include: field.integer({ many: true, hidden }),
    exclude: field.integer({ many: true, hidden }),
    id: field.integer({ hidden }),
    columns: field.integer({ label: t.later('Columns'), min: 1, max: 12, default: 3 }),
    link: field.choice(
      { post: t.later('Its page'), file: t.later('Its file'), none: t.later('Nothing') },
      { label: t.later('Each image links to') },
    ),
    orderby: field.text({ hidden }),
    order: field.text({ hidden }),
  };
  return shortcode(attributes, async ({ columns, link, ...given }, { post }) => {
    const ids = given.ids.length > 0 ? given.ids : given.include;
    const direction = given.order?.toLowerCase() === 'desc' ? 'desc' : 'asc';
    const [byDate, orderby] = [{ date: direction } as const, given.orderby?.toLowerCase() ?? ''];
    const orders = {
      rand: 'random',
      title: { title: direction },
      id: { id: direction },
      date: byDate,
      post_date: byDate,
    } as const;
    const usual = ids.length > 0 ? { id: ids } : ({ order: direction } as const);
    const { posts } = await site.query(attachment, {
      where: {
        mimeType: { startsWith: 'image/' },
        ...(ids.length > 0
          ? { id: ids }
          : { parent: given.id ?? post?.id ?? 0, id: { notIn: given.exclude } }),
      },
      orderBy: own<OrderBy<typeof attachment>>(orders, orderby) ?? usual,
      limit: 'all',
      // The images of another post show only while that post does.
      as: ids.length === 0 && given.id !== null && given.id !== post?.id ? visitor : undefined,
    });
    const items = posts.map((item) => {
      const media = mediaOf(item);
      if (!media) return null;
      const image = (
        <Image media={media} alt={media.alt || media.title} sizes={`${Math.ceil(100 / columns)}vw`} />
      );
      return (
        <figure class="gallery-item">
          {link === 'none' ? image : <a href={link === 'file' ? media.url : item.link}>{image}</a>}
          {media.caption && <figcaption>{media.caption}</figcaption>}
        </figure>
      );
    });
    return (
      items.length > 0 && (
        <div class="gallery" style={`--columns: ${columns}`}>
          {items}
        </div>
      )
    );
  });
}

const caption = shortcode(
  {
    align: field.text({ label: t.later('Align'), pattern: /^align\w+$/, default: 'alignnone' }),
    width: field.integer({ label: t.later('Width'), min: 1 }),
    caption: field.longText({ label: t.later('Caption') }),
  },
  async ({ align, width, caption: given }, { content }) => {
    const inner = await renderHtml(await content());
    // Since WordPress 3.4 the caption follows the image, where before it was an attribute.
    const [, image = inner, rest = ''] =
      /^\s*((?:<a\b[^>]*>\s*)?<img\b[^>]*>(?:\s*<\/a>)?)([\s\S]*)$/i.exec(inner) ?? [];
    const text = given ? htmlToText(given) : rest.trim() && raw(rest.trim());
    return (
      <figure class={`wp-caption ${align}`} style={width ? `width: ${width}px` : undefined}>
        {raw(given ? inner : image)}
        {text && <figcaption>{text}</figcaption>}
      </figure>
    );
  },
  { label: t.later('Caption'), encloses: true },
);

const playerAttributes = {
  src: field.longText({ label: t.later('Address') }),
  poster: field.longText({ label: t.later('Address of a still picture') }),
  width: field.integer({ label: t.later('Width'), min: 1 }),
  loop: field.boolean({ label: t.later('Loop'), default: false }),
  autoplay: field.boolean({ label: t.later('Autoplay'), default: false }),
  muted: field.boolean({ label: t.later('Muted'), default: false }),
  preload: field.choice(
    { none: t.later('Nothing'), metadata: t.later('Its length'), auto: t.later('All of it') },
    { label: t.later('Preload'), default: 'none' },
  ),
};

function player(site: Content, kind: 'audio' | 'video', formats: readonly string[]): Shortcode {
  async function sourcesOf(
    given: FieldValues<Fields>,
    { positional, post }: ShortcodeContext,
  ): Promise<string[]> {
    const named = [given.src, ...formats.map((format) => given[format]), positional[0]];
    const sources = named.filter((source): source is string => typeof source === 'string' && source !== '');
    if (sources.length > 0 || !post) return sources;
    const attached = await site.first(attachment, {
      where: { parent: post.id, mimeType: { startsWith: `${kind}/` } },
    });
    return attached?.fields.url ? [attached.fields.url] : [];
  }
  const attributes = {
    ...Object.fromEntries(formats.map((format) => [format, field.longText({ hidden })])),
    ...playerAttributes,
  };
  return shortcode(attributes, async (given, context) => {
    const sources = await sourcesOf(given, context);
    if (!sources[0]) return null;
    const { loop, autoplay, muted, preload } = given;
    const picture =
      kind === 'video' ? { poster: given.poster ?? undefined, width: given.width ?? undefined } : {};
    return (
      frameFor(sources[0]) ?? <Player {...{ kind, sources, loop, autoplay, muted, preload, ...picture }} />
    );
  });
}

export function builtInShortcodes(site: Content): Record<string, Shortcode> {
  return {
    gallery: { ...gallery(site), label: t.later('Gallery') },
    caption,
    wp_caption: { ...caption, isAlias: true },
    audio: { ...player(site, 'audio', AUDIO_FORMATS), label: t.later('Audio') },
    video: { ...player(site, 'video', VIDEO_FORMATS), label: t.later('Video') },
    embed: shortcode(
      { src: field.longText({ label: t.later('Address'), description: t.later('Of a video or a track.') }) },
      ({ src }, { source, positional }) =>
        embed((src ?? source?.replace(/&(amp|#038);/g, '&') ?? positional[0] ?? '').trim()),
      { label: t.later('Embed') },
    ),
  };
}
