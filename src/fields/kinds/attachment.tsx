import { defineFieldType, type ValueField, type ValueOptions } from '../define.js';
import { Image, type Media } from '../media.js';
import { type Ref, type ReferenceKeyTypes, referenceTo } from './reference.js';

type MediaKeys = { '': ReferenceKeyTypes<Media> };

const attachment = referenceTo({ kind: 'media', types: ['attachment'] });

export const image = defineFieldType<object, number, Ref, MediaKeys>('image', {}, () => ({
  ...attachment,
  show(id, display) {
    const media = display.media(id);
    return media ? <Image media={media} sizes="(max-width: 45rem) 100vw, 45rem" /> : null;
  },
}));

export const file = defineFieldType<object, number, Ref, MediaKeys>('file', {}, () => ({
  ...attachment,
  show(id, display) {
    const media = display.media(id);
    return media ? <a href={media.url}>{media.title || media.url}</a> : null;
  },
}));

export function gallery(
  options?: Omit<ValueOptions<number, true, readonly Ref[]>, 'many'>,
): ValueField<number, Ref, true, undefined, MediaKeys> {
  return image({ ...options, many: true });
}
