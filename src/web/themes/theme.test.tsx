import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { definePlugin, defineTaxonomy, defineTheme, defineType, page, post } from 'quoin';
import defaultTheme from 'quoin/themes/default';
import { expect, test } from 'vitest';
import { scratchFolder, testSite } from '#test/site';

const car = defineType({ name: 'car', taxonomies: [defineTaxonomy({ name: 'make' })] });
const saying = (...names) => Object.fromEntries(names.map((name) => [name, () => <i>{name}</i>]));
const said = async (site, path) => (await site.visit(path)).html.match(/(?<=<i>)[^<]+/g)?.join();
const bare = (options) => defineTheme({ name: 'bare', layout: (_, main) => main, ...options });

test('the most specific template is used', async () => {
  const names =
    'index singular single-car single-car-special page-about archive archive-car taxonomy-make category-news date search 404 front-page';
  const site = await testSite({ types: [car], theme: bare({ templates: saying(...names.split(' ')) }) });
  const author = await site.users.add({ login: 'ann' });
  await site.publish(post, {
    title: 'Hello',
    author,
    terms: { category: [{ name: 'News' }, { name: 'Other' }] },
  });
  for (const title of ['Special', 'Plain'])
    await site.publish(car, { title, terms: { make: [{ name: 'Saab' }] } });
  await site.publish(page, { title: 'About' });
  const expected = {
    '/': 'front-page',
    '/hello/': 'singular',
    '/about/': 'page-about',
    '/car/special/': 'single-car-special',
    '/car/plain/': 'single-car',
    '/car/': 'archive-car',
    '/make/saab/': 'taxonomy-make',
    '/category/news/': 'category-news',
    '/category/other/': 'archive',
    '/author/ann/': 'archive',
    '/2026/': 'date',
    '/?s=x': 'search',
    '/none/': '404',
  };
  for (const [path, name] of Object.entries(expected)) expect(await said(site, path), path).toBe(name);
});

test("a plugin's template stands in the theme's layout, until a theme has one of that name", async () => {
  const plugins = [
    definePlugin({
      name: 'cars',
      version: '1.0.0',
      setup: (site) => void site.template('single-car', () => <i>plugin</i>),
    }),
  ];
  const site = await testSite({ types: [car], plugins });
  await site.publish(car, { title: 'A' });
  expect((await site.visit('/car/a/')).html).toMatch(/site-header.*<main id="main"><i>plugin<\/i>/);
  const child = defineTheme({ name: 'child', parent: defaultTheme, templates: saying('single-car') });
  expect(await said(await site.reopen({ types: [car], plugins, theme: child }), '/car/a/')).toBe(
    'single-car',
  );
});

test('a part that is given a protected post gets nothing that the password protects', async () => {
  const theme = bare({
    templates: { index: async ({ site, part }) => part('teaser', await site.first(post)) },
    parts: { teaser: ({ post }) => <i>{[post.title, post.excerpt, post.content]}</i> },
  });
  const site = await testSite({ theme });
  const { id } = await site.publish(post, { title: 'A', excerpt: 'B', content: 'C', password: 'hush' });
  expect(await said(site, '/')).toBe('A');
  await site.save(post, { id, password: '' });
  expect(await said(site, '/')).toBe('ABC');
});

test('a child theme replaces parts, adds page templates, styles and hooks, and keeps the rest', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'child.css'), '@import "/fonts.css";\nbody { background: url(dot.svg) }');
  writeFileSync(join(folder, 'dot.svg'), '<svg/>');
  const theme = defineTheme({
    name: 'child',
    parent: defaultTheme,
    parts: saying('footer', 'card-car'),
    pageTemplates: { landing: { label: 'Landing', template: saying('landing').landing } },
    styles: [pathToFileURL(join(folder, 'child.css'))],
    setup: (site) => void site.filter('content', (html) => `${html}<i>filtered</i>`),
  });
  const site = await testSite({ types: [car], theme });
  await site.publish(car, { title: 'A' });
  await site.publish(page, { title: 'B', template: 'templates/landing.php' });
  await site.publish(page, { title: 'C', template: 'gone.php' });
  expect(await Promise.all(['/car/', '/b/', '/c/'].map((path) => said(site, path)))).toEqual([
    'card-car,footer',
    'landing,footer',
    'filtered,footer',
  ]);

  const [, link] = /rel="stylesheet" href="([^"]+)"/.exec((await site.visit('/')).html);
  const sheet = await site.visit(link);
  expect(sheet.html).toMatch(/^@import "\/fonts.css";.*\.site-header.*body \{ background/s);
  expect(sheet.headers.get('cache-control')).toContain('immutable');
  const picture = new URL(/url\("(.*?)"\)/.exec(sheet.html)[1], site.url(link));
  expect((await site.visit(picture.pathname)).html).toBe('<svg/>');
});

test('a template that fails gives a plain error page, and the log the cause', async () => {
  const site = await testSite({ theme: bare({ templates: { index: ({ post: one }) => one.title } }) });
  expect(await site.visit('/')).toMatchObject({
    status: 500,
    html: expect.not.stringContaining('view.post'),
  });
  expect(site.logged).toEqual([expect.stringContaining('read "view.post" on a page that lists posts')]);
  expect(() => defineTheme({ name: 'empty' })).toThrow('Theme "empty": A theme without a parent needs');
});

test('comments are threaded and made safe, and only approved ones show', async () => {
  const site = await testSite();
  const one = await site.publish(post, { title: 'A' });
  const add = (content, more) =>
    site.comments.add({ post: one, authorName: '<Ann>', content, status: 'approved', ...more });
  const first = await add('<a href="javascript:x" onclick="x">First</a><img src=x onerror=x>', {
    authorUrl: 'javascript:x',
  });
  const spam = await add('Spam', { status: 'spam' });
  await add('Orphan', { parent: spam });
  await add('Reply', { parent: first });
  const html = (await site.visit('/a/')).html.split('id="comments"')[1];
  expect(html).toMatch(
    /3 comments.*&lt;Ann&gt;.*<a rel="nofollow ugc">First<\/a>.*<ol>.*Reply.*<\/ol>.*Orphan/s,
  );
  expect(html).not.toMatch(/javascript|onclick|onerror|Spam/);
});
