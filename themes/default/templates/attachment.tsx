import { type Html, Image, mediaOf, type View } from 'quoin';
import { t } from '../translate.js';
import { entry } from './singular.js';

export function attachment(view: View): Promise<Html> {
  const media = mediaOf(view.post);
  const lead = media && (
    <figure class="entry-image">
      <a href={media.url}>
        {media.mimeType.startsWith('image/') ? (
          <Image media={media} alt={media.alt || media.title} eager />
        ) : (
          t('Open the file')
        )}
      </a>
      {media.caption && <figcaption>{media.caption}</figcaption>}
    </figure>
  );
  return entry(view, { lead });
}
