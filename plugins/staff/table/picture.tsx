import { type Html, Image, type Post } from 'quoin';

/** A post's featured image, or its initials on a colour of its own. */
export function picture({ id, title, image }: Pick<Post, 'id' | 'title' | 'image'>, width: string): Html {
  if (image) return <Image class="post-picture" media={image} alt="" sizes={width} />;
  const [first, ...others] = title.match(/(?<!\S)[\p{L}\p{N}]\p{M}*/gu) ?? [];
  return (
    <span class="post-picture" style={`--hue: ${(id * 137) % 360}`} aria-hidden="true">
      {`${first ?? ''}${others.at(-1) ?? ''}`.toUpperCase()}
    </span>
  );
}
