import { type BoxSave, type BoxView, ForbiddenError, type Html, Image, type Site } from 'quoin';
import { countOf } from './parts.js';
import { album, type Photo, photo } from './types.js';
import { t } from './words.js';

const TRASH = 'trash';

function tile(site: Site, one: Photo, { name, value, values, post }: BoxView<typeof album>): Html {
  const { id, image, status } = one;
  const title = one.title || t('Untitled');
  const step = (by: number, sign: string, label: string): Html => (
    <button type="button" class="icon-button with-script" data-step={by} aria-label={label}>
      {sign}
    </button>
  );
  return (
    <li data-item={id}>
      <input type="hidden" name={name('order')} value={id} />
      {image ? <Image class="thumbnail" media={image} alt="" sizes="12rem" /> : <span class="thumbnail" />}
      <input
        type="checkbox"
        name={name('ticked')}
        value={id}
        checked={values('ticked').includes(String(id))}
        aria-label={t('Select {title}', { title })}
      />
      {status !== 'publish' && <span class="badge">{t('Not public')}</span>}
      <a href={site.editLink(one)} title={title} draggable="false">
        {title}
      </a>
      <div>
        {image && (
          <label>
            <input
              type="radio"
              name={name('cover')}
              value={image.id}
              checked={value('cover', String(post?.image?.id)) === String(image.id)}
              aria-label={t('Cover: {title}', { title })}
            />
            {t('Cover')}
          </label>
        )}
        {step(-1, '←', t('Move {title} earlier', { title }))}
        {step(1, '→', t('Move {title} later', { title }))}
      </div>
    </li>
  );
}

/** In the order of these ids. Photos that have been added since the form was opened come last. */
function inOrder(photos: readonly Photo[], ids: readonly string[]): Photo[] {
  const places = new Map(ids.map((id, place) => [Number(id), place]));
  return photos.toSorted((a, b) => (places.get(a.id) ?? ids.length) - (places.get(b.id) ?? ids.length));
}

/** The box in which an album's photos are put in order, moved, and chosen as its cover; and their count in the list. */
export function addPhotosBox(site: Site): void {
  const photosOf = async (parent: number, as: BoxView['user']): Promise<readonly Photo[]> =>
    (await site.query(photo, { where: { parent }, status: 'any', limit: 'all', as })).posts;

  const listOf = (id: number): string =>
    site.adminLink(`/content/${photo.name}`, { 'where[parent]': id, orderby: 'order', order: 'asc' });

  async function render(view: BoxView<typeof album>): Promise<Html> {
    const { post, user, name, value, values, error } = view;
    site.use('gallery-admin');
    const photos = post ? await photosOf(post.id, user) : [];
    if (!post || photos.length === 0) return null;
    const others = await site.query(album, {
      where: { id: { ne: post.id } },
      status: 'any',
      limit: 'all',
      as: user,
    });
    const choice = (key: string | number, label: string): Html => (
      <option value={key} selected={value('to') === String(key)}>
        {label}
      </option>
    );
    return [
      <input
        type="hidden"
        name={name('oldOrder')}
        value={value('oldOrder', photos.map(({ id }) => id).join())}
      />,
      <input type="hidden" name={name('oldCover')} value={value('oldCover', String(post.image?.id))} />,
      <p class="help with-script">{t('Drag the photos into order, and then save the album.')}</p>,
      <ul class="album-tiles" data-sortable>
        {inOrder(photos, values('order')).map((one) => tile(site, one, view))}
      </ul>,
      <div class="buttons spread">
        <label class="album-move">
          {t('Move the selected photos to')}
          <select name={name('to')}>
            {choice('', '—')}
            {others.posts.map((one) => site.editLink(one) && choice(one.id, one.title || t('Untitled')))}
            {choice(TRASH, t('The trash'))}
          </select>
        </label>
        <a href={listOf(post.id)}>{t('Edit them as a list')}</a>
      </div>,
      error('to') && <p class="error">{error('to')}</p>,
    ];
  }

  // Only what was changed in this form is saved, so that it undoes nothing that was done elsewhere.
  async function change({ post, user: as, value, values, refuse }: BoxSave<typeof album>): Promise<void> {
    const photos = inOrder(await photosOf(post.id, as), values('order'));
    const cover = photos.find(({ image }) => String(image?.id) === value('cover'))?.image;
    if (cover && value('cover') !== value('oldCover'))
      await site.save(album, { id: post.id, image: cover }, { as });

    if (values('order').join() !== value('oldOrder')) {
      for (const [place, { id, order }] of photos.entries())
        if (order !== place + 1) await site.save(photo, { id, order: place + 1 }, { as });
    }

    const [to, ticked] = [value('to'), photos.filter(({ id }) => values('ticked').includes(String(id)))];
    if (ticked.length === 0) return;
    const parent = /^\d{1,15}$/.test(to)
      ? await site.get(album, Number(to), { status: 'any', as })
      : undefined;
    if (to === TRASH) for (const { id } of ticked) await site.trash(photo, id, { as });
    else if (parent) for (const { id } of ticked) await site.save(photo, { id, parent }, { as });
    else refuse('to', t('Choose where the selected photos go.'));
  }

  site.metaBox(album, {
    id: 'photos',
    title: t.later('Photos'),
    order: 20,
    render,
    save: (save) =>
      change(save).catch((error: unknown) => {
        if (!(error instanceof ForbiddenError)) throw error;
        save.refuse('to', t('Your account may not change some of these photos.'));
      }),
  });
  site.removeMetaBox(album, 'image');
  site.list(album, ({ columns }, as) => ({
    columns: columns.toSpliced(2, 0, {
      key: 'photos',
      label: t('Photos'),
      render: async ({ id }) => (
        <a href={listOf(id)}>
          {countOf(await site.count(photo, { where: { parent: id }, status: 'any', as }))}
        </a>
      ),
    }),
  }));
}
