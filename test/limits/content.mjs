import { defineAction, htmlToText, renderHtml } from 'quoin';
import { CONTENT_HTML, sanitizeHtml } from '../../dist/src/kernel/sanitize.js';
import { fold, slugify } from '../../dist/src/kernel/text.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const nested = (depth, wrap, inner) => times(depth, String).reduce(wrap, inner);

export async function contentCases(site) {
  const save = (input) => () => site.save('car', input);
  const query = (where) => () => site.count('car', { where });
  site.shortcode('box', {}, (_, { content }) => content());
  site.shortcode('dot', {}, () => '.');
  site.shortcode('twice', {}, async (_, { post }) => [await site.content(post), await site.content(post)]);
  const stored = await site.publish('post', { title: 'Text' });
  const postWith = (content) => Object.create(stored, { content: { value: content } });
  /** How long the page gets, how it ends, and what is logged. */
  const show = (make) => async () => {
    site.logged.length = 0;
    const html = await renderHtml(await site.content(postWith(make())));
    return `${html.length} ${html.slice(-60)} ${site.logged}`;
  };
  const clean = (make) => () => sanitizeHtml(make(), CONTENT_HTML);
  const echo = defineAction('echo');
  site.action(echo, () => site.doAction(echo));
  const marks = `a${'\u0301\u0316'.repeat(500_000)}`;

  return [
    ['a title', /title: .*at most 10000 characters/, save({ title: 'a'.repeat(10_001) })],
    ['content', /content: .*at most 5000000 characters/, save({ content: 'a'.repeat(5_000_001) })],
    ['a text', /plate: .*at most 500 characters/, save({ fields: { plate: 'a'.repeat(1e7) } })],
    [
      'a long text',
      /notes: .*at most 5000000 characters/,
      save({ fields: { notes: 'a'.repeat(5_000_001) } }),
    ],
    ['all fields together', /at most 20000000 characters/, save({ meta: { a: 'a'.repeat(2e7) } })],
    ['a list', /sizes: .*at most 10000, and has 10001/, save({ fields: { sizes: times(10_001, Number) } })],
    [
      'rows',
      /at most 10,000 rows, and has 10001/,
      save({ fields: { services: times(10_001, (km) => ({ km })) } }),
    ],
    [
      'the most rows, all changed',
      /^10000$/,
      async () => {
        const { id } = await site.save('car', { fields: { services: times(10_000, (km) => ({ km })) } });
        return (await site.save('car', { id, fields: { services: times(10_000, (km) => ({ km: -km })) } }))
          .fields.services.length;
      },
    ],
    ['deep conditions', /QueryError.*more than 32 deep/, query(nested(1e5, (not) => ({ not }), {}))],
    ['deep tests', /QueryError.*more than 32 deep/, query({ sizes: nested(1e5, (not) => ({ not }), {}) })],
    ['many conditions', /QueryError.*500 conditions/, query({ or: times(5000, (order) => ({ order })) })],
    ['a long list of values', /^0$/, query({ order: times(100_000, (n) => n + 1) })],
    ['a hook that calls itself', /"echo" keeps setting off hooks.*32 deep/, () => site.doAction(echo)],

    [
      'deep shortcodes',
      /nested more than 20 deep/,
      show(() => `${'[box]'.repeat(2000)}a${'[/box]'.repeat(2000)}`),
    ],
    ['a text that includes itself twice', /nested more than 20 deep/, show(() => '[twice]')],
    ['many shortcodes', /more than 10000 shortcodes/, show(() => '[dot /]'.repeat(12_000))],
    ['shortcodes that never end', /^\d{7} .*end/, show(() => `${'="[dot " '.repeat(200_000)}end`)],
    ['deep blocks', /^101 a+ $/, show(() => '<!-- wp:group -->a'.repeat(50_000))],
    ['blocks whose attributes never end', /^\d+ .*end/, show(() => `${'<!-- wp:a {'.repeat(50_000)}end`)],
    ['a long stretch of spaces', /<p><b>a b<\/b><\/p>/, show(() => `<b>a${' '.repeat(1e6)}b</b>`)],
    ['tags that never end', /^1000003 .*end/, show(() => `${'<div '.repeat(200_000)}end`)],
    ['elements that never end', /^1000003 .*end/, show(() => `${'<svg>'.repeat(200_000)}end`)],
    ['an excerpt of dots', /…$/, async () => (await site.excerpt(postWith(`${'.'.repeat(1e6)}a`))).slice(-9)],
    ['the words of broken HTML', /^1000000$/, () => htmlToText('<a <b'.repeat(200_000)).length],

    ['deep HTML', /^&lt;div>&lt;div>/, clean(() => '<div>'.repeat(500_000))],
    ['many attributes', /^&lt;a a0 a1/, clean(() => `<a ${times(200_000, (n) => `a${n}`).join(' ')}>`)],
    ['many nodes', /^&lt;!---->/, clean(() => '<!---->'.repeat(1e6))],
    [
      'HTML that the parser multiplies',
      /^&lt;p>&lt;b a=0>/,
      clean(() => `<p>${times(190, (n) => `<b a=${n}>`).join('')}${'<p>x'.repeat(50_000)}`),
    ],
    ['piled accents', /^a a$/, () => `${fold(marks)} ${slugify(marks)}`],
  ];
}
