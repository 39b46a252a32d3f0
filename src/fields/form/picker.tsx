import type { Html } from '../../kernel/html.js';
import { inSentence } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { Image, type Media } from '../media.js';
import { itemButtons } from './controls.js';
import { type InputProps, type PickerItem, type PickerSource, stepButton } from './form.js';

export const FIND = 'find';
export const UPLOAD = 'upload';

/** A small picture of a file, or its ending. */
export function thumbnail(media: Media): Html {
  if (media.mimeType.startsWith('image/'))
    return <Image class="thumbnail" media={media} alt="" sizes="10rem" />;
  return <span class="thumbnail file-kind">{/\.(\w{1,5})$/.exec(media.url)?.[1] ?? t('file')}</span>;
}

function describe({ label, hint, media }: PickerItem): Html {
  return [
    media && thumbnail(media),
    <span class="item-label">
      {label}
      {hint && <small> {hint}</small>}
    </span>,
  ];
}

/** Chooses posts, files, users or terms by searching, since there may be any number of them. */
export async function picker(
  { name, label, node, form }: InputProps,
  source: PickerSource,
  many: boolean,
): Promise<Html> {
  const chosen = await form.lookUp(source, node.values.filter(Boolean));
  const { text, found } = await form.searchOf(name, source);
  const isMedia = source.kind === 'media';
  const isOrdered = many && source.kind !== 'term';
  const offered = found?.filter(({ id }) => !node.values.includes(id));
  return (
    <div class={`picker picker-${source.kind} ${many ? 'many' : 'one'}`} data-part={name}>
      <ul class="chosen" data-sortable={isOrdered ? '' : undefined}>
        {chosen.map((item) => (
          <li
            data-item={item.id}
            data-media={item.media && JSON.stringify({ ...item.media, sizes: undefined })}
          >
            <input type="hidden" name={name} value={item.id} />
            {describe(item)}
            {itemButtons(name, item.id, item.label, isOrdered)}
          </li>
        ))}
      </ul>
      <div class="picker-controls">
        <input
          type="search"
          name={`${FIND}.${name}`}
          value={text}
          autocomplete="off"
          aria-label={t('Search for {label}', { label: inSentence(label) })}
          placeholder={
            source.create ? t('Search or add…') : chosen.length > 0 && !many ? t('Replace…') : t('Search…')
          }
        />
        <button {...stepButton('search', name)} class={isMedia ? undefined : 'without-script'}>
          {isMedia ? t('Library') : t('Search')}
        </button>
        {isMedia && form.canUpload && (
          <label class="button upload">
            {t('Upload')}
            <input
              type="file"
              name={`${UPLOAD}.${name}`}
              accept={source.accept?.join()}
              multiple={many}
              aria-label={t('Upload {label}', { label: inSentence(label) })}
            />
          </label>
        )}
      </div>
      <div class="found" aria-live="polite">
        {offered?.map((item) => (
          <button {...stepButton('pick', name, item.id)}>{describe(item)}</button>
        ))}
        {offered?.length === 0 && (
          <p class="help">{text ? t('Nothing matches.') : t('There is nothing to choose yet.')}</p>
        )}
      </div>
    </div>
  );
}
