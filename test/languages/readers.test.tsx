import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { definePlugin, defineType, field, translator } from 'quoin';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { inChromium, overflows, servedSite } from '#test/browser';
import { scratchFolder, testSite } from '#test/site';

const t = translator('shop');
const car = defineType({
  name: 'car',
  labels: { singular: t.later('Car'), plural: t.later('Cars'), add: t.later('Add car') },
  fields: {
    price: field.integer({ label: t.later('Price'), required: true, public: true }),
    fuel: field.choice({ petrol: t.later('Petrol') }, { public: true, searchable: true }),
  },
});

const catalog = (texts) =>
  Object.entries(texts)
    .map(([text, translation]) => `msgid "${text}"\nmsgstr "${translation}"\n`)
    .join('\n');

const FILES = {
  'shop/de.po': catalog({
    Car: 'Auto',
    Cars: 'Autos',
    Price: 'Preis',
    Petrol: 'Benzin',
    'Add car': 'Neues Auto',
  }),
  'shop/ru.po': String.raw`msgid ""
msgstr "Plural-Forms: nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\n"

msgid "{count} day"
msgid_plural "{count} days"
msgstr[0] "{count} день"
msgstr[1] "{count} дня"
msgstr[2] "{count} дней"

${catalog({ Hello: 'Привет', Price: 'Цена' })}`,
  'days.browser.ts': `import { t } from 'quoin/browser';
    document.title = [t('Hello'), t('Bye'), ...[21, 3, 11].map((n) => t.plural(n, '{count} day', '{count} days'))].join();`,
};

function shopIn(files = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ ...FILES, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const shop = definePlugin({
    name: 'shop',
    version: '1.0.0',
    languages: pathToFileURL(join(folder, 'shop')),
    setup(site) {
      site.type(car);
      site.script('days', pathToFileURL(join(folder, 'days.browser.ts')), { on: 'site' });
    },
  });
  return [(language) => ({ plugins: [shop], settings: { language } }), { folder }];
}

async function shopSite(language, files) {
  const [config, options] = shopIn(files);
  return testSite(config(language), options);
}

test('a user’s language is the admin’s, and the site, the API and the index stay as they are', async () => {
  const site = await shopSite('en');
  const admin = await signedIn(site);
  const profile = await admin.get(`/admin/users/${admin.user.id}`);
  expect(profile.html).toContain('>Deutsch (model-translated)<');
  expect(profile.html).not.toContain('quoin-texts');
  const saved = await (await profile.submit({ language: 'de' })).follow();
  expect(saved.html).toMatch(/<html lang="de">.*Gespeichert\./s);

  const form = await admin.get('/admin/content/car/new');
  expect(form.html).toMatch(/Neues Auto.*Preis.*Benzin/s);
  const refused = await form.submit({ title: 'Saab', status: 'publish' });
  expect(refused.html).toContain('<a href="#f-fields-price">Preis</a> ist erforderlich.');
  await refused.submit({ 'fields.price': '12000', 'fields.fuel': 'petrol', date: '2020-03-01T10:00' });
  const list = await admin.get('/admin/content/car');
  for (const text of ['Autos durchsuchen', '12.000', 'Benzin', '01.03.2020', '1 Auto'])
    expect(list.html).toContain(text);

  const { posts } = await site.query(car, { search: 'petrol' });
  const own = await admin.get(posts[0].link);
  expect(own.html).toMatch(/<html lang="en">.*lang="de".*Abmelden.*Price.*12,000.*Petrol/s);
  expect((await admin.get('/wp-json/wp/v2/types/car')).html).toContain('"name":"Cars"');
});

test('visitors get the site’s language, whatever they ask for, and a user can keep English', async () => {
  const site = await shopSite('de-CH', { 'languages/default/de.po': catalog({ Search: 'Finden' }) });
  const { link } = await site.save(car, { title: 'Saab', status: 'publish', fields: { price: 12_000 } });
  const page = await site.visit(link, { headers: { 'accept-language': 'en' } });
  expect(page.html).toMatch(/Zum Inhalt springen.*Preis.*12(’|&#39;)000.*>Finden</s);
  expect((await site.visit(link)).html).toBe(page.html);
  expect((await client(site).signIn('nobody')).html).toContain('Benutzername oder Passwort ist falsch.');
  expect((await site.visit('/wp-json/wp/v2/types/post')).html).toContain('"name":"Posts"');

  const admin = await signedIn(site);
  expect((await admin.get('/admin/content/post')).html).toContain('Beitrag hinzufügen');
  await site.users.update(admin.user.id, { language: 'en' });
  expect((await admin.get('/admin/content/post')).html).toMatch(/<html lang="en">.*Add post/s);
  await expect(site.users.update(admin.user.id, { language: 'no language' })).rejects.toThrow(/language tag/);
});

test('each mail is in its reader’s language', async () => {
  const site = await testSite({ settings: { title: 'Q' } });
  for (const name of ['contact', 'notify']) await site.plugins.activate(name);
  const add = (login, language) =>
    site.users.add({ login, language, role: 'administrator', email: `${login}@site.test` });
  const [anna] = [await add('anna', 'de'), await add('bob', '')];
  const visitor = client(site);
  await (await visitor.get('/admin/forgot')).submit({ username: 'anna' });
  await site.save('post', { title: 'Eins', status: 'publish', author: anna.id });
  const sent = { name: 'Cy', email: 'cy@site.test', subject: 'Hi', message: 'Text' };
  const page = await visitor.get('/contact/');
  const entries = Object.entries(sent).map(([name, value]) => [`form-contact.${name}`, value]);
  await visitor.post(page.forms().find(({ action }) => action.includes('_form')).action, entries);
  await site.tick();
  expect(site.mail.map(({ to, subject }) => `${to} ${subject}`).sort()).toEqual([
    'anna@site.test Ein neues Passwort für Q',
    'anna@site.test Nachricht von Cy: Hi',
    'anna@site.test Veröffentlicht: Eins',
    'bob@site.test Message from Cy: Hi',
  ]);
});

test('a spreadsheet may have its headings and choices in English or in the importer’s language', async () => {
  const site = await shopSite('de');
  const admin = await signedIn(site);
  const kept = Buffer.from('Titel,Preis,Fuel,Featured image\nSaab,5,Benzin,\nVolvo,6,Petrol,\n').toString(
    'base64url',
  );
  const { html } = await admin.post('/admin/import/car', { kept, name: 'a.csv' });
  expect(html).toContain('2 Zeilen importieren');
  expect([...html.matchAll(/value="(\w+)" selected/g)].map(([, key]) => key)).toEqual([
    'title',
    'price',
    'fuel',
    'image',
  ]);
});

test('a broken catalog is named to administrators, and the site stays up', async () => {
  const site = await shopSite('de', { 'languages/quoin/de.po': 'msgid "Save\nmsgstr ""' });
  expect((await site.visit('/')).status).toBe(200);
  const { html } = await (await signedIn(site)).get('/admin/');
  expect(html).toMatch(
    /Eine Übersetzung wird ausgelassen\. \S+quoin\/de\.po: End-of-line within string at line 2/,
  );
});

inChromium('translation', (open) => {
  test('scripts get their own texts, and the admin mirrors for Hebrew', async () => {
    const [config, options] = shopIn({ 'languages/quoin/he.po': catalog({ Bold: 'מודגש' }) });
    const site = await servedSite(config('ru'), options);
    const page = await open(site);
    await page.goto('/');
    expect(await page.title()).toBe('Привет,Bye,21 день,3 дня,11 дней');
    expect(await page.content()).not.toContain('Цена');

    const { user, cookies } = await signedIn(site);
    await page.context().addCookies([...cookies].map(([name, value]) => ({ name, value, url: site.origin })));
    await site.users.update(user.id, { language: 'he' });
    await page.goto('/admin/content/post/new');
    await page.getByRole('button', { name: 'מודגש' }).waitFor();
    const [menu, main] = [
      await page.locator('#menu').boundingBox(),
      await page.locator('main').boundingBox(),
    ];
    expect(menu.x).toBeGreaterThan(main.x);
    expect(await overflows(page)).toBe(false);
  });
});
