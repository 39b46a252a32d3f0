import { defineType, field } from 'quoin';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { sendForm } from '#test/forms';
import { testSite } from '#test/site';

const crate = defineType({
  name: 'crate',
  fields: {
    price: field.money({ currency: 'EUR' }),
    fee: field.money({ currency: 'EUR', currencies: ['USD'] }),
    weight: field.decimal(),
    depths: field.decimal({ many: true }),
    count: field.integer(),
    place: field.mapPoint(),
  },
});

async function siteIn(language, setup) {
  const site = await testSite({ types: [crate], settings: { language }, setup });
  const { id } = await site.publish(crate, { fields: { price: 10, weight: 1.234, depths: [1] } });
  const admin = await signedIn(site);
  const edit = async (changes) => (await admin.get(`/admin/content/crate/${id}`)).submit(changes);
  return { site, admin, id, edit, stored: async () => (await site.get(crate, id)).fields };
}

test.each(['en', 'de'])('in %s, the edit screen takes a decimal comma', async (language) => {
  const { edit, stored } = await siteIn(language);
  await edit({
    'fields.price': '1.234,5',
    'fields.fee.amount': ' -0,99 ',
    'fields.weight': '0,125',
    'fields.depths.0.value': '2,5',
    'fields.place.lat': '52,520',
    'fields.place.lng': '13.405',
    'fields.place.address': '1,5',
  });
  expect(await stored()).toMatchObject({
    price: { amount: '1234.50' },
    fee: { amount: '-0.99', currency: 'EUR' },
    weight: 0.125,
    depths: [2.5],
    place: { lat: 52.52, lng: 13.405, address: '1,5' },
  });
});

test.each([
  ['en', { price: '15,000', count: '12,000', weight: '1,500' }, '1.500'],
  ['de', { price: '15.000', count: '12.000', weight: '1.500' }, '1,500'],
  ['de', { price: '15,000', count: '12,000', weight: '1,5,0' }, '1.5'],
])('in %s, %o is refused and kept, since it may hold thousands', async (language, typed, plain) => {
  const { edit, stored } = await siteIn(language);
  const inputs = Object.entries(typed).map(([name, text]) => [`fields.${name}`, text]);
  const refused = await edit(Object.fromEntries(inputs));
  for (const [name, text] of inputs) {
    expect(refused.html).toContain(`id="f-${name.replace('.', '-')}-error"`);
    expect(refused.value(name)).toBe(text);
  }
  await refused.submit({ 'fields.price': '15000', 'fields.count': '', 'fields.weight': plain });
  expect(await stored()).toMatchObject({ price: { amount: '15000.00' }, weight: 1.5 });
});

test('a number that is left alone is not read again, and code reads no comma', async () => {
  const { site, id, edit, stored } = await siteIn('de');
  expect([(await edit({ title: 'New' })).status, (await stored()).weight]).toEqual([303, 1.234]);
  await expect(site.save(crate, { id, fields: { weight: '1,5' } })).rejects.toThrow('is not a number');
});

test('bulk edits, filters, the type builder and public forms read numbers alike', async () => {
  const [offers, made] = [[], {}];
  const { site, admin, id, stored } = await siteIn('de', (own) => {
    const fields = { offer: field.money({ currency: 'EUR' }) };
    made.form = own.form('offer', {
      needs: 'nobody',
      fields,
      submit: ({ offer }) => offers.push(offer.amount),
    });
    own.shortcode('offer', {}, () => made.form.render());
  });
  const bulk = await admin.post('/admin/list/crate/bulk', { action: 'edit', id });
  const raise = (by) =>
    bulk.submit({
      'edit-price.mode': 'raise',
      'edit-price.by': by,
      'edit-weight.mode': 'set',
      'edit-weight.value': '2,5',
    });
  expect([(await raise('1.000')).status, (await raise('0,5')).status]).toEqual([422, 303]);
  expect(await stored()).toMatchObject({ price: { amount: '10.50' }, weight: 2.5 });

  const found = async (least) => {
    const { status, html } = await admin.get(`/admin/content/crate?where[price][gte]=${least}`);
    return status === 200 ? html.includes(`id="post-${id}"`) : status;
  };
  expect([await found('10,5'), await found('10,51'), await found('10.000')]).toEqual([true, false, 400]);

  await (await admin.get('/admin/types/type')).submit({ singular: 'Boat' });
  const builder = await admin.get('/admin/types/type/boat/fields');
  const length = { label: 'Length', kind: 'decimal', min: '0,5', default: '2,5' };
  expect((await builder.submit({ ...length, max: '1.000' })).status).toBe(422);
  await builder.submit(length);
  expect((await admin.get('/admin/types/type/boat')).text()).toContain('{ min: 0.5, default: 2.5 }');

  const { link } = await site.publish(crate, { title: 'Offers', content: '[offer]' });
  const send = async (offer) => (await sendForm(client(site), link, 'offer', { offer })).status;
  expect([await send('15.000'), await send('19,99'), offers]).toEqual([422, 303, ['19.99']]);
});
