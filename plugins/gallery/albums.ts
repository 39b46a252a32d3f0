// Keeps albums and their photos in step, however they are saved.
import { type Actor, attachment, type Media, postHooks, type Site, ValidationError } from 'quoin';
import { type Album, album, type Photo, photo, shownIn } from './types.js';
import { t } from './words.js';

const ALL = { status: ['any', 'trash'] } as const;

/** "old-harbour" becomes "Old harbour". A title that someone has typed stays. */
const titleOf = ({ title }: Media): string =>
  title.includes(' ') ? title : title.replace(/[-_]+/g, ' ').replace(/^./u, (first) => first.toUpperCase());

export function keepAlbums(site: Site): void {
  /** A file's own page is hidden while the album that it is attached to is. */
  async function attach(file: number, from: number | null, to: number): Promise<void> {
    const found = await site.get(attachment, file);
    if (found?.parentId === from) await site.save(attachment, { id: file, parent: to });
  }

  /** Gives an album its first photo for a cover, if it has none or has `lost` the one that it had. */
  async function keepCover(id: number | null, lost?: number): Promise<void> {
    const found = id === null ? undefined : await site.get(album, id, ALL);
    if (!found || (found.image && found.image.id !== lost)) return;
    const image = (await site.first(photo, shownIn(found.id)))?.image ?? null;
    if (image?.id !== found.image?.id) await site.save(album, { id: found.id, image });
  }

  async function takeNewPhotos(saved: Album, actor: Actor | undefined): Promise<void> {
    if (saved.fields.newPhotos.length === 0) return;
    await site.save(album, { id: saved.id, fields: { newPhotos: [] } });
    const status = !actor || actor.can(photo.capabilities.publish) ? 'publish' : 'pending';
    for (const image of await saved.related('newPhotos')) {
      const file = await site.get(attachment, image.id);
      const input = { title: titleOf(image), excerpt: file?.excerpt, parent: saved, image, status } as const;
      await site.save(photo, input, { as: actor });
      if (!actor || file?.author?.id === actor.id) await attach(image.id, null, saved.id);
    }
  }

  const coverFrom = (one: Photo | null): number | undefined =>
    one?.status === 'publish' && !one.password ? one.image?.id : undefined;

  site.action(postHooks(album).saved, (saved, { actor }) => takeNewPhotos(saved, actor));

  // Without their album, nothing would hide the photos of a draft.
  site.action(postHooks(album).deleted, async () => {
    const status = ['publish', 'future', 'private', 'pending'];
    for (const id of (await site.ids(photo, { where: { parent: null }, status, limit: 'all' })).ids)
      await site.trash(photo, id);
  });

  site.filter(postHooks(photo).saving, async (patch, { previous }) => {
    const given = patch.parent === undefined ? previous?.parentId : patch.parent;
    const parent = typeof given === 'object' ? given?.id : given;
    if (parent) {
      if (parent === previous?.parentId || patch.order !== undefined) return patch;
      const last = await site.first(photo, { where: { parent }, status: 'any', orderBy: { order: 'desc' } });
      return { ...patch, order: (last?.order ?? 0) + 1 };
    }
    if (['draft', 'trash'].includes(patch.status ?? previous?.status ?? 'draft')) return patch;
    if (previous?.status === 'trash') return { ...patch, status: 'draft' };
    throw new ValidationError('The photo', [{ path: 'parent', message: t('Choose an album.') }]);
  });

  site.action(postHooks(photo).saved, async (saved, { previous }) => {
    const hasMoved = saved.parentId !== previous?.parentId;
    if (hasMoved && previous?.parentId && saved.parentId && saved.image)
      await attach(saved.image.id, previous.parentId, saved.parentId);
    if (!hasMoved && coverFrom(saved) === coverFrom(previous)) return;
    if (previous) await keepCover(previous.parentId, coverFrom(previous));
    if (hasMoved) await keepCover(saved.parentId);
  });

  site.action(postHooks(photo).deleted, (gone) => keepCover(gone.parentId, coverFrom(gone)));
}
