import type { Metadata, ResizeOptions, Sharp } from 'sharp';
import { t } from '../../kernel/translate.js';
import { stripMetadata } from './strip-metadata.js';
import { refusal, UploadError } from './upload-error.js';

/** The most pixels that an image may have, counting every frame of an animation. */
const MAX_PIXELS = 120_000_000;

const LONGEST_WEBP_SIDE = 16_383;

const SIZES = [
  { name: 'thumbnail', width: 150, height: 150, crop: true },
  { name: 'medium', width: 300, height: 300 },
  { name: 'medium_large', width: 768, height: LONGEST_WEBP_SIDE },
  { name: 'large', width: 1024, height: 1024 },
  { name: '1536x1536', width: 1536, height: 1536 },
  { name: '2048x2048', width: 2048, height: 2048 },
];

interface Picture {
  readonly content: Buffer;
  readonly width: number;
  readonly height: number;
}

/** An image as it is stored: upright, without metadata, and with its smaller sizes in WebP. */
export interface PreparedImage extends Picture {
  readonly sizes: readonly (Picture & { readonly name: string })[];
}

export async function prepareImage(
  name: string,
  mimeType: string,
  bytes: Buffer,
  withSizes = true,
): Promise<PreparedImage> {
  const { default: sharp } = await import('sharp');
  try {
    const metadata = await sharp(bytes, { limitInputPixels: false, failOn: 'error' }).metadata();
    const frames = metadata.pages ?? 1;
    if (metadata.width * metadata.height * frames > MAX_PIXELS)
      throw refusal(name, (file) =>
        t('"{name}" is too large. The limit for an image is {most} megapixels.', {
          ...file,
          most: MAX_PIXELS / 1e6,
        }),
      );

    const animated = frames > 1 && mimeType !== 'image/avif';
    const turn = !animated && (metadata.orientation ?? 1) > 1;
    const { width, height } = turn ? metadata.autoOrient : metadata;
    const read = (): Sharp => {
      // Many cameras write files that draw a warning and are whole.
      const image = sharp(bytes, { animated, autoOrient: turn, failOn: 'error' });
      // The output is RGB, which a profile for grey or for inks would not describe.
      return metadata.space === 'srgb' ? image.keepIccProfile() : image;
    };

    const sizes = [];
    for (const size of SIZES.filter((one) => withSizes && (width > one.width || height > one.height))) {
      const box: ResizeOptions = size.crop
        ? { width: Math.min(size.width, width), height: Math.min(size.height, height), fit: 'cover' }
        : { width: size.width, height: size.height, fit: 'inside' };
      sizes.push({ name: size.name, ...(await toWebp(read().resize(box))) });
    }
    // Only decoding finds damage, and a small image has no size that would have done so.
    if (sizes.length === 0) await read().raw().toBuffer();
    const content = (!turn && withoutMetadata(mimeType, bytes, metadata)) || (await encode(read(), mimeType));
    return { content, width, height, sizes };
  } catch (error) {
    if (error instanceof UploadError) throw error;
    const damaged = refusal(name, (file) =>
      t('"{name}" is a damaged image and cannot be read. Save it again and upload the copy.', file),
    );
    throw Object.assign(damaged, { cause: error });
  }
}

function withoutMetadata(mimeType: string, bytes: Buffer, { exif, xmp }: Metadata): Buffer | undefined {
  return mimeType === 'image/avif' && !exif && !xmp ? bytes : stripMetadata(mimeType, bytes);
}

async function toWebp(image: Sharp): Promise<Picture> {
  const { data, info } = await image.webp({ quality: 80 }).toBuffer({ resolveWithObject: true });
  return { content: data, width: info.width, height: info.pageHeight ?? info.height };
}

function encode(image: Sharp, mimeType: string): Promise<Buffer> {
  if (mimeType === 'image/jpeg') return image.jpeg({ quality: 92 }).toBuffer();
  if (mimeType === 'image/webp') return image.webp({ quality: 92 }).toBuffer();
  if (mimeType === 'image/avif') return image.avif({ quality: 75, effort: 2 }).toBuffer();
  return image.toBuffer();
}
