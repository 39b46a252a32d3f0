import { defineType, field, page as pageType, post } from 'quoin';
import { expect, test } from 'vitest';
import { PASSWORD, signedIn } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { testSite } from '#test/site';

const car = defineType({
  name: 'car',
  fields: { price: field.money({ currency: 'EUR', public: true }), cost: field.integer() },
});
const attributes = {
  title: field.text({ required: true }),
  perPage: field.integer({ max: 9, default: 3 }),
  tags: field.choice(['a', 'b, c'], { many: true }),
  under: field.money({ currency: 'EUR' }),
  loud: field.boolean({ default: true }),
  place: field.group({ town: field.text() }),
};
const config = {
  types: [car],
  setup: (site) =>
    void site.shortcode(
      'echo',
      attributes,
      (values, { source }) => <pre>{JSON.stringify({ ...values, source })}</pre>,
      { encloses: true },
    ),
};

test('what is typed into a shortcode’s form is what the shortcode gets', async () => {
  const site = await testSite(config);
  const author = await signedIn(site, 'author');
  const typed = {
    title: `"Tom" & 'Jerry' [x] <b>`,
    perPage: '3',
    tags: ['a', 'b, c'],
    under: '9.50',
    loud: [],
    'place.town': 'Hull',
    'enclosed text': 'Hi',
  };
  const answer = await (await author.post('/admin/shortcodes?name=echo')).submit(typed);
  const text = /\[echo .*\[\/echo\]/.exec(answer.text())[0];
  expect(text).not.toContain('per_page');
  await site.publish(post, { title: 'A', content: text });
  expect(JSON.parse(/\{"title.*"source":"Hi"\}/.exec((await author.get('/a/')).text())[0])).toMatchObject({
    title: typed.title,
    perPage: 3,
    tags: typed.tags,
    under: { amount: '9.50', currency: 'EUR' },
    loud: false,
    place: { town: 'Hull' },
  });

  const old = await author.post('/admin/shortcodes', {
    'old text': '[echo first title=Old other="kept"]In[/echo]',
  });
  expect((await old.submit({ perPage: '4' })).text()).toContain(
    '[echo "first" title="Old" per_page="4" other="kept"]In[/echo]',
  );
  expect((await old.submit({ perPage: '12' })).html).toMatch(
    /class="shortcode-result stack"><div role="alert"><p class="error">Per page: /,
  );
});

test('[posts] and [field] show only what a visitor may see', async () => {
  const site = await testSite(config);
  const fields = { price: 5, cost: 4242 };
  for (const more of [{}, { status: 'draft' }, { password: 'x' }])
    await site.publish(car, { title: `Car ${Object.keys(more)}`, fields, ...more });
  await site.publish(post, { title: 'Filed', terms: { category: [{ name: 'News' }] } });
  await site.publish(post, { title: 'Loose' });
  const content =
    '[posts type=car order=oldest] [posts term=news] a[field name=price id=1]b[field name=cost id=1][field name=price id=2][field name=price id=3]c';
  await site.publish(pageType, { title: 'Page', content });
  const main = /<div class="prose">.*<\/article>/s.exec((await site.visit('/page/')).html)[0];
  expect(main.replace(/<[^>]*>|\s/g, '')).toBe('CarCarpasswordFileda€5bc');
});

inChromium('the editor’s shortcode dialog', (openPage) => {
  test('inserts a shortcode with a preview, and changes it again', async () => {
    const site = await servedSite(config);
    await site.users.add({ login: 'ann', role: 'editor', password: PASSWORD });
    const { id } = await site.publish(car, { title: 'Estate', fields: { price: 9500 } });
    const page = await openPage(site);
    await page.request.post('/admin/login', {
      form: { username: 'ann', password: PASSWORD },
      headers: { origin: site.origin },
    });
    await page.goto(`/admin/content/car/${id}`);
    const [dialog, preview] = [page.getByRole('dialog'), page.frameLocator('iframe[title=Preview]')];
    const press = (name) => page.getByRole('button', { name, exact: true }).click();

    await page.locator('.editor-text').click();
    await press('Shortcode');
    await dialog.getByRole('link', { name: 'List of posts' }).click();
    await dialog.getByLabel('Type', { exact: true }).selectOption('Cars');
    await preview.getByText('Estate').waitFor();
    await page.setViewportSize({ width: 375, height: 700 });
    expect(await overflows(page)).toBe(false);
    await press('Insert');
    await dialog.waitFor({ state: 'detached' });

    await page.keyboard.type('Only ');
    await press('Shortcode');
    await dialog.getByRole('link', { name: 'Field' }).click();
    await dialog.getByText('Field is required.').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await dialog.getByRole('combobox').selectOption('Car: Price');
    await preview.getByText('€9,500').waitFor();
    await dialog.getByLabel('Of the post', { exact: true }).press('Enter');
    await dialog.waitFor({ state: 'detached' });

    await page.getByLabel('Source of Shortcode: posts').click();
    await press('Shortcode');
    await dialog.getByLabel('Limit').fill('2');
    await press('Change');
    await dialog.waitFor({ state: 'detached' });
    expect(await page.locator('textarea[name=content]').inputValue()).toBe(
      '[posts type="car" limit="2"]\n\nOnly [field name="price"]',
    );
  });
});
