import type { JSX } from '../kernel/jsx-runtime.js';

/** One size of an image. */
export interface ImageSize {
  readonly name: string;
  readonly url: string;
  readonly width: number;
  readonly height: number;
}

/** An attachment's file. */
export interface Media {
  readonly id: number;
  readonly url: string;
  readonly mimeType: string;
  readonly title: string;
  readonly alt: string;
  /** Plain text. */
  readonly caption: string;
  readonly width: number | null;
  readonly height: number | null;
  readonly sizes: readonly ImageSize[];
}

/** Whether a file is of one of these kinds: `image/*`, `application/pdf` or `.pdf`. One of an unknown kind passes. */
export function fitsKinds({ url, mimeType }: Media, kinds: readonly string[] | undefined): boolean {
  const fits = (kind: string): boolean =>
    kind.startsWith('.')
      ? url.toLowerCase().endsWith(kind)
      : kind.endsWith('/*')
        ? mimeType.startsWith(kind.slice(0, -1))
        : mimeType === kind;
  return !kinds || mimeType === 'application/octet-stream' || kinds.some((kind) => fits(kind.toLowerCase()));
}

/** What `<Image>` takes. */
export interface ImageProps {
  readonly media: Media;
  /** The `sizes` attribute: how wide the image will be shown. */
  readonly sizes?: string;
  /** Replaces the attachment's own alternative text. */
  readonly alt?: string;
  /** Set for an image at the top of a page, which should load at once. */
  readonly eager?: boolean;
  readonly class?: string;
}

/** An image with its dimensions, and a `srcset` of the sizes that have its shape. */
export function Image({ media, sizes, alt = media.alt, eager, class: className }: ImageProps): JSX.Element {
  const { url, width, height } = media;
  const sameShape = (size: ImageSize): boolean =>
    !!width && !!height && Math.abs(size.height - (size.width * height) / width) <= 1.5;
  const smaller = media.sizes.filter((size) => sameShape(size) && size.width !== width);
  const srcset = [...smaller, { url, width }].map(
    (size) => `${size.url.replaceAll(' ', '%20')} ${size.width}w`,
  );
  return (
    <img
      class={className}
      src={url}
      alt={alt}
      width={width ?? undefined}
      height={height ?? undefined}
      srcset={smaller.length > 0 ? srcset.join(', ') : undefined}
      sizes={smaller.length > 0 ? sizes : undefined}
      loading={eager ? undefined : 'lazy'}
      decoding="async"
    />
  );
}
