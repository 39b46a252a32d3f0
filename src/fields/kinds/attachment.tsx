import { z } from 'zod';
import { defineFieldType, type FieldBehaviour, type ValueField, type ValueOptions } from '../define.js';
import type { Target } from '../field.js';
import { Image, type Media } from '../media.js';
import { type Ref, type ReferenceKeyTypes, referenceTo } from './reference.js';

type MediaKeys = { '': ReferenceKeyTypes<Media> };

/** Limits on the files that a field takes. */
export type FileOptions = Pick<Target, 'accept' | 'maxSize'>;

const shape = {
  accept: z
    .array(z.string().regex(/^\.\w+$|^[\w-]+\/[\w.+*-]+$/))
    .min(1)
    .optional(),
  maxSize: z.int().positive().optional(),
};
const attachment = ({ accept, maxSize }: FileOptions): FieldBehaviour<number> =>
  referenceTo({ kind: 'media', types: ['attachment'], accept, maxSize });

export const image = defineFieldType<FileOptions, number, Ref, MediaKeys>(
  'image',
  shape,
  ({ accept = ['image/*'], maxSize }) => ({
    ...attachment({ accept, maxSize }),
    show(id, display) {
      const media = display.media(id);
      return media ? <Image media={media} sizes="(max-width: 45rem) 100vw, 45rem" /> : null;
    },
  }),
);

export const file = defineFieldType<FileOptions, number, Ref, MediaKeys>('file', shape, (options) => ({
  ...attachment(options),
  show(id, display) {
    const media = display.media(id);
    return media ? <a href={media.url}>{media.title || media.url}</a> : null;
  },
}));

export function gallery(
  options?: FileOptions & Omit<ValueOptions<number, true, readonly Ref[]>, 'many'>,
): ValueField<number, Ref, true, undefined, MediaKeys> {
  return image({ ...options, many: true });
}
