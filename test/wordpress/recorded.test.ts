import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ORIGIN, onBothDatabases } from '#test/site';

const file = (name) => fileURLToPath(new URL(name, import.meta.url));
const cases = readFileSync(file('cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const group = (name) => cases.filter((one) => one.group === name);

onBothDatabases("WordPress's recorded answers", (makeSite) => {
  let site;
  beforeAll(async () => {
    site = await makeSite({}, { shared: true });
    await site.import(file('site.xml'), { publicFields: true });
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
});
