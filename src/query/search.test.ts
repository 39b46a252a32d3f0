import { defineType, field, post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';

onBothDatabases('search', (makeSite) => {
  async function siteWith(posts) {
    const site = await makeSite();
    for (const [slug, input] of Object.entries(posts))
      await site.publish(post, { slug, ...(typeof input === 'string' ? { content: input } : input) });
    const search = async (words, orderBy) =>
      (await site.query(post, { search: words, orderBy })).posts.map(({ slug }) => slug).join('');
    return { site, ranked: search, find: (words) => search(words, { id: 'asc' }) };
  }

  test('finds words and their starts, without case, accents or markup', async () => {
    const { find } = await siteWith({
      a: '<p class="volvo">The Škoda <b>gar</b>age</p> [gallery ids="7"]',
      b: 'A garage for the skoda, don’t you think?',
      c: { title: 'Volvo', excerpt: 'Gardens' },
    });
    const answers = {
      SKODA: 'ab',
      gar: 'abc',
      'skoda garage': 'ab',
      '"skoda garage"': 'a',
      '"gar"': '',
      'gar -skoda': 'c',
      '-skoda': 'c',
      volvo: 'c',
      koda: '',
      gallery: '',
      "don't": 'b',
    };
    for (const [words, found] of Object.entries(answers)) expect(await find(words), words).toBe(found);
  });

  test('takes the syntax of either database as text', async () => {
    const { find } = await siteWith({ a: 'near and or' });
    for (const words of ['"', '*', "'", '\\', '(&|!)', ':*', '\0', '-'])
      expect(await find(words), words).toBe('');
    for (const words of ['NEAR(', 'AND OR', '"near', 'near:*']) expect(await find(words), words).toBe('a');
    await expect(find('word '.repeat(40))).rejects.toThrow('32 words');
  });

  test('finds any stretch of Japanese, Chinese, Korean and Thai text', async () => {
    const { find } = await siteWith({
      a: '東京都のガイドブックをiPhoneで読む',
      b: '東京と京都',
      c: '我们在北京学习中文',
      d: `${Array.from({ length: 20_000 }, (_, n) => String.fromCharCode(0x5f00 + (n % 97) + (n % 13))).join('')}終わりの言葉 서울에서 ภาษาไทยง่าย`,
    });
    const answers = {
      東京: 'ab',
      東京都: 'a',
      都: 'ab',
      京: 'abc',
      ｶﾞｲﾄﾞ: 'a',
      カイト: '',
      をiphone: 'a',
      iphoneで読: 'a',
      '北京 中文': 'c',
      北京中文: '',
      わりの言: 'd',
      서울: 'd',
      ไทย: 'd',
    };
    for (const [words, found] of Object.entries(answers)) expect(await find(words), words).toBe(found);
  });

  test('ranks the title above the excerpt above the content, and words in a row above scattered ones', async () => {
    const { ranked } = await siteWith({
      a: { title: 'Red car' },
      b: { title: 'A car, red' },
      c: { title: 'Red', content: 'car' },
      d: { excerpt: 'red car' },
      e: 'red car',
      f: 'car that is red',
    });
    expect([await ranked('red car'), await ranked('red')]).toEqual(['abcdef', 'cbafed']);
  });

  test('follows edits, and leaves out protected posts and fields that are not searchable', async () => {
    const fields = {
      open: field.choice({ ev: 'Electric' }, { public: true, searchable: true }),
      secret: field.text(),
    };
    const site = await makeSite({ types: [defineType({ name: 'car', fields })] });
    const { id } = await site.publish('car', { content: 'before', fields: { open: 'ev', secret: 'hidden' } });
    await site.publish('car', { content: 'after', password: 'pw' });
    await site.save('car', { id, content: 'after' });
    const counts = await Promise.all(
      ['electric', 'hidden', 'before', 'after'].map((search) => site.count('car', { search })),
    );
    expect(counts).toEqual([1, 0, 0, 1]);
  });
});
