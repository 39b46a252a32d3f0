import { page, post } from 'quoin';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { press, sendForm } from '#test/forms';
import { mailServer } from '#test/mail';
import { onBothDatabases, testSite } from '#test/site';
import plugin from './index.js';
import { settings } from './settings.js';
import { reviews, stars, votes } from './tables.js';

const SCREEN = '/admin/screen/reviews';
let visitors = 0;

async function inn(makeSite, more, options) {
  const site = await makeSite({ plugins: [plugin] }, options);
  await site.saveSettings(settings, {
    criteria: ['Food', 'Wi-Fi 5.0'],
    kinds: ['Family', 'Café "pro"'],
    moderate: false,
    ...more,
  });
  const room = await site.publish(post, { title: 'Room', content: '[reviews per_page=2]' });
  const write = (
    title,
    values,
    { path = '/room/', browser = client(site, { ip: `192.0.2.${++visitors}` }) } = {},
  ) =>
    sendForm(browser, path, 'review', {
      title,
      text: 'Fine',
      name: 'Ann',
      email: `${visitors}@private.test`,
      'stars.0-Food': 5,
      'stars.1-Wi-Fi-5-0': 4,
      ...values,
    });
  return { site, room, write };
}

const titlesIn = ({ html }) =>
  [...html.matchAll(/<h3 dir="auto">(.*?)<\/h3>/g)].map(([, title]) => title).join();
const dataIn = ({ html }) => JSON.parse(/ld\+json">(.*?)<\/script>/.exec(html)[1]);

onBothDatabases('reviews', (makeSite) => {
  test('are averaged, filtered and paged, count only when approved, and outlive their settings', async () => {
    const { site, write } = await inn(makeSite);
    expect((await write('A', { kind: '0-Family', 'stars.0-Food': 2 })).location).toBe('/room/#review-1');
    await write('B', { kind: '1-Caf-pro-' });
    await write('C', { kind: '0-Family', text: '</script><b>[reviews]' });
    await write('Of the site', {}, { path: '/reviews/' });
    await site.saveSettings(settings, { moderate: true });
    await write('Waiting', { 'stars.0-Food': 1, kind: '0-Family' });

    const reader = client(site);
    const first = await reader.get('/room/');
    expect([titlesIn(first), titlesIn(await reader.get('/reviews/'))]).toEqual(['C,B', 'Of the site']);
    expect(first.text()).toMatch(
      /4\.03 reviewsFood 4\.0Wi-Fi 5\.0 4\.0All 3Family 2Café "pro" 1.*<\/script><b>\[reviews\].*Page 1 of 2/s,
    );
    expect(first.html).not.toMatch(/private\.test|192\.0\.2|Waiting|<b>/);
    expect((await client(site, { ip: '198.51.100.1' }).get('/room/')).html).toBe(first.html);
    expect(dataIn(first)).toMatchObject({
      '@type': 'Product',
      name: 'Room',
      aggregateRating: { ratingValue: 4, reviewCount: 3 },
      review: [
        { reviewBody: '</script><b>[reviews]', author: { name: 'Ann' }, reviewRating: { ratingValue: 4.5 } },
        { name: 'B' },
      ],
    });
    const cases = {
      'page=2': 'A',
      'page=99': 'A',
      'page=x': 'C,B',
      'kind=Family': 'C,A',
      'kind=Nobody': 'C,B',
    };
    for (const [query, titles] of Object.entries(cases))
      expect(titlesIn(await reader.get(`/room/?reviews-2-${query}`)), query).toBe(titles);
    expect((await reader.get('/room/?reviews-2-kind=Family')).text()).toContain('3.82 reviewsFood 3.5');

    await site.saveSettings(settings, { criteria: ['View', 'Food'], kinds: [], moderate: false });
    expect((await write('Stale form')).text()).toContain('View is required.');
    await write('D', { 'stars.0-View': 1, 'stars.1-Food': 1 });
    expect((await reader.get('/room/')).text()).toMatch(
      /3\.34 reviewsView 1\.0Food 3\.3All 4Family 2.*FoodWi-Fi 5\.0/s,
    );
    expect(site.logged.filter((line) => !line.includes('no administrator'))).toEqual([]);
  });

  test('take one vote and one report from a person, are moderated, and go with their post', async () => {
    const { site, room, write } = await inn(makeSite, { moderate: true });
    await write('Crème brûlée');
    const editor = await signedIn(site, 'editor');
    const ask = async (what, ip) =>
      (await client(site, { ip }).post(`/_actions/reviews.${what}`, { id: 1 })).status;
    expect([await ask('helpful'), await ask('move'), await ask('delete')]).toEqual([404, 401, 401]);

    const pending = await editor.get(`${SCREEN}?status=pending&s=CREME`);
    expect(pending.text()).toMatch(/Reviews1.*All 1Pending 1Approved 0.*@private\.test.*Crème brûlée.*Room/s);
    await press(editor, pending, SCREEN, 'Approve');
    const twice = await Promise.all([ask('helpful'), ask('helpful')]);
    expect([
      ...twice.sort(),
      await ask('helpful', '198.51.100.1'),
      await ask('report'),
      await ask('report'),
    ]).toEqual([200, 409, 200, 200, 409]);
    const dismissed = await press(
      editor,
      await editor.get(`${SCREEN}?status=reported`),
      SCREEN,
      'Dismiss reports',
    );
    expect([dismissed.text(), await ask('report')]).toEqual([expect.stringContaining('Reported 0'), 409]);
    const reported = await press(editor, dismissed, SCREEN, 'Undo');
    expect(reported.text()).toMatch(/Reported 1.*1 report/s);

    const trashed = await press(editor, reported, SCREEN, 'Trash');
    expect(titlesIn(await site.visit('/room/'))).toBe('');
    await press(editor, trashed, SCREEN, 'Undo');
    await site.saveSettings(settings, { criteria: ['View'] });
    const form = await editor.get(`${SCREEN}?status=approved&edit=1`);
    expect([form.html, (await form.submit({ 'fields.title': '' })).status]).toEqual([
      expect.stringContaining('<h1>Edit review'),
      422,
    ]);
    expect((await form.submit({ 'fields.title': 'Pudding', 'fields.stars.0-Food': '1' })).location).toBe(
      `${SCREEN}?status=approved`,
    );
    await editor.post('/_actions/reviews.delete', { id: 1 });
    expect(await site.table(reviews).get({ search: 'pudding' })).toMatchObject({
      rating: 2.5,
      helpful: 2,
      status: 'approved',
    });

    await site.trash(post, room.id);
    expect(await ask('helpful', '198.51.100.2')).toBe(404);
    await site.delete(post, room.id);
    expect(await Promise.all([reviews, stars, votes].map((table) => site.table(table).count()))).toEqual([
      0, 0, 0,
    ]);
  });
});

test('one review a person goes by address and account, and the owner is mailed of reviews and first reports', async () => {
  const mail = await mailServer();
  const { site, write } = await inn(
    testSite,
    { onePerPerson: true, mailTo: ['desk@site.test'] },
    { smtpUrl: mail.url },
  );
  const browser = await signedIn(site, 'subscriber');
  await write('First', { email: 'Ann@private.test' }, { browser });
  await write('Again', { email: 'ann@PRIVATE.test' });
  expect(await site.table(reviews).get({ title: 'Again' })).toMatchObject({ status: 'trash' });
  const again = await write('Again', { email: 'new@private.test' }, { browser });
  expect(again.text()).toContain('You have already reviewed this.');
  for (const ip of ['198.51.100.1', '198.51.100.2'])
    await client(site, { ip }).post('/_actions/reviews.report', { id: 1 });
  await site.tick();
  expect(mail.messages.toSorted((a, b) => a.subject.localeCompare(b.subject))).toMatchObject([
    { to: 'desk@site.test', subject: 'A review was reported: First' },
    {
      subject: 'New review of “Room”: First',
      text: expect.stringContaining('Food: 5/5'),
      headers: { 'reply-to': 'Ann@private.test' },
    },
  ]);
  expect((await write('Elsewhere', { email: 'ann@private.test' }, { path: '/reviews/' })).status).toBe(303);
});

test('another page shows the reviews of a post only while that is open to all', async () => {
  const { site, room, write } = await inn(testSite);
  await write('A');
  await site.publish(page, { title: 'Best', content: `[reviews post=${room.id} show=list schema=Hotel]` });
  const best = await site.visit('/best/');
  expect([titlesIn(best), dataIn(best)['@type'], /quoin-form|reviews-summary/.test(best.html)]).toEqual([
    'A',
    'Hotel',
    false,
  ]);
  for (const patch of [{ password: 'sesame' }, { password: '', status: 'private' }]) {
    await site.save(post, { id: room.id, ...patch });
    for (const path of ['/best/', '/room/'])
      expect((await site.visit(path)).html).not.toContain('class="review');
  }
});

test('moderation is paged', async () => {
  const site = await testSite({ plugins: [plugin] });
  const review = {
    post_id: 0,
    status: 'pending',
    title: 'A',
    text: 'B',
    name: 'C',
    email: 'd',
    rating: 3,
    date: site.now(),
  };
  await site.table(reviews).addMany(Array(21).fill(review));
  const editor = await signedIn(site, 'editor');
  const { html } = await editor.get(`${SCREEN}?paged=2`);
  expect([html.match(/<tr id="review-\d+/g), html]).toEqual([
    ['<tr id="review-1'],
    expect.stringContaining('Page 2 of 2'),
  ]);
  expect((await editor.get(`${SCREEN}?edit=x`)).status).toBe(404);
});
