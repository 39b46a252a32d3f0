// Stores a small site as the built Quoin writes it, for all later ones to open.
// usage: node test/compatibility/store-site.mjs FOLDER
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { field } from 'quoin';
import { testSite } from 'quoin/testing';
import sharp from 'sharp';
import { car, config, contentOf, PASSWORD } from './site.mjs';

const kinds = Object.values(car.fields).map(({ kind }) => kind);
const lacking = Object.keys(field).filter((kind) => !kinds.includes(kind) && !(kind in car.fields));
assert.deepEqual(lacking, [], 'Add a field of each kind to site.mjs.');

const target = process.argv[2];
mkdirSync(target);
const folder = mkdtempSync(join(tmpdir(), 'quoin-stored-'));
const site = await testSite(config, { folder });
for (const { name } of await site.plugins.list()) await site.plugins.activate(name);

async function importText(name, text) {
  writeFileSync(join(folder, name), text);
  await site.import(join(folder, name), { publicFields: true });
}
await importText(
  'old.xml',
  `<rss xmlns:wp="http://wordpress.org/export/1.2/"><channel><link>https://old.example</link><wp:wxr_version>1.2</wp:wxr_version>
  <item><title>Dinghy</title><link>https://old.example/fleet/dinghy/</link><wp:post_id>70</wp:post_id>
  <wp:post_date>2020-05-04 10:00:00</wp:post_date><wp:post_name>dinghy</wp:post_name><wp:status>publish</wp:status>
  <wp:post_type>boat</wp:post_type><category domain="hull" nicename="wood">Wood</category>
  <wp:postmeta><wp:meta_key>length</wp:meta_key><wp:meta_value>12</wp:meta_value></wp:postmeta></item></channel></rss>`,
);
const location = [[{ param: 'post_type', operator: '==', value: 'page' }]];
const subtitle = { key: 'field_1', name: 'subtitle', label: 'Subtitle', type: 'text' };
await importText('acf.json', JSON.stringify({ key: 'group_1', title: 'More', fields: [subtitle], location }));

const ada = await site.users.add({
  login: 'ada',
  name: 'Ada Quay',
  role: 'administrator',
  email: 'ada@example.com',
  password: PASSWORD,
  fields: { phone: '555 0100' },
});
const appPassword = await site.users.addAppPassword(ada.id, 'Feed');
const create = { width: 400, height: 300, channels: 3, background: '#37a' };
const picture = async (name) => site.addMedia({ name, content: await sharp({ create }).png().toBuffer() });
const [image, file] = [
  await picture('željko.png'),
  await site.addMedia({ name: 'a.txt', content: Buffer.from('Notes') }),
];
const volvo = await site.terms.save('make', { name: 'Volvo', fields: { founded: 1927 } });
const amazon = await site.terms.save('make', { name: 'Amazon', parent: volvo });
const dealer = await site.publish('dealer', { title: 'Côte Cars' });
const saved = await site.publish(car, {
  title: 'First name',
  content: '<p>One owner. 東京</p>[reviews]',
  author: ada,
  image,
  terms: { make: [amazon] },
  meta: { undeclared: { kept: [1, true] } },
  fields: {
    text: 'Crème',
    names: ['a', 'b'],
    longText: 'Two\nlines',
    richText: '<p><em>Rich</em></p>',
    integer: 1966,
    decimal: 1.8,
    money: '18500.50',
    boolean: true,
    choice: 'petrol',
    rating: 4,
    day: '2026-03-29',
    time: '09:30',
    dateTime: '2026-03-29T19:30',
    colour: '#3377aa',
    email: 'seller@example.com',
    url: 'https://example.com/a',
    link: { url: 'https://example.com/b', title: 'More' },
    mapPoint: { lat: 53.8, lng: -1.55 },
    relation: dealer,
    user: ada,
    term: volvo,
    picture: image,
    file,
    gallery: [image],
    group: { cylinders: 4 },
    repeater: [{ work: 'Brakes', garage: dealer }],
    flexible: [
      { layout: 'quote', words: 'Fine' },
      { layout: 'gap', lines: 2 },
    ],
  },
});
await site.save(car, { id: saved.id, title: 'Amazon', slug: 'amazon', fields: { socialTitle: 'Shared' } });
await site.comments.add({ post: saved, authorName: 'Kim', content: 'Still for sale?', status: 'approved' });
await site.publish('page', { title: 'Locked', password: 'open', fields: { subtitle: 'Below' } });
await site.save('post', { title: 'Later', status: 'publish', date: '2030-01-01T00:00' });
await site.trash('post', (await site.publish('post', { title: 'Gone', author: ada })).id);
const primary = await site.menus.save('Main', [{ post: saved, children: [{ term: volvo }] }]);
await site.updateSettings({ title: 'Stored', timeZone: 'Europe/London', menus: { primary } });
await site.placeWidgets('footer', [{ layout: 'text', title: 'Hours', text: 'Nine to five' }]);

const dates = { start: '2026-04-08T19:30', rule: 'FREQ=MONTHLY;BYDAY=2WE', cancelled: ['2026-07-08'] };
await site.publish('event', { title: 'Quiz', fields: { dates, venue: { name: 'The Hall', city: 'Leeds' } } });
await site.publish('gallery_album', { title: 'Coast', fields: { newPhotos: [await picture('Dawn.png')] } });
await site.publish('staff_member', { fields: { firstName: 'Bo', lastName: 'Lind', position: 'Mechanic' } });
await site.saveSettings((await import('quoin/plugins/reviews')).settings, {
  moderate: false,
  criteria: ['Value'],
});
const send = async (path, values) => {
  const page = await site.visitor().get(path);
  site.clock.advance({ minutes: 1 });
  assert.equal((await page.submit(values)).status, 200, path);
};
const sender = { name: 'Kim', email: 'kim@example.com' };
await send('/cars/amazon/', { ...sender, title: 'A good car', text: 'It goes.', 'stars.0-Value': 4 });
await send('/contact/', { ...sender, subject: 'A question', message: 'When are you open?' });
await send('/submit/', { title: 'Sent in', text: 'Words' });

const content = await contentOf(site);
await site.close();
execFileSync(process.execPath, [
  'dist/src/cli/main.js',
  'backup',
  join(target, 'backup.tar.gz'),
  '--site',
  folder,
]);
writeFileSync(join(target, 'quoin.sqlite.gz'), gzipSync(readFileSync(join(folder, 'quoin.sqlite'))));
cpSync(join(folder, 'uploads'), join(target, 'uploads'), { recursive: true });
writeFileSync(join(target, 'content.json'), `${JSON.stringify({ appPassword, content }, null, 2)}\n`);
rmSync(folder, { recursive: true });
