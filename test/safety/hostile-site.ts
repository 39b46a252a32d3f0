// A site that people without `unfiltered_html` have filled with text that tries to be more than text.

import { defineTaxonomy, defineType, field } from 'quoin';
import { settings as reviewSettings } from 'quoin/plugins/reviews';
import { expect } from 'vitest';
import { picture } from '#test/files';
import { basic, restClient } from '#test/rest';
import { BUNDLED } from './crawl.js';

/** Tries to start a formula, to leave an attribute, an element, CDATA and an SQL string, and to be expanded. */
export const ATTACK = String.raw`=1"' onx=1></title></textarea></script><x-evil>]]>&lt;[posts]$&\');--`;
/** The tag tells which input a text came from. */
export const line = (tag) => `${ATTACK}${tag}`;
/** Also tries to start a mail header, a calendar's entry and a spreadsheet's row. */
export const lines = (tag) => `${line(tag)}\nBcc: evil@evil.test\nEND:VEVENT\n=evil(),x`;

export const markup = (tag) => `<p onx="1">Kept ${tag}</p><script>evil()</script><x-evil></x-evil>
<img src=x onerror=evil()><a href=" java&#9;script:evil()">a</a><svg><script>evil()</script></svg>
<math><mtext><table><mglyph><style><!--</style><img title="--&gt;&lt;x-evil&gt;"></table></mtext></math>
<iframe srcdoc="<x-evil>"></iframe><form action="javascript:evil()"><button>b</button></form>
<base href="//evil.test"><meta http-equiv="refresh" content="0;url=//evil.test"><object data="x"></object>
<a title="[caption]<x-evil>[/caption]" href="#">c</a> <a title="
<!--nextpage--><x-evil>">d</a>

[caption caption="&lt;x-evil&gt;" align="alignx&quot; onx=&quot;1"]<img src="/x">[/caption]
[video src="javascript:evil()" poster="x&quot; onx=&quot;1"] [embed]javascript:evil()[/embed]

https://evil.test/'onx='1

<!-- wp:search {"label":"\\u0022\\u003e\\u003cx-evil\\u003e"} /-->
<!-- wp:social-link {"url":"javascript:evil()"} /-->`;

const shelf = defineTaxonomy({ name: 'shelf' });
const open = { public: true };
const address = (tag) => `https://example.test/${line(tag)}`;

/**
 * For each kind of field: one such field, and the worst value that it takes. `shows` is the text that must then be
 * on its page as it was typed. A kind without a value takes no text at all.
 */
export const KINDS = {
  text: { field: field.text(open), value: line('text'), shows: line('text') },
  longText: { field: field.longText(open), value: lines('long'), shows: line('long') },
  richText: { field: field.richText(open), value: markup('rich'), shows: 'Kept rich' },
  integer: { field: field.integer(open) },
  decimal: { field: field.decimal(open) },
  money: { field: field.money({ ...open, currency: 'EUR' }) },
  boolean: { field: field.boolean(open) },
  choice: {
    field: field.choice({ [line('key')]: line('label') }, open),
    value: line('key'),
    shows: line('label'),
  },
  rating: { field: field.rating(open) },
  date: { field: field.date(open) },
  time: { field: field.time(open) },
  dateTime: { field: field.dateTime(open) },
  email: { field: field.email(open), value: "=1'onx=1&lt`@example.test", shows: "=1'onx=1&lt`@example.test" },
  url: { field: field.url(open), value: address('url'), shows: address('url') },
  link: { field: field.link(open), value: { url: address('to'), title: line('link') }, shows: line('link') },
  colour: { field: field.colour(open) },
  mapPoint: {
    field: field.mapPoint(open),
    value: { lat: 1, lng: 2, address: line('map') },
    shows: line('map'),
  },
  image: { field: field.image(open), value: ({ file }) => file.id, shows: line('alt') },
  file: { field: field.file(open), value: ({ file }) => file.id, shows: line('media') },
  gallery: { field: field.gallery(open), value: ({ file }) => [file.id], shows: line('alt') },
  relation: { field: field.relation('post', open), value: ({ post }) => post.id, shows: line('title') },
  term: { field: field.term(shelf, open), value: ({ term }) => term.id, shows: line('term') },
  user: { field: field.user(open), value: ({ author }) => author.id, shows: line('user') },
  group: { field: field.group({ a: field.text() }, open), value: { a: line('group') }, shows: line('group') },
  repeater: {
    field: field.repeater({ a: field.text(), b: field.richText() }, open),
    value: [{ a: line('row'), b: markup('row') }],
    shows: line('row'),
  },
  flexible: {
    field: field.flexible({ one: { a: field.text(), b: field.richText() } }, open),
    value: [{ layout: 'one', a: line('layout'), b: markup('layout') }],
    shows: line('layout'),
  },
  computed: {
    field: field.computed(field.text(open), ({ my_text }) => my_text && `${my_text}, computed`, open),
    isComputed: true,
    shows: `${line('text')}, computed`,
  },
};

const byName = (make) =>
  Object.fromEntries(Object.entries(KINDS).map(([kind, one]) => [`my_${kind}`, make(one)]));

const thing = defineType({
  name: 'thing',
  restBase: 'things',
  taxonomies: [shelf],
  fields: byName((kind) => kind.field),
  list: { columns: ['title', 'shelf', ...Object.keys(byName(() => 0))] },
});

export const config = {
  types: [thing],
  plugins: BUNDLED,
  settings: { moderateComments: false },
  setup(site) {
    site.role({
      name: 'writer',
      inherits: 'author',
      capabilities: ['manage_categories', 'edit_pages', 'publish_pages'],
    });
  },
};

/** Writes everything through the API and the public forms, as its authors would. */
export async function fill(site) {
  await site.users.add({ login: 'owner', role: 'administrator', email: 'owner@site.test' });
  const author = await site.users.add({ login: line('login'), role: 'writer', email: 'writer@site.test' });
  expect(author.can('unfiltered_html')).toBe(false);
  const api = restClient(site, {
    authorization: basic(author.login, await site.users.addAppPassword(author.id, line('app'))),
  });
  async function write(path, body) {
    const { status, json, text } = await api.post(path, body);
    expect(status, text).toBeLessThan(300);
    return json;
  }
  // The API takes names as HTML.
  const name = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const publish = (path, body) => write(path, { status: 'publish', ...body });

  await write('users/me', { name: name(line('user')), description: name(lines('bio')), slug: line('slug') });
  const term = await write('shelf', { name: name(line('term')), description: markup('term') });
  const category = await write('categories', {
    name: name(line('category')),
    description: markup('category'),
  });
  const content = await picture({ width: 40, height: 30 });
  const upload = new FormData();
  upload.append('file', new File([content], `${line('file').replace(/[/\\]/g, '')}.jpg`));
  const named = await write('media', upload);
  const file = await site.addMedia(
    { name: `../../${line('name')}\r\n.jpg`, content },
    { as: author, title: line('media'), alt: line('alt'), caption: line('caption') },
  );
  await write(`media/${named.id}`, { caption: markup('caption'), description: markup('file') });
  const post = await publish('posts', {
    title: name(line('title')),
    slug: 'hostile',
    content: `${markup('content')} [reviews] [gallery ids=${file.id},${named.id}] [posts type=thing]`,
    excerpt: markup('excerpt'),
    categories: [category.id],
    featured_media: file.id,
    comment_status: 'open',
  });
  await publish('posts', { title: name(lines('lines')), slug: line('slug'), content: name(lines('text')) });
  const made = { author, term, file, post };
  const values = byName(({ value }) => (typeof value === 'function' ? value(made) : value));
  const full = await publish('things', { title: 'Full', meta: values, shelf: [term.id] });

  const as = { as: author };
  const album = await site.save('gallery_album', { title: line('album'), status: 'publish' }, as);
  const photo = { title: line('photo'), excerpt: markup('photo'), parent: album, image: file };
  await site.save('gallery_photo', { ...photo, status: 'publish' }, as);
  const person = { lastName: line('last'), position: line('position'), notes: lines('notes') };
  const department = [{ name: line('dept') }];
  await site.save('staff_member', { fields: person, terms: { department }, status: 'publish' }, as);
  const sharing = { socialTitle: line('og'), socialDescription: line('about') };
  await site.save('page', { title: line('page'), fields: sharing, status: 'publish' }, as);
  const venue = { name: line('venue'), street: lines('street'), link: address('venue') };
  const details = {
    title: lines('event'),
    content: markup('event'),
    fields: { dates: { start: '2026-06-20T19:00' }, venue, registration: address('book') },
    terms: { event_category: [{ name: line('kind') }] },
  };
  const event = await site.save('event', { ...details, status: 'publish' }, as);

  await site.saveSettings(reviewSettings, { moderate: false });
  const visitor = site.visitor();
  async function send(path, values) {
    const page = await (await visitor.get(path)).submit(values);
    expect(page.status, page.text()).toBe(200);
  }
  const email = KINDS.email.value;
  await send('/hostile/', {
    comment: `${lines('comment')}\n\n${markup('comment')}`,
    author: line('by'),
    email,
  });
  const review = { title: lines('review'), text: lines('said'), name: line('critic'), email };
  await send('/hostile/', { ...review, 'stars.0-Overall': 5 });
  await send('/contact/', {
    name: line('sender'),
    email,
    subject: lines('subject'),
    message: lines('message'),
  });
  await send('/submit/', { title: lines('sent'), text: lines('story'), image: upload.get('file') });
  await visitor.post('/_actions/reviews.report', { id: 1 });
  return { ...made, api, full, event };
}
