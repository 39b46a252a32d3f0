import { getMimeType } from 'hono/utils/mime';
import type { ImageSize } from '../../fields/media.js';
import { isRecord, own, withoutUndefined } from '../../kernel/check.js';
import { ALT_KEY, DETAILS_KEY } from '../imported.js';
import { unserialize } from '../php.js';
import { metaIn, plainName, type WxrItem } from '../wxr/records.js';

const MORE_TYPES = {
  m4a: 'audio/mp4',
  wav: 'audio/wav',
  ogg: 'audio/ogg',
  flac: 'audio/flac',
  m4v: 'video/mp4',
  mov: 'video/quicktime',
  heic: 'image/heic',
  doc: 'application/msword',
  docx: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const pixels = (value: unknown): number | undefined =>
  Number.isInteger(Number(value)) && Number(value) > 0 ? Number(value) : undefined;

/** The fields of an attachment whose file stays at its old address. */
export function attachmentFields(item: WxrItem): Record<string, unknown> {
  const url = (item.attachmentUrl || item.guid).replace(/^\/\//, 'https://');
  const file = url.replace(/[?#].*/, '').toLowerCase();
  const parsed = unserialize(metaIn(item, DETAILS_KEY) ?? '')?.value;
  const details = isRecord(parsed) ? parsed : {};

  const sizes = Object.entries(isRecord(details.sizes) ? details.sizes : {}).flatMap(
    ([name, size]): ImageSize[] => {
      if (!isRecord(size) || typeof size.file !== 'string') return [];
      const [width, height] = [pixels(size.width), pixels(size.height)];
      return width && height
        ? [{ name, url: url.slice(0, url.lastIndexOf('/') + 1) + size.file, width, height }]
        : [];
    },
  );
  return withoutUndefined({
    url,
    mimeType: own(MORE_TYPES, file.split('.').at(-1) ?? '') ?? getMimeType(file)?.split(';')[0],
    alt: plainName(metaIn(item, ALT_KEY) ?? '') || undefined,
    width: pixels(details.width),
    height: pixels(details.height),
    sizes: sizes.length > 0 ? sizes : undefined,
  });
}
