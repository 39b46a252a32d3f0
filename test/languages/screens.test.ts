import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromHtml } from 'hast-util-from-html';
import { beforeAll, expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { car, dealer } from '#test/everything';
import { scratchFolder, testSite } from '#test/site';
import { catalogsOf, subjectOf } from '../../src/authoring/translation.js';
import { entriesOf, headerOf, readTable } from '../../src/languages/catalog-file.js';
import { compile, findingsOf } from '../../src/languages/tables.js';

const PLUGINS = ['contact', 'inspector', 'notify', 'reviews', 'social', 'submissions'];
const folders = ['themes', 'plugins']
  .flatMap((parent) => readdirSync(parent).map((name) => `./${parent}/${name}`))
  .filter((folder) => existsSync(`${folder}/languages/de.po`));
let subjects;

beforeAll(async () => {
  subjects = await Promise.all(['.', ...folders].map((folder) => subjectOf(folder, scratchFolder())));
});

test('each catalog that is shipped keeps every placeholder, and says who made it', () => {
  expect(subjects.map(({ domain }) => domain)).toEqual(
    expect.arrayContaining(['quoin', 'default', ...PLUGINS]),
  );
  for (const subject of subjects) {
    for (const path of catalogsOf(subject)) {
      const table = readTable(path);
      expect(findingsOf(table, subject.template).faults, path).toEqual([]);
      expect(headerOf(table, 'X-Model-Translated'), path).toBe('yes');
    }
  }
});

/** A site in a language that has every marked text, in Cyrillic letters. So any Latin word that is left is unmarked. */
function pseudoFolder() {
  const folder = scratchFolder();
  const disguised = (text) =>
    text.replace(/\{\w+\}|[a-z]/gi, (part) =>
      part[1] ? part : String.fromCharCode(0x410 + (part.charCodeAt(0) & 31)),
    );
  const ownLabels = (fields) =>
    Object.entries(fields).flatMap(([name, { options, inner = {}, json }]) => [
      ...[name, ...(json?.enum ?? [])].map((one) => one[0].toUpperCase() + one.slice(1)),
      ...[options.box ?? [], options.description ?? []].flat(),
      ...ownLabels(inner),
    ]);
  const labels = [car, dealer, ...car.taxonomies].flatMap(({ labels: { singular, plural }, fields }) => [
    singular,
    plural,
    ...ownLabels(fields),
  ]);
  const site = [...labels, 'Sunroof', 'Tow bar'].map((msgid) => ({ msgid }));
  for (const [domain, entries] of [
    ['', site],
    ...subjects.map((one) => [one.domain, entriesOf(one.template.translations)]),
  ]) {
    const translations = {};
    for (const { msgctxt = '', msgid, msgid_plural } of entries) {
      translations[msgctxt] ??= {};
      const msgstr = [msgid, msgid_plural].filter(Boolean).map(disguised);
      translations[msgctxt][msgid] = { msgctxt, msgid, msgid_plural, msgstr };
    }
    mkdirSync(join(folder, 'languages', domain), { recursive: true });
    const headers = { 'Plural-Forms': 'nplurals=2; plural=(n != 1);' };
    writeFileSync(
      join(folder, 'languages', domain, 'bg.po'),
      compile({ charset: 'utf-8', headers, translations }),
    );
  }
  return folder;
}

const READ = ['ariaLabel', 'title', 'placeholder', 'alt', 'dataLabel', 'dataEditor'];
// These list time zones, icons and languages by their own names.
const isData = ({ tagName, properties: { name } = {} }) =>
  ['script', 'style', 'code', 'pre', 'textarea'].includes(tagName) || /^(timeZone|language)$|icon/.test(name);

function textsIn(node) {
  if (node.type === 'text') return [node.value];
  if (isData(node)) return [];
  return [...READ.map((name) => node.properties?.[name] ?? ''), ...(node.children ?? []).flatMap(textsIn)];
}

/** Addresses, codes, names in the code, and the names of formats and licences. */
const NO_WORDS =
  /\S*[/@_]\S*|\b(Quoin|UTC|pm|bg|windows-1252|Advanced Custom Fields|json|EUR|GBP|ID|HTML|rrggbb|Deutsch|English|administrator|quoin-[\w-]+)\b/g;

test('no screen or page has a text that is not marked', async () => {
  const site = await testSite(
    { types: [car, dealer], settings: { language: 'bg', title: 'Сайт' } },
    { folder: pseudoFolder() },
  );
  for (const name of PLUGINS) await site.plugins.activate(name);
  const admin = await signedIn(site);
  const { id: make } = await site.terms.save('make', { name: 'Марка', slug: '1' });
  const values = {
    title: 'Кола',
    slug: '2',
    status: 'publish',
    content: '[reviews][contact]',
    author: admin.user.id,
  };
  const fields = { year: 2001, fuel: 'petrol', sold: true, condition: 4, services: [{ work: 'Масло' }] };
  const { id, link } = await site.save(car, {
    ...values,
    fields,
    terms: { make: [make] },
    commentsOpen: true,
  });
  await site.save(car, { id, title: 'Друга' });
  const post = await site.save('post', { ...values, slug: '3', content: 'Текст' });
  const comment = await site.comments.add({
    post: post.id,
    content: 'Да',
    authorName: 'Ана',
    status: 'approved',
  });

  const screens = `/ /content/car /content/car?where[fuel]=petrol&where[year][gte]=1 /content/car?status=trash
    /content/car/${id} /content/car/${id}/revisions /content/car/${id}/delete /content/post /content/post/new
    /content/page/new /list/car/filters /list/car/columns /list/car/views /list/car/${id}/edit /media /media/choose
    /terms/make /terms/category /terms/post_tag /terms/make/${make}/delete /comments /comments/${comment.id} /menus
    /menus/new /widgets /plugins /plugins/add /plugins/favourites /users /users/new /users/${admin.user.id} /settings
    /import/car /tools/import /tools/export /types /types/type /types/taxonomy /types/type/car /types/type/car/check /screen/reviews /screen/contact
    /screen/reviews-settings /screen/contact-settings /screen/social-settings /screen/submissions-settings`;
  const pages = [];
  for (const path of screens.split(/\s+/)) pages.push([path, await admin.get(`/admin${path}`), 200]);
  for (const name of ['gallery', 'caption', 'video', 'embed', 'posts', 'field', 'reviews', 'contact'])
    pages.push([name, await admin.post(`/admin/shortcodes?name=${name}`), 200]);
  const edit = await admin.get(`/admin/content/car/${id}`);
  const wrong = { 'fields.year': '', 'fields.litres': 'х', 'fields.listed': 'х', 'fields.email': 'х' };
  pages.push(['a refused save', await edit.submit(wrong), 422]);
  pages.push(['a bulk edit', await admin.post('/admin/list/car/bulk', { action: 'edit', id }), 200]);
  const visitor = client(site);
  for (const path of [
    '/',
    link,
    post.link,
    '/cars/',
    '/?s=кола',
    '/submit/',
    '/admin/login',
    '/admin/forgot',
  ])
    pages.push([path, await visitor.get(encodeURI(path)), 200]);
  pages.push(
    ['a wrong password', await visitor.signIn('х', 'х'), 401],
    ['nothing', await visitor.get('/none'), 404],
  );
  pages.push(['nothing in the admin', await admin.get('/admin/none'), 404]);
  await (await admin.get('/admin/types/type')).submit({ singular: 'Лодка', plural: 'Лодки', name: 'b' });
  for (const path of ['', '/fields', '/delete'])
    pages.push([path, await admin.get(`/admin/types/type/b${path}`), 200]);
  const copied = await admin.post('/admin/list/car/bulk', { action: 'duplicate', id });
  pages.push(['a bulk action', await copied.follow(), 200]);

  const unmarked = new Map();
  for (const [name, { status, html }, expected] of pages) {
    expect.soft(status, name).toBe(expected);
    for (const text of textsIn(fromHtml(html)))
      if (/[a-z]{2}/i.test(text.replace(NO_WORDS, '')) && !unmarked.has(text)) unmarked.set(text, name);
  }
  expect([...unmarked].map(([text, name]) => `${name}: ${text}`)).toEqual([]);
});
