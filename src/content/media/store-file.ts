import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ImageSize } from '../../fields/media.js';
import { type PreparedImage, prepareImage } from './images.js';
import { isImage, type Kind, splitName } from './kinds.js';
import { type FileSet, type MediaStore, type Placing, placeFiles, UPLOADS_PATH } from './placement.js';

/** A file on disk whose kind is known and allowed. */
export interface KnownFile {
  readonly name: string;
  readonly path: string;
  readonly kind: Kind;
  readonly extension: string;
}

export interface StoredFile {
  /** The values for its attachment. */
  readonly fields: {
    readonly url: string;
    readonly mimeType: string;
    readonly width: number | undefined;
    readonly height: number | undefined;
    readonly sizes: readonly ImageSize[] | undefined;
  };
  /** The keys to discard if no attachment comes of it. */
  readonly added: readonly string[];
}

const sizeEnding = ({ width, height }: PreparedImage['sizes'][number]): string => `-${width}x${height}.webp`;

/** Puts a file among the uploads, and an image's sizes with it. Throws an `UploadError` for a damaged image. */
export async function storeFile(
  store: MediaStore,
  { name, path, kind, extension }: KnownFile,
  placing?: Placing & { readonly withSizes: boolean },
): Promise<StoredFile> {
  const image = isImage(kind)
    ? await prepareImage(name, kind.mimeType, await readFile(path), placing?.withSizes)
    : undefined;
  const files: FileSet = new Map([
    [`.${extension}`, () => image?.content ?? createReadStream(path)],
    ...(image?.sizes ?? []).map((size) => [sizeEnding(size), () => size.content] as const),
  ]);
  const { start, added } = await placeFiles(store, splitName(name).stem, files, placing);
  const link = (ending: string): string => store.addresses.link(UPLOADS_PATH + start + ending);
  const sizes = image?.sizes.map((size) => {
    const { name, width, height } = size;
    return { name, url: link(sizeEnding(size)), width, height };
  });
  const [width, height] = [image?.width, image?.height];
  return { fields: { url: link(`.${extension}`), mimeType: kind.mimeType, width, height, sizes }, added };
}
