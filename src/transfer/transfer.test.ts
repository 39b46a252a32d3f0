import { expect, test } from 'vitest';
import { sheetSite } from '#test/sheets';
import { onBothDatabases } from '#test/site';

const addUser = (site, role) => site.users.add({ login: role, role, email: `${role}@site.test` });

async function stock(site) {
  const seller = await addUser(site, 'author');
  const dealer = await site.publish('dealer', { title: 'Leeds, "the" Motors' });
  const photo = await site.publish('attachment', {
    title: 'Front',
    fields: { url: '/a.jpg', mimeType: 'image/jpeg' },
  });
  const saab = await site.terms.save('make', { name: 'Saab' });
  const model = await site.terms.save('make', { name: '9-3, Aero', parent: saab });
  const parent = await site.save('car', { title: "'Tis a draft", content: 'One\r\nTwo\r\n' });
  await site.publish('car', {
    title: '=1+1',
    content: '<p>One, "two"</p>\n\n<p>Three</p>\n',
    excerpt: ' padded ',
    date: '2020-02-03T04:05:06',
    author: seller,
    image: photo,
    parent,
    order: -2,
    terms: {
      make: [model],
      feature: [{ name: 'Seats, heated' }, { name: 'A > B' }],
      gearbox: [{ name: '007' }],
    },
    fields: {
      plate: '0012',
      notes: '- one\n- two',
      year: 1999,
      litres: 1.234,
      price: { amount: '-1234.50', currency: 'GBP' },
      sold: false,
      fuel: 'petrol',
      extras: ['roof', 'bar'],
      condition: 4,
      listed: '2026-03-04',
      opens: '09:30',
      viewing: '2026-03-04T10:00',
      paint: '#123456',
      nicknames: ['a, b', 'c; d', '"e"', '+44'],
      email: 'a@site.test',
      dealer,
      seller,
      place: { lat: -33.5, lng: 1e-7, address: '1, High Street' },
      photos: [photo],
      engine: { cylinders: 4 },
      services: [{ work: 'Oil, "filter"', garage: dealer }, { work: '0012' }],
      sections: [
        { layout: 'quote', words: 'Hi' },
        { layout: 'gap', lines: 2 },
      ],
    },
  });
}

onBothDatabases('spreadsheets', (makeSite) => {
  test('an export imported again changes nothing, and without its ids makes the same posts', async () => {
    const site = await sheetSite(makeSite);
    await stock(site);
    const file = await site.write();
    expect(file).toContain(",'=1+1,");
    expect(file).toContain(",'0012,");
    expect(await site.read(file)).toMatchObject({
      written: true,
      counts: { unchanged: 2, updated: 0, failed: 0 },
    });
    expect((await site.cars()).map(({ version }) => version)).toEqual([1, 1]);

    expect(await site.read(file, { key: 'none' })).toMatchObject({ faults: [], counts: { created: 2 } });
    const [, original, , copy] = (await site.cars()).map(({ id, slug, link, ...rest }) =>
      JSON.stringify(rest),
    );
    expect(JSON.parse(copy)).toEqual(JSON.parse(original));
  });

  test('a changed cell changes only its field, an empty one clears it, and another spelling changes nothing', async () => {
    const site = await sheetSite(makeSite);
    await stock(site);
    const [, before] = await site.cars();
    const report = await site.read(
      `ID,Plate,Price,Fuel,Extras,Engine: cylinders\n${before.id},,"-£1,234.5",PETROL,Sunroof|Tow bar,6`,
    );
    expect(report.rows).toMatchObject([{ outcome: 'updated', changes: ['Plate', 'Engine: cylinders'] }]);
    expect((await site.cars())[1].fields).toEqual({
      ...before.fields,
      plate: null,
      engine: { cylinders: 6 },
    });
  });

  test('errors are listed by row and column, and nothing is written unless rows are skipped', async () => {
    const site = await sheetSite(makeSite);
    const file = [
      'Title,Status,Year,Price,Dealer,Make,Services',
      'Good,published,1999,5,,Saab > 900',
      '',
      'Bad,publish,19x8,$5,Nobody,Lada,"[{""work"":""""}]"',
      'Long,draft,1999,1,5,,,x',
    ].join('\n');
    const report = await site.read(file);
    expect(report.faults.map(({ row, column, message }) => `${row} ${column}: ${message}`)).toEqual([
      '4 Price: "$" does not name one of its currencies. Write EUR or GBP.',
      '4 Dealer: There is no dealer "Nobody".',
      '4 Year: "19x8" is not a whole number.',
      '4 Services: Item 1, work: Work is required.',
      expect.stringContaining('5 null: It has more cells than the header.'),
    ]);
    await site.read(file, { skipInvalid: true, dryRun: true });
    expect([report.written, await site.cars(), await site.terms.list('make')]).toEqual([false, [], []]);

    expect((await site.read(file, { skipInvalid: true })).counts).toMatchObject({ created: 1, failed: 2 });
    expect((await site.terms.list('make')).map(({ path }) => path)).toEqual(['saab/900', 'saab']);
  });

  test('rows update by a chosen key, which must tell one post', async () => {
    const site = await sheetSite(makeSite);
    for (const plate of ['A1', 'B2', 'B2']) await site.save('car', { title: plate, fields: { plate } });
    const file = 'Reg,year\nA1,2001\nC3,2003\nB2,2002\nc3,2004';
    const report = await site.read(file, { key: 'plate', columns: [['reg', 'plate']], skipInvalid: true });
    expect(report.faults.map(({ message }) => message)).toEqual([
      'Posts 3 and 2 both have "B2".',
      '"c3" is in row 3 too.',
    ]);
    expect((await site.cars()).map(({ fields }) => fields.year)).toEqual([2001, null, null, 2003]);
    expect((await site.read(file, { key: 'slug' })).problem).toContain('"slug" cannot be the key');
    expect((await site.read('year,Year\n1,2')).problem).toContain('both mean Year');
    expect((await site.read('id,year\n99,2000')).faults[0].message).toContain('There is no post 99');
  });

  test('a row may name a parent that comes later', async () => {
    const site = await sheetSite(makeSite);
    expect((await site.read('title,parent\nC,B\nB,A\nA,')).faults).toEqual([]);
    const [a, b, c] = await site.cars();
    expect([c.title, c.parentId, b.parentId]).toEqual(['C', b.id, a.id]);
  });

  test('each row needs the capabilities of the user', async () => {
    const site = await sheetSite(makeSite);
    const as = await addUser(site, 'contributor');
    const other = await site.publish('car', { fields: { year: 1999, plate: 'Secret' } });
    const file = `id,plate,status,year,make,content\n${other.id},Secret\n,,publish,1999\n,,,,Saab\n,,,,,<script>1</script>Hi`;
    const { faults } = await site.read(file, { as, skipInvalid: true });
    expect(
      faults.map(({ message }) => /edit_others_posts|publish_posts|may not add/.exec(message)[0]),
    ).toEqual(['edit_others_posts', 'publish_posts', 'may not add']);
    expect((await site.cars())[1]).toMatchObject({ content: 'Hi', author: { id: as.id } });
  });

  test('an export follows its query and not its paging, and keeps private values from those who may not edit', async () => {
    const site = await sheetSite(makeSite);
    const as = await addUser(site, 'author');
    await site.publish('car', { author: as, content: 'Mine', fields: { year: 2001, plate: 'A' } });
    await site.publish('car', { content: 'Open', fields: { year: 2002, plate: 'B' } });
    await site.publish('car', { content: 'Locked', password: 'x', fields: { year: 2003, plate: 'C' } });
    await site.save('car', { content: 'Their draft' });
    const columns = ['year', 'nothing', 'plate', 'id', 'content'];
    expect(await site.write({ as, limit: 1, page: 2 }, { columns })).toBe(
      '\ufeffid,year,plate,content\r\n1,2001,A,Mine\r\n2,2002,,Open\r\n3,,,\r\n',
    );
    expect(
      await site.write({ where: { year: { gt: 2001 } }, orderBy: { year: 'desc' } }, { columns: ['engine'] }),
    ).toBe('\ufeffid,engine.cylinders\r\n3,\r\n2,\r\n');
  });

  test('an export of several batches has each post once', async () => {
    const site = await sheetSite(makeSite);
    const titles = Array.from({ length: 210 }, (_, at) => `Car ${at}`);
    await site.read(['title', ...titles].join('\n'));
    expect((await site.write({}, { columns: ['title'] })).match(/Car \d+/g)).toEqual(titles);
  });
});
