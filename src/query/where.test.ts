import fc from 'fast-check';
import { defineType, field } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';

const fields = { one: field.integer(), many: field.integer({ many: true }) };
const types = [
  defineType({ name: 'car', fields }),
  defineType({ name: 'van', fields: { many: fields.many } }),
];
const number = fc.integer({ min: 0, max: 4 });
const numbers = fc.array(number, { maxLength: 3 });

// What each operator means, on the list of a post's values.
const MEANINGS = {
  eq: [number, (values, x) => values.includes(x)],
  ne: [number, (values, x) => !values.includes(x)],
  lt: [number, (values, x) => values.some((value) => value < x)],
  gte: [number, (values, x) => values.some((value) => value >= x)],
  in: [numbers, (values, list) => list.some((x) => values.includes(x))],
  notIn: [numbers, (values, list) => !list.some((x) => values.includes(x))],
  all: [numbers, (values, list) => list.every((x) => values.includes(x))],
  between: [fc.tuple(number, number), (values, [a, b]) => values.some((value) => value >= a && value <= b)],
  exists: [fc.boolean(), (values, wanted) => values.length > 0 === wanted],
  some: [fc.record({ ne: number }), (values, { ne }) => values.some((value) => value !== ne)],
};
const KEYS = ['one', 'many', 'meta.loose', 'order'];
const leaf = fc
  .tuple(
    fc.constantFrom(...KEYS),
    fc.oneof(...Object.entries(MEANINGS).map(([name, [operand]]) => fc.record({ [name]: operand }))),
  )
  .map(([key, operators]) => ({ [key]: operators }));
const { where } = fc.letrec((tie) => ({
  where: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.record({ not: tie('where') }),
    ...['and', 'or'].map((name) => fc.record({ [name]: fc.array(tie('where'), { maxLength: 3 }) })),
  ),
}));

function holds(row, condition) {
  const [[key, test]] = Object.entries(condition);
  if (key === 'not') return !holds(row, test);
  if (key === 'and' || key === 'or') return test[key === 'and' ? 'every' : 'some']((one) => holds(row, one));
  const [[operator, operand]] = Object.entries(test);
  return MEANINGS[operator][1](row[key], operand);
}

onBothDatabases('nested conditions across types', (makeSite) => {
  test('find and sort what a plain evaluation does', async () => {
    const site = await makeSite({ types });
    const rows = [];
    const samples = fc.record({
      one: fc.array(number, { maxLength: 1 }),
      many: numbers,
      loose: numbers,
      order: number,
      isCar: fc.boolean(),
    });
    for (const { one, many, loose, order, isCar } of fc.sample(samples, { numRuns: 40, seed: 1 })) {
      const { id } = await site.publish(isCar ? 'car' : 'van', {
        order,
        fields: isCar ? { one, many } : { many },
        meta: { loose },
      });
      rows.push({ id, one: isCar ? one : [], many, 'meta.loose': loose, order: [order] });
    }
    const property = fc.asyncProperty(
      where,
      fc.constantFrom(...KEYS),
      fc.boolean(),
      async (condition, key, up) => {
        const sign = up ? 1 : -1;
        const rank = (row) => Math.min(9, ...row[key].map((value) => value * sign));
        const expected = rows
          .filter((row) => holds(row, condition))
          .sort((a, b) => rank(a) - rank(b) || (a.id - b.id) * sign);
        const found = await site.ids(types, {
          where: condition,
          orderBy: { [key]: up ? 'asc' : 'desc' },
          limit: 15,
        });
        expect(found).toMatchObject({
          ids: expected.slice(0, 15).map(({ id }) => id),
          total: expected.length,
        });
      },
    );
    await fc.assert(property, { numRuns: 300, seed: 2 });
  });
});
