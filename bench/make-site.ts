// Writes a made-up car dealer's site as a WordPress export (WXR) to standard output.
// usage: jiti bench/make-site.ts CARS [SEED]      The same arguments give the same bytes.
import { once } from 'node:events';
import { COLOURS, FEATURES, FUELS, MAKES, ROLES, random, SELLERS, slugOf, WORDS } from './vocabulary.js';

const carCount = Number(process.argv[2] ?? 300);
const { int, pick, some, chance } = random(Number(process.argv[3] ?? 1));
const ORIGIN = 'http://dealer.example';

const cdata = (text: string) => `<![CDATA[${text}]]>`;
const tag = (name: string, value: string | number) =>
  `<${name}>${typeof value === 'number' ? value : cdata(value)}</${name}>`;
const words = (count: number) => Array.from({ length: count }, () => pick(WORDS)).join(' ');
const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const prose = (paragraphs: number) =>
  Array.from({ length: paragraphs }, () => `${capital(words(int(12, 30)))}.`).join('\n\n');
const sqlDate = (ms: number) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');
const write = async (text: string) =>
  process.stdout.write(`${text}\n`) || (await once(process.stdout, 'drain'));

interface Term {
  id: number;
  taxonomy: string;
  name: string;
  slug: string;
  parent: Term | undefined;
}
const terms: Term[] = [];
function term(taxonomy: string, name: string, parent?: Term): Term {
  terms.push({ id: terms.length + 1, taxonomy, name, slug: slugOf(name), parent });
  return terms.at(-1) as Term;
}
term('category', 'Uncategorized');
const news = term('category', 'News');
const local = term('category', 'Local', news);
const categories = [
  news,
  local,
  term('category', 'Harbour', local),
  term('category', 'Guides'),
  term('category', 'Offers'),
];
const tags = ['Winter', 'Towing', 'Finance', 'Safety', 'Road Trips'].map((name) => term('post_tag', name));
const models = Object.entries(MAKES).flatMap(([make, names]) => {
  const parent = term('make', make);
  return names.map((name) => term('make', name, parent));
});
const features = FEATURES.map((name) => term('feature', name));

const usedDates = new Set<number>();
function freshDate(status: string): number {
  const from = Date.UTC(status === 'future' ? 2090 : 2019, 0, 1);
  for (;;) {
    const ms = from + int(0, 6 * 365 * 86400) * 1000;
    if (usedDates.has(ms)) continue;
    usedDates.add(ms);
    return ms;
  }
}

let lastId = 10;
let lastCommentId = 0;
function comment(postDate: number, parent: number): string {
  const date = sqlDate(postDate + ++lastCommentId * 61000);
  return `<wp:comment>${tag('wp:comment_id', lastCommentId)}${tag('wp:comment_author', pick(SELLERS))}
${tag('wp:comment_author_email', 'visitor@dealer.example')}${tag('wp:comment_date', date)}${tag('wp:comment_date_gmt', date)}
${tag('wp:comment_content', prose(1))}${tag('wp:comment_approved', parent || chance(0.8) ? '1' : '0')}
${tag('wp:comment_type', 'comment')}${tag('wp:comment_parent', parent)}${tag('wp:comment_user_id', 0)}</wp:comment>`;
}

type Meta = (string | number)[][];
interface Item {
  type: string;
  title: string;
  base: string;
  status: string;
  parent?: number;
  filed?: Term[];
  meta?: Meta;
  sticky?: number;
  password?: string;
  comments?: number;
}

function item({
  type,
  title,
  base,
  status,
  parent = 0,
  filed = [],
  meta = [],
  sticky = 0,
  password = '',
  comments = 0,
}: Item) {
  lastId += int(1, 3);
  const id = lastId;
  const slug = `${slugOf(title)}-${id}`;
  const date = freshDate(status);
  const modified = status === 'future' ? freshDate('publish') : date + id * 1000;
  const path = `${base}/${slug}`;
  const xml = `<item>${tag('title', title)}<link>${ORIGIN}${path}/</link>${tag('dc:creator', pick(ROLES.slice(0, 4)))}
<guid isPermaLink="false">${ORIGIN}/?p=${id}</guid>${tag('content:encoded', prose(int(1, type === 'car' ? 3 : 5)))}
${tag('excerpt:encoded', chance(0.2) ? capital(words(8)) : '')}${tag('wp:post_id', id)}
${tag('wp:post_date', sqlDate(date))}${tag('wp:post_date_gmt', sqlDate(date))}
${tag('wp:post_modified', sqlDate(modified))}${tag('wp:post_modified_gmt', sqlDate(modified))}
${tag('wp:comment_status', type === 'post' ? 'open' : 'closed')}${tag('wp:ping_status', 'closed')}${tag('wp:post_name', slug)}
${tag('wp:status', status)}${tag('wp:post_parent', parent)}${tag('wp:menu_order', type === 'page' ? int(0, 5) : 0)}
${tag('wp:post_type', type)}${tag('wp:post_password', password)}${tag('wp:is_sticky', sticky)}
${filed.map((t) => `<category domain="${t.taxonomy}" nicename="${t.slug}">${cdata(t.name)}</category>`).join('')}
${meta.map(([key, value]) => `<wp:postmeta>${tag('wp:meta_key', String(key))}${tag('wp:meta_value', String(value))}</wp:postmeta>`).join('\n')}
${Array.from({ length: comments }, (_, n) => comment(date, n === 2 ? lastCommentId : 0)).join('\n')}</item>`;
  return { id, path, xml };
}
const anyStatus = () => (chance(0.8) ? 'publish' : pick(['draft', 'pending', 'private', 'future']));

await write(`<?xml version="1.0" encoding="UTF-8" ?>
<rss version="2.0" xmlns:excerpt="http://wordpress.org/export/1.2/excerpt/" xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:wp="http://wordpress.org/export/1.2/">
<channel><title>Dealer</title><link>${ORIGIN}</link><description>Used cars</description><language>en-US</language>
<wp:wxr_version>1.2</wp:wxr_version><wp:base_site_url>${ORIGIN}</wp:base_site_url><wp:base_blog_url>${ORIGIN}</wp:base_blog_url>`);
for (const [n, role] of ROLES.entries()) {
  await write(
    `<wp:author>${tag('wp:author_id', n + 1)}${tag('wp:author_login', role)}${tag('wp:author_email', `${role}@dealer.example`)}${tag('wp:author_display_name', capital(role))}</wp:author>`,
  );
}
for (const t of terms) {
  await write(
    `<wp:term>${tag('wp:term_id', t.id)}${tag('wp:term_taxonomy', t.taxonomy)}${tag('wp:term_slug', t.slug)}${tag('wp:term_parent', t.parent?.slug ?? '')}${tag('wp:term_name', t.name)}</wp:term>`,
  );
}

const pages: ReturnType<typeof item>[] = [];
for (let n = 0; n < 20; n++) {
  const parent = n > 3 && chance(0.7) ? pick(pages) : undefined;
  const page = item({
    type: 'page',
    title: capital(words(2)),
    base: parent?.path ?? '',
    status: 'publish',
    parent: parent?.id,
  });
  pages.push(page);
  await write(page.xml);
}
for (let n = 0; n < 100; n++) {
  const title = chance(0.8) ? capital(words(int(2, 5))) : words(3);
  const filed = [...some(categories, int(1, 2)), ...some(tags, int(0, 3))];
  const special = { sticky: n < 2 ? 1 : 0, password: n === 2 ? 'enter' : '' };
  await write(
    item({
      type: 'post',
      title,
      base: '',
      status: n < 3 ? 'publish' : anyStatus(),
      filed,
      comments: chance(0.3) ? int(1, 4) : 0,
      ...special,
    }).xml,
  );
}
for (let n = 0; n < carCount; n++) {
  const model = pick(models);
  const meta = [
    ['price', chance(0.8) ? int(8, 900) * 100 : `${int(800, 90000)}.${pick(['25', '50', '99'])}`],
    ['year', int(1995, 2025)],
    ...(chance(0.9) ? [['mileage', int(0, 300000)]] : []),
    ['fuel', pick(FUELS)],
    ['doors', int(2, 5)],
    ['seller', pick(SELLERS)],
    ['listed_on', sqlDate(Date.UTC(2024, 0, int(1, 730))).slice(0, 10)],
    ...(chance(0.15) ? [['featured', 1]] : []),
    ['stock_code', String(int(1, 999999)).padStart(7, '0')],
    ...some(COLOURS, int(1, 2)).map((colour) => ['colour', colour]),
    ['_edit_last', 1],
  ];
  const title = `${model.parent?.name} ${model.name} ${words(1)}`;
  await write(
    item({
      type: 'car',
      title,
      base: '/cars',
      status: anyStatus(),
      filed: [model, ...some(features, int(0, 3))],
      meta,
    }).xml,
  );
}
await write('</channel></rss>');
