import { defineType, field } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { onBothDatabases, testSite } from '#test/site';
import { bike, rowsOf, stock, types } from '#test/stock';
import { item, wxrFile } from '#test/wxr';
import { patchFor } from './changes.js';

const BULK = '/admin/list/bike/bulk';
const ticked = (action, ...posts) => [['action', action], ...posts.map(({ id }) => ['id', id])];
const undo = (who, { html }) => who.post(/action="([^"]*\/undo)"/.exec(html)[1]);

onBothDatabases('a bulk action', (makeSite) => {
  async function stocked(config) {
    const site = await makeSite({ types, ...config });
    const [admin, posts] = [await signedIn(site), await stock(site)];
    const all = async () => (await site.query(bike, { status: 'any', orderBy: { id: 'asc' } })).posts;
    const edit = async (changes, ...some) =>
      (await admin.post(BULK, ticked('edit', ...some))).submit(changes);
    const state = async () =>
      (await all()).map(({ status, author, fields, terms }) => ({
        status,
        author: author?.id,
        fields,
        terms,
      }));
    return { site, admin, all, edit, state, ...posts };
  }

  test('changes what was chosen, leaves the rest as it is, and can be undone', async () => {
    const { site, admin, edit, state, alder, birch, cedar } = await stocked();
    const before = await state();
    const changes = {
      'edit-frame.mode': 'clear',
      'edit-sold.mode': 'set',
      'edit-status.mode': 'set',
      'edit-status.value': 'private',
      'edit-author.mode': 'set',
      'edit-author.value': '1',
      'edit-phone.value': 'typed, but left',
    };
    const list = await (await edit(changes, alder, cedar)).follow();
    const changed = (one) => ({
      ...one,
      status: 'private',
      author: 1,
      fields: { ...one.fields, frame: null, sold: false },
    });
    expect([await state(), list.text()]).toEqual([
      [changed(before[0]), before[1], changed(before[2])],
      expect.stringContaining('2 bikes were changed.'),
    ]);
    expect(await site.count(bike, { status: 'any', where: { frame: 'steel' } })).toBe(1);

    await site.save(bike, { id: alder.id, fields: { phone: '456' } });
    await undo(admin, list);
    expect(await state()).toEqual([
      { ...before[0], fields: { ...before[0].fields, phone: '456' } },
      ...before.slice(1),
    ]);
    expect((await site.revisions.list(birch.id)).length).toBe(1);
  });

  test('adds, removes or replaces terms and values of a list, as it is told', async () => {
    const { edit, all, alder, birch } = await stocked();
    const run = async (mode, names, extras) => {
      await edit(
        {
          'edit-label.mode': mode,
          'find.edit-label.value': names,
          'edit-extras.mode': mode,
          'edit-extras.value': extras,
        },
        alder,
        birch,
      );
      return (await all())
        .slice(0, 2)
        .map(({ terms, fields }) => [...terms.label.map(({ name }) => name), ...fields.extras].join());
    };
    expect(await run('add', 'Y', 'rack')).toEqual(['X,Y,bell,rack', 'Y,rack']);
    expect(await run('remove', 'Y', 'rack')).toEqual(['X,bell', '']);
    expect(await run('replace', 'Y', 'rack')).toEqual(['Y,rack', 'Y,rack']);
  });

  test('raises and lowers numbers exactly, and names the rows that it could not change', async () => {
    const { site, admin, edit, all, alder, birch, cedar } = await stocked();
    await (
      await edit({ 'edit-price.mode': 'raisePercent', 'edit-price.by': '2.5' }, alder, birch, cedar)
    ).follow();
    expect((await all()).map(({ fields }) => Object.values(fields.price).join(' '))).toEqual([
      '102.60 EUR',
      '51.25 GBP',
      '0.21 EUR',
    ]);
    const report = await (
      await edit({ 'edit-gears.mode': 'lower', 'edit-gears.by': '3' }, alder, birch, cedar)
    ).follow();
    expect(report.text()).toMatch(
      /1 bike was changed.*2 bikes could not.*Birch: 0 is below.*Cedar: Gears has no value/,
    );
    expect(await site.count(bike, { where: { double: 36 } })).toBe(1);

    await site.save(bike, { id: alder.id, fields: { gears: 7 } });
    expect((await (await undo(admin, report)).follow()).text()).toContain(
      'Alder: Its "gears" has been changed again since.',
    );
  });

  test('does not add to a list of which it cannot read all', async () => {
    const kit = (items) => defineType({ name: 'kit', fields: { items }, list: { bulkEdit: ['items'] } });
    const before = await makeSite({ types: [kit(field.text({ many: true }))] });
    const { id } = await before.publish('kit', { title: 'Old', fields: { items: ['1', 'two'] } });
    const site = await before.reopen({ types: [kit(field.integer({ many: true }))] });
    const changes = [{ input: 'fields.items', mode: 'add', value: [3] }];
    const [row] = await site.sql`select * from posts where id = ${id}`;
    expect(() => patchFor(site.types.get('kit'), { row }, changes)).toThrow('"two" is not a whole number');
  });

  test('says what is wrong with its form before it changes anything', async () => {
    const { edit, state, alder } = await stocked();
    const before = await state();
    const cases = [
      [{}, 'Choose something to change'],
      [{ 'edit-gears.mode': 'set' }, 'Give a value'],
      [{ 'edit-price.mode': 'lowerPercent', 'edit-price.by': '200' }, 'at most 100'],
      [{ 'edit-gears.mode': 'set', 'edit-gears.value': 'x' }, 'not a whole number'],
      [{ 'edit-price.mode': 'raise', 'edit-price.by': '1,5,0' }, 'not a number'],
    ];
    for (const [changes, message] of cases) expect((await edit(changes, alder)).text()).toContain(message);
    expect(await state()).toEqual(before);
  });

  test('on all that match takes only those, and never more than the list showed', async () => {
    const { site, admin, all, alder } = await stocked();
    const trash = (total) => admin.post(`${BULK}?where[frame]=steel`, { action: 'trash', all: total });
    expect((await trash('1')).status).toBe(409);
    const list = await (await trash('2')).follow();
    expect((await all()).map(({ title }) => title)).toEqual(['Cedar']);
    await undo(admin, list);
    expect((await all()).map(({ status }) => status)).toEqual(['publish', 'publish', 'draft']);

    await admin.post(BULK, ticked('trash', alder));
    const question = await admin.post(`${BULK}?status=trash`, { action: 'delete', all: '1' });
    expect(await site.count(bike, { status: 'trash' })).toBe(1);
    await question.submit();
    expect([await site.count(bike, { status: 'trash' }), (await all()).length]).toEqual([0, 2]);
  });

  test('restores each post to the status that it had, names one that is not in the trash, and can be undone', async () => {
    const { site, admin, all, alder, birch, cedar } = await stocked();
    await (await admin.post(BULK, ticked('trash', alder, cedar))).follow();
    const report = await (await admin.post(BULK, ticked('restore', alder, birch, cedar))).follow();
    expect(report.text()).toMatch(/2 bikes were restored.*Birch: It is not in the trash/);
    expect((await all()).map(({ status }) => status)).toEqual(['publish', 'publish', 'draft']);
    await undo(admin, report);
    expect(await site.count(bike, { status: 'trash' })).toBe(2);
  });

  test('is undone once, and spares what has been done since', async () => {
    const { site, admin, all, alder, birch } = await stocked();
    const run = async (action, ...posts) => (await admin.post(BULK, ticked(action, ...posts))).follow();
    const copied = await run('duplicate', alder, birch);
    await site.save(bike, { id: (await all()).at(-1).id, status: 'publish' });
    await site.delete(bike, alder.id);
    expect((await (await undo(admin, copied)).follow()).text()).toMatch(
      /1 bike was put back.*Birch \(copy\): This copy has been changed/,
    );
    expect((await undo(admin, copied)).status).toBe(409);

    const trashed = await run('trash', birch);
    for (const status of ['draft', 'trash']) await site.save(bike, { id: birch.id, status });
    expect((await (await undo(admin, trashed)).follow()).text()).toContain('changed again since');
  });

  test('leaves out what went to the trash, or came to match, while its form was open', async () => {
    const { site, admin, alder, cedar } = await stocked();
    const [some, matching] = [
      await admin.post(BULK, ticked('edit', alder)),
      await admin.post(`${BULK}?where[frame]=steel`, { action: 'edit', all: '2' }),
    ];
    await site.trash(bike, alder.id);
    await site.save(bike, { id: cedar.id, fields: { frame: 'steel' } });
    const publish = { 'edit-status.mode': 'set', 'edit-status.value': 'publish' };
    expect((await (await some.submit(publish)).follow()).text()).toContain('Alder: It is in the trash.');
    expect([(await matching.submit(publish)).status, await site.count(bike)]).toEqual([409, 1]);
  });

  test('starts each row from what a handler has made of it', async () => {
    const { site, edit, all, alder, birch } = await stocked();
    site.action(
      'post.saved',
      ({ id }) => id === alder.id && site.save(bike, { id: birch.id, fields: { gears: 50 } }),
    );
    await edit({ 'edit-gears.mode': 'raise', 'edit-gears.by': '1' }, alder, birch);
    expect((await all()).map(({ fields }) => fields.gears)).toEqual([22, 51, null]);
  });

  test('duplicates as drafts, runs a plugin’s action, and checks each row against the user', async () => {
    const sell = {
      id: 'sell',
      label: 'Sell',
      run: (one, user) => site.save(bike, { id: one.id, fields: { sold: true } }, { as: user }),
    };
    const { site, admin, all, alder } = await stocked({
      setup: (own) => void own.list(bike, () => ({ actions: [sell] })),
    });
    await admin.post(`${BULK}?action=duplicate&id=${alder.id}`);
    expect((await all()).at(-1)).toMatchObject({
      title: 'Alder (copy)',
      status: 'draft',
      fields: alder.fields,
      terms: alder.terms,
    });

    const author = await signedIn(site, 'author');
    const own = await site.publish(bike, { title: 'Own', author: author.user });
    for (const action of ['own:sell', 'duplicate', 'trash'])
      expect((await (await author.post(BULK, ticked(action, alder, own))).follow()).text(), action).toMatch(
        /1 bike was.*Alder: This needs the capability "edit_others_posts"/,
      );
    expect([
      (await site.get(bike, alder.id)).fields.sold,
      (await site.get(bike, own.id, { status: 'trash' })).fields.sold,
    ]).toEqual([null, true]);
    expect((await author.get('/admin/list/bike/runs/1')).status).toBe(404);
  });
});

test('a long run shows its progress, and is finished by a job', async () => {
  const site = await testSite({ types });
  await site.import(
    wxrFile(Array.from({ length: 230 }, (_, id) => item({ id: id + 1, type: 'bike', meta: { gears: 1 } }))),
  );
  const admin = await signedIn(site);
  const started = await (await admin.post(BULK, { action: 'edit', all: '230' })).submit({
    'edit-gears.mode': 'raise',
    'edit-gears.by': '1',
  });
  expect((await started.follow()).text()).toContain('0 of 230 are done');
  await site.tick();
  await site.tick();
  expect([(await started.follow()).text(), await site.count(bike, { where: { gears: 2 } })]).toEqual([
    expect.stringContaining('230 bikes were changed'),
    230,
  ]);
  expect(rowsOf(await admin.get('/admin/content/bike?where[gears]=1'))).toEqual([]);
});
