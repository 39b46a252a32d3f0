import { defineType, field } from 'quoin';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';
import { item, wxrFile } from '#test/wxr';

const car = defineType({
  name: 'car',
  fields: { year: field.integer(), code: field.text(), rivals: field.relation('car', { many: true }) },
});

onBothDatabases('WP_Query arguments', (makeSite) => {
  let site;
  const run = async (args) => {
    const query = await site.fromWpQuery(args);
    return (await site.ids(query.types, query)).ids;
  };
  beforeAll(async () => {
    site = await makeSite({ types: [car] }, { shared: true });
    const one = (id, date, meta) => item({ id, type: 'car', date, meta });
    await site.import(
      wxrFile([
        one(1, '2026-06-14 09:45:00', [
          ['year', 1999],
          ['code', '010'],
          ['n', 8],
          ['c', 'red'],
          ['c', 'blue'],
          ['day', '20260301'],
          ['rivals', 'a:1:{i:0;s:1:"2";}'],
        ]),
        one(2, '2026-06-01 10:15:00', [
          ['year', ''],
          ['code', '9'],
          ['n', 34],
          ['c', 'red'],
          ['c', 'green'],
          ['day', '2026-03-02 10:00:00'],
        ]),
        one(3, '2013-01-01 09:15:00', [['n', 123]]),
        item({ id: 4, sticky: 1, date: '2020-01-01 00:00:00' }),
        item({ id: 5, comments: [{ id: 1 }] }),
      ]),
    );
  });
  afterAll(() => site.close());

  const meta = (...clauses) => ({ meta_query: clauses });
  test.each([
    [meta({ key: 'n', value: 10, compare: '<' }), [1]],
    [meta({ key: 'n', value: '100', compare: '<', type: 'numeric' }), [1, 2]],
    [meta({ key: 'n', value: '8, 123', compare: 'IN' }), [1, 3]],
    [meta({ key: 'code', value: 10, type: 'NUMERIC' }), [1]],
    [meta({ key: 'year', compare: 'EXISTS' }), [1, 2]],
    [meta({ key: 'year', value: '', compare: '!=' }), [1]],
    [meta({ key: 'year', value: '99', compare: 'LIKE' }), [1]],
    [meta({ key: 'rivals', value: '"2"', compare: 'LIKE' }), [1]],
    [meta({ key: 'c', value: 'red', compare: '!=' }), [1, 2]],
    [meta({ key: 'c', value: 'red', compare: '!=' }, { key: 'c', value: 'blue', compare: '!=' }), [2]],
    [meta({ key: 'day', value: ['2026-03-01', '2026-03-02'], compare: 'BETWEEN', type: 'DATE' }), [1, 2]],
    [{ meta_key: 'n', orderby: 'meta_value_num', order: 'desc', ...meta([{ key: 'c' }]) }, [2, 1]],
    [{ meta_key: 'code', orderby: 'meta_value_num' }, [2, 1]],
    [{ date_query: [{ after: '1 week ago' }] }, [1]],
    [{ date_query: { before: 'January 2nd, 2013' } }, [3]],
    [{ date_query: [{ hour: 9, minute: 30, compare: '>=' }] }, [1, 2]],
    [{ date_query: { relation: 'OR', 0: { dayofweek: 1 }, 1: { year: 2013 } } }, [1, 3]],
    [{ m: '20260601' }, [2]],
    [{ post_parent: 0, post_name__in: ['car-3', 'car-1'], orderby: 'post_name__in' }, [3, 1]],
    [{ cat: 1 }, []],
    [
      { cat: 1, tax_query: { relation: 'OR', 0: { taxonomy: 'post_tag', operator: 'NOT EXISTS' } } },
      [1, 2, 3],
    ],
    [{ post_type: 'post', comment_count: { value: 1, compare: '>=' } }, [4, 5]],
    [{ post_type: 'post', posts_per_page: '1', post__not_in: [4], no_found_rows: true, fields: 'ids' }, [5]],
  ])('%j finds %j', async (args, ids) => {
    expect(await run({ post_type: 'car', orderby: 'ID', order: 'ASC', ...args })).toEqual(ids);
  });

  test.each([
    [{ perm: 'readable' }, '"perm" is not supported'],
    [meta({ key: 'n', compare_key: 'LIKE' }), '"meta_query.compare_key" is not supported'],
    [meta({ key: 'n', value: 'x', compare: 'REGEXP' }), /"meta_query.compare" is one of .*, not "REGEXP"/],
    [{ date_query: [{ week: 3 }] }, '"date_query.week" is not supported'],
    [{ date_query: [{ after: 'the other day' }] }, '"date_query.after" is a date'],
    [{ tax_query: [{ taxonomy: 'genre', terms: 1 }] }, 'There is no taxonomy "genre"'],
    [{ orderby: 'price' }, /"orderby" is .*, not "price"/],
    [{ posts_per_page: 'ten' }, '"posts_per_page" is a whole number'],
    [{ post_type: 'cra' }, 'There is no type "cra"'],
  ])('%j is an error that names it', (args, message) => expect(run(args)).rejects.toThrow(message));
});
