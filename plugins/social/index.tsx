import {
  attachment,
  definePlugin,
  type Html,
  htmlToText,
  type Media,
  mediaOf,
  type Post,
  page,
  type Site,
  type View,
} from 'quoin';
import { settings, sharing } from './fields.js';
import { t } from './translate.js';

export { settings, sharing };

/** The post that a page stands for. The list of posts has one if the settings give it a page. */
async function postOf({ site, route, posts }: View): Promise<Post | undefined> {
  const { frontPage, postsPage } = site.settings;
  if (route.kind === 'home' && frontPage && postsPage) return site.get(page.name, postsPage);
  return route.kind === 'single' ? posts[0] : undefined;
}

function aboutList({ site, route }: View): string | undefined {
  if (route.kind === 'term') return htmlToText(route.term.description);
  if (route.kind === 'author') return route.author.bio;
  return route.kind === 'archive' ? htmlToText(site.types.get(route.type)?.description ?? '') : undefined;
}

async function imageWithId(site: Site, id: number | null | undefined): Promise<Media | undefined> {
  const file = id ? await site.get(attachment, id) : undefined;
  const media = file && mediaOf(file);
  return media?.mimeType.startsWith('image/') ? media : undefined;
}

/** The services refuse a photo as a camera makes it, and some read no AVIF. */
function sizeToShare(image: Media): Pick<Media, 'url' | 'width' | 'height'> {
  const fits = Math.max(image.width ?? 0, image.height ?? 0) <= 2048 && image.mimeType !== 'image/avif';
  const sizes = image.sizes.filter(({ name }) => name !== 'thumbnail');
  return fits ? image : (sizes.toSorted((a, b) => b.width - a.width)[0] ?? image);
}

async function tagsOf(site: Site, view: View): Promise<Html> {
  const post = view.canonical ? await postOf(view) : undefined;
  const own = post && sharing.fieldsOf(post);
  // Tags are for whoever gets a link, so a post has them only if it is open to all, whoever is looking now.
  if (!view.canonical || (post && (post.status !== 'publish' || post.password)) || own?.socialOff)
    return null;

  const [usual, { title, tagline, language }] = [site.settingsOf(settings), site.settings];
  const image =
    (await imageWithId(site, own?.socialImage)) ??
    post?.image ??
    (await imageWithId(site, post?.type === 'attachment' ? post.id : null)) ??
    (await imageWithId(site, usual.image));
  const size = image && sizeToShare(image);
  const about = own?.socialDescription ?? (post ? await site.excerpt(post, 30) : aboutList(view));
  const article = post && !view.isFront && !['page', 'attachment'].includes(post.type) ? post : undefined;
  const locale = new Intl.Locale(language).maximize();
  const tags = {
    'og:type': article ? 'article' : 'website',
    'og:title': own?.socialTitle ?? (view.isFront ? title : view.heading),
    'og:description': about || usual.description || tagline,
    'og:url': view.canonical,
    'og:site_name': title,
    'og:locale': locale.region && `${locale.language}_${locale.region}`,
    'og:image': size && new URL(size.url, view.canonical).href,
    'og:image:width': size?.width,
    'og:image:height': size?.height,
    'og:image:alt': image?.alt,
    'article:published_time': article?.date.toISOString(),
    'article:modified_time': article?.modified.toISOString(),
    // A card takes the rest from Open Graph.
    'twitter:card': size && (size.width ?? 300) >= 300 ? 'summary_large_image' : 'summary',
    'twitter:site': usual.account?.replace(/^@?/, '@'),
    'twitter:image:alt': image?.alt,
  };
  return Object.entries(tags)
    .filter(([, value]) => value)
    .map(([key, value]) => (
      <meta {...{ [key.startsWith('twitter:') ? 'name' : 'property']: key }} content={String(value)} />
    ));
}

export default definePlugin({
  name: 'social',
  title: t.later('Social sharing'),
  version: '1.0.0',
  description: t.later(
    'Open Graph and card tags, so that a shared link shows a title, a description and an image.',
  ),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  setup(site) {
    site.type(sharing);
    site.settingsPage(settings);
    site.head((view) => tagsOf(site, view));
  },
});
