import {
  attachment,
  defineFieldType,
  defineType,
  field,
  InvalidValue,
  multiplyMoney,
  page,
  textIndex,
} from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';

const eur = (amount) => ({ amount, currency: 'EUR' });
const issuesOf = (promise) =>
  promise.then(
    () => [],
    (error) => error.issues?.map(({ path, message }) => `${path}: ${message}`) ?? Promise.reject(error),
  );
const typeWith = (fields) => defineType({ name: 'thing', fields });

// The field, what is saved, what is read, a condition that finds it, and an input that is refused with these words.
const KINDS = {
  text: [field.text({ maxLength: 6 }), 'Étoile', 'Étoile', 'etoile', 'Too long', 'at most 6 characters'],
  longText: [field.longText(), 'a\nÉté', 'a\nÉté', { contains: 'ETE' }, {}, 'is not text'],
  richText: [
    field.richText({ minLength: 2 }),
    '<p>Hi</p>',
    '<p>Hi</p>',
    { contains: 'hi' },
    '<p>x</p>',
    'at least 2',
  ],
  integer: [field.integer(), '0', 0, { lt: 0.5 }, '19x8', '"19x8" is not a whole number'],
  decimal: [field.decimal({ places: 2 }), '29.98', 29.98, 29.98, 1.234, 'more than 2 decimal places'],
  money: [
    field.money({ currency: 'EUR' }),
    19.99 * 3,
    eur('59.97'),
    '59.97',
    '1.005',
    'decimal places of EUR',
  ],
  yen: [
    field.money({ currency: 'JPY' }),
    1200,
    { amount: '1200', currency: 'JPY' },
    1200,
    eur('1'),
    'takes JPY, not EUR',
  ],
  boolean: [field.boolean(), false, false, false, 'perhaps', 'neither yes nor no'],
  choice: [
    field.choice(['diesel', 'petrol']),
    'Diesel',
    'diesel',
    'diesel',
    'petrl',
    'Did you mean "petrol"?',
  ],
  choices: [
    field.choice({ a: 'A', b: 'B' }, { many: true }),
    ['b', 'a'],
    ['b', 'a'],
    { all: ['a', 'b'] },
    ['a', 'c'],
    'not one of the choices',
  ],
  rating: [field.rating(), 5, 5, { gte: 4 }, 6, 'above the most allowed, 5'],
  day: [
    field.date({ min: '2000-01-01' }),
    '20240229',
    '2024-02-29',
    '2024-02',
    '2026-02-29',
    'is not a date',
  ],
  time: [field.time(), '9:30', '09:30:00', { lte: '09:30' }, '25:00', 'is not a time'],
  dateTime: [
    field.dateTime(),
    '2026-03-29 19:30',
    '2026-03-29T19:30:00',
    { lte: '2026-03-29' },
    '2026-03-29T19:30Z',
    'with no zone',
  ],
  email: [
    field.email(),
    ' Ann@example.org',
    'Ann@example.org',
    'ann@example.org',
    'ann@',
    'not an email address',
  ],
  url: [
    field.url(),
    'https://example.org/a',
    'https://example.org/a',
    { startsWith: 'https' },
    'javascript:alert(1)',
    'not a web address',
  ],
  colour: [field.colour(), '#FA0', '#ffaa00', '#fa0', 'red;x', 'not a colour'],
  mapPoint: [
    field.mapPoint(),
    '51.5, -0.12',
    { lat: 51.5, lng: -0.12 },
    { '.lng': { lt: 0 } },
    { lat: 91, lng: 0 },
    'not on the map',
  ],
  picture: [field.image(), { id: 1 }, 1, 1, 2, 'not "attachment"'],
  file: [field.file(), 1, 1, { exists: true }, 99, 'There is no post 99'],
  gallery: [field.gallery(), [1], [1], 1, [1, 'x'], 'is not an id'],
  relation: [field.relation(page), 2, 2, { where: { title: 'linked' } }, [2, 2], 'takes one value'],
  user: [field.user(), 1, 1, 1, 7, 'There is no user 7'],
  group: [
    field.group({ city: field.text(), zip: field.integer() }),
    { city: 'Leeds' },
    { city: 'Leeds', zip: null },
    { '.city': 'leeds' },
    { town: 'x' },
    'no such field',
  ],
  repeater: [
    field.repeater({ n: field.integer() }, { max: 2 }),
    [{ n: 1 }, { n: '2' }],
    [{ n: 1 }, { n: 2 }],
    { '.n': 2 },
    [{}, {}, {}],
    'at most 2 rows',
  ],
  flexible: [
    field.flexible({ hero: { n: field.integer() }, gap: {} }),
    [{ layout: 'gap' }, { layout: 'hero', n: 1 }],
    [{ layout: 'gap' }, { layout: 'hero', n: 1 }],
    { '.layout': 'hero' },
    [{ layout: 'x' }],
    'is not a layout',
  ],
};

onBothDatabases('every kind of field', (makeSite) => {
  test('is stored, read, found and validated, and is empty until it is set', async () => {
    const thing = typeWith(Object.fromEntries(Object.entries(KINDS).map(([name, [one]]) => [name, one])));
    const site = await makeSite({ types: [thing] });
    await site.publish(attachment, { fields: { url: '/a.jpg' } });
    await site.publish(page, { title: 'Linked' });
    await site.users.add({ login: 'ann' });
    const empty = await site.publish(thing);
    expect(empty.fields).toMatchObject({
      integer: null,
      picture: null,
      gallery: [],
      repeater: [],
      group: { city: null },
    });

    for (const [name, [, input, value, condition, wrong, message]] of Object.entries(KINDS)) {
      const { id } = await site.publish(thing, { fields: { [name]: input } });
      expect((await site.get(thing, id)).fields[name], name).toEqual(value);
      const [suffix] = Object.keys(typeof condition === 'object' ? condition : {}).filter((key) =>
        key.startsWith('.'),
      );
      const where = { [name + (suffix ?? '')]: suffix ? condition[suffix] : condition };
      expect((await site.ids(thing, { where })).ids, name).toEqual([id]);
      expect(await issuesOf(site.save(thing, { id, fields: { [name]: wrong } })), name).toEqual([
        expect.stringContaining(message),
      ]);
      await site.save(thing, { id, fields: { [name]: null } });
      expect((await site.get(thing, id)).fields, name).toEqual(empty.fields);
    }
  });

  test('money adds up exactly, by currency', async () => {
    const price = field.money({ currency: 'EUR', currencies: ['JPY'] });
    const thing = typeWith({ price, lines: field.repeater({ price }) });
    const site = await makeSite({ types: [thing] });
    for (const amount of [0.1, 0.2, '8999999999999.99', '8999999999999.99', { amount: 5, currency: 'JPY' }]) {
      await site.publish(thing, { fields: { price: amount, lines: [{}, { price: amount }] } });
    }
    for (const key of ['price', 'lines.price']) {
      expect(await site.totals(thing, key)).toMatchObject([
        { count: 4, sum: eur('18000000000000.28'), min: eur('0.10'), average: eur('4500000000000.07') },
        { count: 1, sum: { amount: '5', currency: 'JPY' } },
      ]);
    }
  });

  test('a computed field follows its neighbours, and can be sorted and summed', async () => {
    const total = field.computed(
      field.money({ currency: 'EUR' }),
      ({ price, count }) => price && multiplyMoney(price, count),
    );
    const thing = typeWith({
      total,
      price: field.money({ currency: 'EUR' }),
      count: field.integer({ default: 1 }),
    });
    const site = await makeSite({ types: [thing] });
    const { id } = await site.publish(thing, { title: 'a', fields: { price: 1.1 } });
    await site.publish(thing, { title: 'b', fields: { price: 2 } });
    await site.save(thing, { id, fields: { count: 3 } });
    expect(await site.titles(thing, { orderBy: { total: 'desc' } })).toEqual(['a', 'b']);
    expect((await site.totals(thing, 'total'))[0].sum).toEqual(eur('5.30'));
    expect(await issuesOf(site.save(thing, { id, fields: { total: 1 } }))).toEqual([
      'fields.total: It is computed, and cannot be set.',
    ]);
  });
});

test('required fields are asked for when a post leaves draft, unless a condition hides them', async () => {
  const thing = typeWith({
    fuel: field.choice(['electric', 'petrol'], { required: true }),
    range: field.integer({ required: true, showIf: { fuel: 'electric' } }),
    rows: field.repeater({ name: field.text({ required: true }), note: field.text() }),
  });
  const site = await testSite({ types: [thing] });
  const { id } = await site.save(thing, { fields: { rows: [{ name: 'a' }, { note: 'b' }] } });
  expect(await issuesOf(site.publish(thing, { id }))).toEqual([
    'fields.fuel: Fuel is required.',
    'fields.rows.1.name: Name is required.',
  ]);
  expect(await issuesOf(site.publish(thing, { id, fields: { fuel: 'electric', rows: [] } }))).toEqual([
    'fields.range: Range is required.',
  ]);
  expect(await issuesOf(site.publish(thing, { id, fields: { fuel: 'petrol', rows: [] } }))).toEqual([]);
  expect(await issuesOf(site.save(thing, { id, fields: { fuel: 'electric' } }))).toEqual([
    'fields.range: Range is required.',
  ]);
  expect(await issuesOf(site.save(thing, { id, fields: { fuel: null } }))).toEqual([
    'fields.fuel: Fuel is required.',
  ]);
});

test('a rule of its own sees the neighbours, and all faults are listed at once', async () => {
  const end = field.date({
    validate: (value, { start }) => (value < start ? 'It ends before it starts.' : undefined),
  });
  const thing = typeWith({ start: field.date(), end, seats: field.integer() });
  const site = await testSite({ types: [thing] });
  const fields = { start: '2026-02-02', end: '2026-01-01', seats: 1.5 };
  expect(await issuesOf(site.save(thing, { fields }))).toEqual([
    'fields.seats: 1.5 is not a whole number.',
    'fields.end: It ends before it starts.',
  ]);
  const { id } = await site.save(thing, { fields: { start: '2026-01-01', end: '2026-01-02' } });
  expect(await issuesOf(site.save(thing, { id, fields: { start: '2026-05-05' } }))).toEqual([
    'fields.end: It ends before it starts.',
  ]);
});

test('a default is stored with a new post, and read for an older one', async () => {
  const site = await testSite({ types: [typeWith({ a: field.integer({ default: 1 }) })] });
  const { id } = await site.publish('thing');
  const later = await site.reopen({
    types: [typeWith({ a: field.integer({ default: 2 }), b: field.boolean({ default: true }) })],
  });
  expect((await later.first('thing', { where: { b: true, id } })).fields).toEqual({ a: 1, b: true });
});

test('a patch to a group that has only its default keeps the other parts', async () => {
  const site = await testSite({ types: [typeWith({})] });
  const { id } = await site.publish('thing');
  const parts = { width: field.integer(), rim: field.integer() };
  const later = await site.reopen({
    types: [typeWith({ tyre: field.group(parts, { default: { width: 195, rim: 15 } }) })],
  });
  const { fields } = await later.save('thing', { id, fields: { tyre: { rim: 16 } } });
  expect(fields.tyre).toEqual({ width: 195, rim: 16 });
});

test('a plugin can define a kind of field', async () => {
  const plate = defineFieldType('plate', {}, () => ({
    parse(input) {
      if (!/^[a-z]{2}\d\d$/i.test(input)) throw new InvalidValue('Not a plate.');
      return input.toUpperCase();
    },
    index: textIndex,
  }));
  const thing = typeWith({ plates: plate({ many: true }) });
  const site = await testSite({ types: [thing] });
  await site.publish(thing, { fields: { plates: ['ab12'] } });
  expect((await site.first(thing, { where: { plates: 'ab12' } })).fields.plates).toEqual(['AB12']);
  expect(await issuesOf(site.save(thing, { fields: { plates: ['x'] } }))).toEqual([
    'fields.plates: Not a plate.',
  ]);
});
