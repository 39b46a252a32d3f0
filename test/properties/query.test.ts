import fc from 'fast-check';
import { defineTaxonomy, defineType, field, visitor } from 'quoin';
import { expect, test } from 'vitest';
import { SEED } from '#test/seed';
import { onBothDatabases } from '#test/site';
import { evaluate } from './plain-query.js';

const [open, many] = [{ public: true }, { public: true, many: true }];
const make = defineTaxonomy({ name: 'make', hierarchical: true });
const shared = { seats: field.integer(open), tags: field.text(many) };
const FIELDS = {
  dealer: { city: field.text(open) },
  van: shared,
  car: {
    ...shared,
    litres: field.decimal(open),
    price: field.money({ currency: 'EUR', ...open }),
    plate: field.text(open),
    notes: field.longText(open),
    sold: field.boolean(open),
    listed: field.date(open),
    sizes: field.integer(many),
    seller: field.relation('dealer', open),
    garages: field.relation('dealer', many),
  },
};
const types = Object.entries(FIELDS).map(([name, fields]) =>
  defineType({ name, fields, taxonomies: name === 'dealer' ? [] : [make] }),
);
const MAKES = ['a', 'b', 'c', 'd', 'e'];
const PARENTS = { b: 'a', c: 'a', d: 'b' };
const DEALERS = 5;

const among = fc.constantFrom;
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const whole = among(-1, 0, 2, 3, 10);
const fraction = among(-1.5, 0, 0.1, 2, 2.5, 29.98);
const text = among('Émile', 'emile', 'EM', 'Zoë', 'a b', 'ab', 'a_b', '5%', '10', '9', 'ж', "o'b\\");
const day = among('2025-12-31', '2026-01-01', '2026-01-31', '2026-02-01');
const period = fc.oneof(day, among('2025', '2026', '2026-01'));
const words = few(among('red', 'Réd', 'van', 'vans', 'blue'), 1).map((list) => list.join(' '));
const dealer = fc.integer({ min: 1, max: DEALERS });

const VALUES = {
  seats: whole,
  tags: text,
  litres: fraction,
  price: fraction,
  plate: text,
  notes: text,
  city: text,
  sold: fc.boolean(),
  listed: day,
  sizes: whole,
  seller: dealer,
  garages: dealer,
};
const OPERANDS = {
  ...VALUES,
  seats: fc.oneof(whole, fraction),
  listed: period,
  date: period,
  'date.month': among(1, 2, 12),
  title: words,
  order: whole,
  author: among(1, 2),
  'meta.rank': whole,
};

function testOf(key) {
  const operand = OPERANDS[key];
  const simple = {
    ...Object.fromEntries(['eq', 'ne', 'lt', 'lte', 'gt', 'gte'].map((name) => [name, operand])),
    ...{ in: few(operand), notIn: few(operand), between: fc.tuple(operand, operand) },
    ...((operand === text || operand === words) && {
      contains: among('E', 'é', '%', '_', '\\', 'a ', 'an'),
      startsWith: among('em', 'A', 'r', '1'),
    }),
  };
  const oneOrTwo = (operators) =>
    fc
      .array(fc.oneof(...Object.entries(operators).map(([name, given]) => fc.record({ [name]: given }))), {
        minLength: 1,
        maxLength: 2,
      })
      .map((parts) => Object.assign({}, ...parts));
  const inner = oneOrTwo({ ...simple, not: oneOrTwo(simple) });
  const operators = oneOrTwo({
    ...simple,
    not: inner,
    some: few(inner, 1),
    all: few(operand),
    exists: fc.boolean(),
  });
  return fc.oneof({ weight: 5, arbitrary: operators }, operand, few(operand), fc.constant(null));
}

const term = among(...MAKES);
const termOperators = {
  in: few(term),
  notIn: few(term),
  all: few(term),
  exists: fc.boolean(),
  descendants: fc.boolean(),
};
const termTest = fc.oneof(term, few(term), fc.constant(null), fc.record(termOperators, { requiredKeys: [] }));
const on = (...keys) => fc.oneof(...keys.map((key) => fc.record({ [key]: testOf(key) })));

function logicOf(...leaves) {
  return fc.letrec((tie) => ({
    where: fc.oneof(
      { maxDepth: 2 },
      { weight: 3, arbitrary: fc.oneof(...leaves) },
      fc.record({ not: tie('where') }),
      ...['and', 'or'].map((name) => fc.record({ [name]: few(tie('where')) })),
    ),
  })).where;
}

function queryOf(actors) {
  const CORE = ['date', 'date.month', 'title', 'order', 'author'];
  const forCars = (...more) => {
    const keys = [...Object.keys(FIELDS.car), ...CORE, ...more];
    const related = fc
      .tuple(among('seller', 'garages'), logicOf(on('city')))
      .map(([key, where]) => ({ [key]: { where } }));
    return [keys, logicOf(on(...keys), on(...keys), on(...keys), fc.record({ make: termTest }), related)];
  };
  const reference = fc.record({
    type: fc.constant('car'),
    field: among('seller', 'garages'),
    where: forCars()[1],
  });
  const query = (named, as, [keys, where]) => {
    const sort = fc.oneof(
      {
        weight: 4,
        arbitrary: fc.tuple(
          among(
            ...keys.filter((key) => !key.startsWith('meta.')),
            ...(keys.includes('tags') ? ['make'] : []),
          ),
          among('asc', 'desc'),
        ),
      },
      ...keys
        .filter((key) => ['tags', 'plate', 'seats', 'order'].includes(key))
        .map((key) => fc.tuple(fc.constant(key), few(VALUES[key] ?? whole, 1))),
    );
    return fc.tuple(
      named,
      fc.record({
        as,
        where: fc.oneof({ weight: 5, arbitrary: where }, fc.constant({})),
        orderBy: few(sort, 1).map(Object.fromEntries),
        search: fc.oneof(
          { weight: 3, arbitrary: fc.constant(undefined) },
          among('red', 'VA', 'red van', '"red van"', '"van"', 'van -blue', '-red'),
        ),
        status: among(undefined, undefined, 'any', 'any', 'private', ['draft', 'trash', 'publish']),
        limit: among(1, 3, 50),
        page: among(1, 1, 1, 2, 9),
        offset: among(0, 0, 2),
      }),
    );
  };
  const [cars, nobody] = [
    among(['car'], ['car'], ['car', 'van'], ['van', 'dealer', 'car']),
    fc.constant(undefined),
  ];
  return fc.oneof(
    { weight: 3, arbitrary: query(cars, among(...actors), forCars()) },
    { weight: 3, arbitrary: query(cars, nobody, forCars('meta.rank')) },
    query(fc.constant(['dealer']), nobody, [
      ['city', ...CORE],
      logicOf(on('city'), fc.record({ referencedBy: reference })),
    ]),
  );
}

function inputOf(type) {
  const valueFor = ([name, { options }]) => [
    name,
    options.many ? fc.uniqueArray(VALUES[name], { maxLength: 3 }) : fc.option(VALUES[name], { freq: 4 }),
  ];
  return fc.record({
    ...{ title: words, content: words, order: whole, date: day, author: among(1, 2, null) },
    status: among('publish', 'publish', 'publish', 'publish', 'draft', 'private', 'trash'),
    password: among('', '', '', type === 'dealer' ? '' : 'hush'),
    fields: fc.record(Object.fromEntries(Object.entries(FIELDS[type]).map(valueFor))),
    meta: fc.record({ rank: few(whole) }),
    terms: fc.record(type === 'dealer' ? {} : { make: fc.subarray(MAKES, { maxLength: 2 }) }),
  });
}

async function stock(site) {
  const posts = [];
  const terms = {};
  for (const name of MAKES) terms[name] = await site.terms.save(make, { name, parent: terms[PARENTS[name]] });
  for (const [type, numRuns] of Object.entries({ dealer: DEALERS, car: 45, van: 15 })) {
    for (const input of fc.sample(inputOf(type), { seed: SEED, numRuns, unbiased: true })) {
      const { id } = await site.save(type, input);
      const { title, content, order, date, author, status, password, fields, meta } = input;
      const all = {
        ...fields,
        ...input.terms,
        title,
        order,
        author,
        date,
        'date.month': Number(date.slice(5, 7)),
        'meta.rank': meta.rank,
      };
      const values = Object.fromEntries(
        Object.entries(all).map(([key, value]) => [key, [value ?? []].flat()]),
      );
      posts.push({
        id,
        type,
        status,
        password,
        values,
        words: [title, content],
        fields: Object.keys(fields),
      });
    }
  }
  return { posts, parents: PARENTS };
}

onBothDatabases('any query', (makeSite) => {
  test('finds, sorts, pages and counts as a plain evaluation does', async () => {
    const site = await makeSite({ types });
    const actors = [visitor, (await site.signIn('author')).user, (await site.signIn('editor')).user];
    const world = await site.transaction(() => stock(site));
    let narrowed = 0;
    const property = fc.asyncProperty(queryOf(actors), async ([named, query]) => {
      const expected = evaluate(world, named, query);
      expect(await site.ids(named, query)).toEqual(expected);
      narrowed += Number(
        expected.ids.length > 0 && expected.total < evaluate(world, named, { ...query, where: {} }).total,
      );
    });
    const where = { make: { notIn: ['a'], descendants: false } };
    const examples = [
      [[['car', 'dealer'], { where, orderBy: { date: 'asc' }, limit: 50, page: 1, offset: 0 }]],
    ];
    await fc.assert(property, { examples, seed: SEED, numRuns: Number(process.env.RUNS || 200) });
    expect(narrowed).toBeGreaterThan(15);
  });
});
