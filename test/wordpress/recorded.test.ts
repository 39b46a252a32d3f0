import { afterAll, beforeAll, expect, test } from 'vitest';
import { ORIGIN, onBothDatabases } from '#test/site';
import { giveRoles, observe, readCases, recording } from './replay.js';

const cases = readCases('cases.jsonl');
const group = (name) => cases.filter((one) => one.group === name);

onBothDatabases("WordPress's recorded answers", (makeSite) => {
  let site;
  let passwords;
  beforeAll(async () => {
    site = await makeSite({}, { shared: true });
    await site.import(recording('site.xml'), { publicFields: true });
    passwords = await giveRoles(site);
  });
  afterAll(() => site.close());

  test.each(group('query').map((one) => [JSON.stringify(one.args).slice(0, 150), one]))(
    'WP_Query %s',
    async (_, one) => {
      const query = await site.fromWpQuery(one.args);
      expect(await site.ids(query.types, query)).toMatchObject(one.expect);
    },
  );

  test.each(group('addresses').map((one) => [one.path, one.expect]))('GET %s', async (path, expected) => {
    const { status, location, ids, html } = await site.visit(path);
    const items = [...html.matchAll(/<item>.*?<link>(.*?)<\/link>/gs)].map(([, link]) =>
      link.replace(ORIGIN, ''),
    );
    expect({ status, location, posts: ids, items }).toMatchObject(expected);
  });

  const named = (list) =>
    list.map((one) => [`${one.as ?? 'visitor'}: ${one.method ?? 'GET'} ${one.path}`, one]);
  const made = {};

  // These change the site, and so come last and in order. The further cases' reads want it as it was imported.
  const further = readCases('further-cases.jsonl');
  const [reads, writes] = ['rest-read', 'rest-write'].map((name) =>
    further.filter((one) => one.group === name),
  );
  test.each(named([...group('rest-read'), ...reads, ...group('rest-write'), ...writes]))(
    '%s',
    async (_, one) => {
      const path = one.path.replace(/\$(\w+)/, (_whole, name) => made[name]);
      const seen = await observe(site, { ...one, path }, passwords);
      if (one.keep) made[one.keep] = seen.body?.id;
      expect(seen).toMatchObject(one.expect);
    },
  );
});
