import { column, definePlugin, defineTable } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';

const orders = defineTable({
  name: 'orders',
  columns: {
    user: column.text(),
    order: column.integer({ optional: true }),
    price: column.real({ default: 1.5 }),
    is_paid: column.boolean({ default: false }),
    note: column.text({ default: "it's" }),
    at: column.time({ optional: true }),
    lines: column.json({ default: [] }),
  },
  unique: [['user']],
});

onBothDatabases('a plugin’s table', (makeSite) => {
  test('stores, finds, changes and refuses rows', async () => {
    const site = await makeSite({
      plugins: [definePlugin({ name: 'shop', version: '1.0.0', tables: [orders], setup() {} })],
    });
    const [rows, at] = [site.table(orders), new Date('2026-03-29T14:05:00Z')];
    const first = await rows.add({ user: "a'; --\0", order: 2, at, lines: [{ n: 1 }] });
    expect(first).toEqual({
      id: 1,
      user: "a'; --\ufffd",
      order: 2,
      price: 1.5,
      is_paid: false,
      note: "it's",
      at,
      lines: [{ n: 1 }],
    });
    await rows.addMany([
      { user: 'b', is_paid: true },
      { user: 'c', order: 1, price: 4 },
    ]);
    expect(await rows.get(1)).toEqual(first);

    const ids = async (query) => (await rows.find(query)).map(({ id }) => id);
    const cases = [
      [{ orderBy: { order: 'asc' } }, [3, 1, 2]],
      [{ orderBy: { order: 'desc' }, limit: 2, offset: 1 }, [3, 2]],
      [{ where: { order: null } }, [2]],
      [{ where: { order: { ne: 2 }, user: undefined } }, [2, 3]],
      [{ where: { user: ['b', 'c'], price: { gte: 1.5, lt: 4 } } }, [2]],
      [{ where: { user: [] } }, []],
      [{ where: { or: [{ is_paid: true }, { at: { lte: at } }] } }, [1, 2]],
    ];
    for (const [query, expected] of cases) expect(await ids(query), JSON.stringify(query)).toEqual(expected);
    expect(
      await site.sql`select avg("order") as mean from ${orders} where id in (${[1, 3]}) and price > ${0.5} and is_paid = ${false}`,
    ).toEqual([{ mean: 1.5 }]);
    const idsOf = async (rows) => (await rows).map(({ id }) => id);
    expect([
      await idsOf(site.sql`select id from ${orders} where id in (${[]})`),
      await idsOf(
        site.sql`select id from ${orders} where id NOT IN ( ${[]} ) and id not in (${[2]}) order by id`,
      ),
    ]).toEqual([[], [1, 3]]);

    await site.transaction(async () => {
      await expect(rows.update(2, { user: 'c' })).rejects.toThrow('already has such a row');
      expect(await rows.update({ is_paid: false }, { order: null, is_paid: true })).toBe(2);
    });
    expect([
      await rows.delete(3),
      await rows.count({ is_paid: true, order: null }),
      (await rows.add({ user: 'd' })).id,
    ]).toEqual([1, 2, 4]);

    const refusals = [
      [() => rows.add({}), '"user" of the table "orders" is text, not undefined'],
      [() => rows.add({ user: 'e', order: 1.5 }), 'is a whole number, not 1.5'],
      [() => rows.find({ where: { usr: 'a' } }), 'Did you mean "user"?'],
      [() => rows.delete({ user: undefined }), '"user" is undefined, so no row'],
      [() => rows.delete(undefined), '"id" is undefined'],
      [() => site.sql('select 1'), 'as a template literal'],
    ];
    for (const [step, message] of refusals) await expect(step()).rejects.toThrow(message);
    expect(await rows.count()).toBe(3);
  });

  test('is searched without case or accents, also in rows from before it could be', async () => {
    const shop = (table) => ({
      plugins: [definePlugin({ name: 'shop', version: '1.0.0', tables: [table], setup() {} })],
    });
    const old = await makeSite(shop(orders));
    await old.table(orders).addMany([
      { user: 'Émile', note: 'STRAẞE' },
      { user: 'Ann', note: '100%' },
    ]);
    await expect(old.table(orders).count({ search: 'a' })).rejects.toThrow('List its columns in "search"');

    const searched = defineTable({ name: 'orders', columns: orders.columns, search: ['user', 'note'] });
    const rows = (await old.reopen(shop(searched))).table(searched);
    await rows.add({ user: 'Ωμέγα' });
    expect(await rows.update({ user: 'Ann' }, { user: 'Bo' })).toBe(1);
    const found = async (search) => (await rows.find({ where: { search } })).map(({ id }) => id).join();
    const cases = { ' strasse EMI': '1', '%': '2', bo: '2', ann: '', ΜΕΓΑ: '3', ' ': '1,2,3' };
    for (const [search, ids] of Object.entries(cases)) expect(await found(search), search).toBe(ids);
  });
});
