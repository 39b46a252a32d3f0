import { usesOf } from '../../content/media/uses.js';
import { Image } from '../../fields/media.js';
import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { decodePercent } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { mediaOf } from '../../query/media.js';
import type { Post } from '../../query/post.js';
import { queryPosts } from '../../query/run.js';
import { mayEdit, titleOf } from '../edit/subject.js';
import { editPath } from '../frame/navigation.js';
import { type Admin, adminLink, type Visit } from '../visit.js';

const HOW = inEachLanguage(() => ({
  image: t('as its featured image'),
  field: t('in a field'),
  content: t('in its text'),
}));

/** The file of an attachment, and its address. */
export function fileBox({ addresses }: Admin, post: Post): Html {
  const media = mediaOf(post);
  if (!media) return null;
  const [kind] = media.mimeType.split('/');
  const Player = kind === 'audio' ? 'audio' : 'video';
  return (
    <div class="file stack">
      {kind === 'image' && <Image media={media} alt="" sizes="40rem" eager />}
      {(kind === 'audio' || kind === 'video') && <Player src={media.url} controls preload="metadata" />}
      <p class="help">
        <a href={media.url}>{decodePercent(addresses.url(media.url))}</a>
        <br />
        {[
          media.mimeType,
          media.width && t('{width} × {height} pixels', { width: media.width, height: String(media.height) }),
        ]
          .filter(Boolean)
          .join(', ')}
      </p>
    </div>
  );
}

/** The posts that use an attachment, as far as the user may see them. */
export async function usesBox({ admin, user }: Visit, file: Post): Promise<Html> {
  const media = mediaOf(file);
  const uses = media ? await usesOf(admin, media) : [];
  if (uses.length === 0) return <p class="help">{t('No post uses this file.')}</p>;
  const ids = [...new Set(uses.map(({ id }) => id))];
  const { posts } = await queryPosts(admin, {
    types: [...admin.schema.types.keys()],
    where: { id: ids },
    status: ['any', 'trash'],
    limit: 'all',
    as: user,
  });
  return (
    <ul class="plain">
      {posts.map((post) => (
        <li>
          {mayEdit(admin, user, post) ? (
            <a href={adminLink(admin, editPath(post))}>{titleOf(post)}</a>
          ) : (
            titleOf(post)
          )}{' '}
          <small>
            {uses
              .filter(({ id }) => id === post.id)
              .map(({ how }) => HOW[how])
              .join(', ')}
          </small>
        </li>
      ))}
      {ids.length > posts.length && (
        <li>
          {t.plural(ids.length - posts.length, '{count} that you cannot see', '{count} that you cannot see')}
        </li>
      )}
    </ul>
  );
}
