import { latestComments } from '../content/comments.js';
import { byId } from '../kernel/collections.js';
import { t } from '../kernel/translate.js';
import { linkOf, linkRows, pathsOf } from '../query/links.js';
import type { Post } from '../query/post.js';
import { canonicalPath } from './routing/resolve.js';
import type { FeedFormat } from './routing/target.js';
import { commentHtml } from './text/comment-text.js';
import { contentOfPost, excerptOfPost } from './text/post-text.js';
import { titleOf } from './themes/heading.js';
import type { Page } from './themes/view.js';
import type { Web } from './web.js';
import { type Xml, xml, xmlResponse } from './xml.js';

interface Entry {
  readonly id: string;
  readonly title: string;
  readonly url: string;
  readonly author: string | undefined;
  readonly published: Date;
  readonly updated: Date;
  readonly categories: readonly string[];
  /** Plain text. */
  readonly summary: string;
  readonly html: string;
}

interface Feed {
  readonly title: string;
  readonly url: string;
  readonly self: string;
  readonly entries: readonly Entry[];
}

/** The feed of a list's posts, or of a single post's comments. */
export async function feedOfPage(web: Web, page: Page, format: FeedFormat): Promise<Response> {
  const urlOf = (path: string): string => web.addresses.url(web.addresses.link(path)) + page.search;
  const entries =
    page.route.kind === 'single'
      ? await commentEntries(web, page.route.id)
      : await postEntries(web, page.result.posts);
  const self = urlOf(canonicalPath(web.addresses, page));
  const title = page.route.kind === 'home' ? web.settings.title : titleOf(web, page);
  return respond(web, { title, url: urlOf(page.path), self, entries }, format);
}

export async function feedOfComments(web: Web): Promise<Response> {
  const { addresses, settings } = web;
  const [url, self] = ['/', addresses.below('/comments', 'feed')].map((path) =>
    addresses.url(addresses.link(path)),
  );
  const feed = {
    title: t('Comments – {title}', { title: settings.title }),
    url: url ?? '',
    self: self ?? '',
  };
  return respond(web, { ...feed, entries: await commentEntries(web) }, 'rss');
}

/** A reader shows an entry on a page of its own, where a path would lead to the wrong host. */
const withWholeAddresses = (html: string, origin: string): string =>
  html
    .replace(/(\s(?:href|src|poster)=")\/(?!\/)/g, `$1${origin}/`)
    .replace(/\ssrcset="[^"]*"/g, (list) => list.replace(/("|,\s+|\d[wx],)\/(?!\/)/g, `$1${origin}/`));

async function postEntries(web: Web, posts: readonly Post[]): Promise<Entry[]> {
  const { addresses, schema, db } = web;
  // An imported post keeps its identifier, so that readers do not show it again as new.
  const rows = await db.kysely
    .selectFrom('posts')
    .select(['id', 'imported'])
    .where(
      db.isIn(
        'id',
        posts.map(({ id }) => id),
      ),
    )
    .execute();
  const guids = new Map(
    rows.map(({ id, imported }) => [id, JSON.parse(imported ?? '{}').guid as string | undefined]),
  );
  const entries: Entry[] = [];
  for (const post of posts) {
    const isOpen = post.password === '';
    const terms = Object.values(post.terms)
      .flat()
      .filter((term) => schema.taxonomy(term.taxonomy).public);
    const html = isOpen ? await contentOfPost(web, post) : '';
    entries.push({
      id: guids.get(post.id) || addresses.url(`${addresses.base}/?p=${post.id}`),
      title: post.title,
      url: addresses.url(post.link),
      author: post.author?.name,
      published: post.date,
      updated: post.modified,
      categories: terms.map((term) => term.name),
      summary: isOpen ? await excerptOfPost(web, post) : t('This is protected by a password.'),
      html: withWholeAddresses(html, addresses.origin),
    });
  }
  return entries;
}

async function commentEntries(web: Web, postId?: number): Promise<Entry[]> {
  const comments = await latestComments(web, web.settings.postsPerPage, postId);
  const rows = await linkRows(
    web,
    comments.map((comment) => comment.postId),
  );
  const [posts, paths] = [byId(rows), await pathsOf(web, rows)];
  const entries: Entry[] = [];
  for (const { id, postId: on, authorName: author, date, content } of comments) {
    const post = posts.get(on);
    if (!post) continue;
    const url = `${web.addresses.url(linkOf(web, post, paths.get(on)))}#comment-${id}`;
    const text = { summary: '', html: await commentHtml(content) };
    entries.push({
      id: url,
      title: t('{name} on {title}', { name: author, title: post.title }),
      url,
      author,
      published: date,
      updated: date,
      categories: [],
      ...text,
    });
  }
  return entries;
}

function respond(web: Web, feed: Feed, format: FeedFormat): Response {
  const updated =
    feed.entries.length > 0
      ? new Date(Math.max(...feed.entries.map((entry) => entry.updated.getTime())))
      : web.clock();
  return xmlResponse(
    (format === 'atom' ? atom : rss)(feed, web.settings, updated),
    `application/${format}+xml`,
  );
}

function rss(feed: Feed, { tagline, language }: Web['settings'], updated: Date): Xml {
  const items = feed.entries.map(
    (entry) => xml`
      <item>
        <title>${entry.title}</title>
        <link>${entry.url}</link>
        <guid isPermaLink="false">${entry.id}</guid>
        <pubDate>${entry.published.toUTCString()}</pubDate>
        ${entry.author && xml`<dc:creator>${entry.author}</dc:creator>`}
        ${entry.categories.map((name) => xml`<category>${name}</category>`)}
        <description>${entry.summary ? xml`${entry.summary}`.text : entry.html}</description>
        ${entry.html && xml`<content:encoded>${entry.html}</content:encoded>`}
      </item>`,
  );
  return xml`
    <rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/"
      xmlns:content="http://purl.org/rss/1.0/modules/content/">
      <channel>
        <title>${feed.title}</title>
        <link>${feed.url}</link>
        <atom:link href="${feed.self}" rel="self" type="application/rss+xml"/>
        <description>${tagline}</description>
        <language>${language}</language>
        <lastBuildDate>${updated.toUTCString()}</lastBuildDate>${items}
      </channel>
    </rss>`;
}

function atom(feed: Feed, { title, tagline, language }: Web['settings'], updated: Date): Xml {
  const entries = feed.entries.map(
    (entry) => xml`
      <entry>
        <title>${entry.title}</title>
        <link href="${entry.url}"/>
        <id>${entry.id}</id>
        <published>${entry.published.toISOString()}</published>
        <updated>${entry.updated.toISOString()}</updated>
        <author><name>${entry.author ?? title}</name></author>
        ${entry.categories.map((name) => xml`<category term="${name}"/>`)}
        ${entry.summary && xml`<summary>${entry.summary}</summary>`}
        ${entry.html && xml`<content type="html">${entry.html}</content>`}
      </entry>`,
  );
  return xml`
    <feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${language}">
      <title>${feed.title}</title>
      <subtitle>${tagline}</subtitle>
      <id>${feed.self}</id>
      <link href="${feed.url}"/>
      <link href="${feed.self}" rel="self"/>
      <updated>${updated.toISOString()}</updated>${entries}
    </feed>`;
}
