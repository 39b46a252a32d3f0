import { attachment, defineType, field, page, post, renderHtml } from 'quoin';
import { expect, test } from 'vitest';
import { testSite } from '#test/site';

function setup(site) {
  site.shortcode('box', { title: field.text({ default: 'none' }) }, async ({ title }, { content }) => (
    <div title={title}>{await content()}</div>
  ));
  site.shortcode('echo', { text: field.text() }, ({ text }) => text);
  const typed = {
    maxCount: field.integer({ default: 3, max: 9 }),
    on: field.boolean(),
    ids: field.integer({ many: true }),
  };
  site.shortcode('typed', typed, (values, { positional }) =>
    Object.values({ ...values, positional })
      .map((value) => `${typeof value}:${value}`)
      .join(' '),
  );
  site.shortcode('needs', { id: field.integer({ required: true }) }, ({ id }) => id);
  site.shortcode('broken', {}, () => Promise.reject(new Error('Out of order')));
  site.shortcode('self', {}, (_, context) => site.content(context.post));
  site.block('x/y', ({ attributes }) => attributes.t);
}

async function siteThatRenders(config) {
  const site = await testSite({ setup, ...config });
  const render = async (content, more) =>
    (await renderHtml(await site.content(await site.publish(post, { content, ...more })))).replaceAll(
      '\n',
      '',
    );
  return Object.assign(site, { render });
}

test.each([
  ['one\r\n\r\ntwo\nthree', '<p>one</p><p>two<br />three</p>'],
  ["[box title=yes]a [echo text='b'][/box]", '<div title="yes">a b</div>'],
  ['[box title="1"][box title="2"]in[/box]out[/box]', '<div title="1"><div title="2">in</div>out</div>'],
  ['[box]one\n\ntwo[/box]', '<div title="none"><p>one</p><p>two</p></div>'],
  ['[box /] and [box]x[/box]', '<p><div title="none"></div> and <div title="none">x</div></p>'],
  ['[echo text="a [b] c" /]', '<p>a [b] c</p>'],
  ['[echo text="[echo text=x] &lt;i&gt; $1"]', '<p>[echo text=x] &lt;i&gt; $1</p>'],
  ['[[echo text=a]] [[box]x[/box]]', '<p>&#91;echo text=a] &#91;box]x&#91;/box]</p>'],
  ['[unknown a=1] [echoes] [echo [/box]', '<p>[unknown a=1] [echoes] [echo [/box]</p>'],
  ['<a title="[echo text=x]">y</a>', '<p><a title="[echo text=x]">y</a></p>'],
  ['[typed MAX_COUNT="7" on=yes ids="1, 2" left]', '<p>number:7 boolean:true object:1,2 object:left</p>'],
  [
    '[typed maxcount=many] [typed maxcount=10]',
    '<p>number:3 object:null object: object: number:3 object:null object: object:</p>',
  ],
  ['a[needs]b', '<p>ab</p>'],
  ['\ue0000\ue000 [echo text=x]', '<p>&#xe000;0&#xe000; x</p>'],
  ['<!-- wp:paragraph --><p>a\n\nb [echo text=c]</p><!-- /wp:paragraph -->', '<p>ab c</p>'],
  [
    '<!-- wp:group --><div><!-- wp:x/y {"t":"\\u003cem\\u003e [echo text=no]"} /--></div><!-- /wp:group -->',
    '<div>&lt;em&gt; [echo text=no]</div>',
  ],
  ['classic\n\ntext<!-- wp:z/z --><hr><!-- /wp:z/z -->', '<p>classic</p><p>text</p><hr>'],
  [
    '<!-- wp:shortcode -->[box]<!-- /wp:shortcode --><!-- wp:paragraph --><p>a</p><!-- /wp:paragraph --><!-- wp:shortcode -->[/box]<!-- /wp:shortcode -->',
    '<div title="none"><p>a</p></div>',
  ],
  [
    '[caption align="alignleft" width="150"]<img src="/a.png"> A <b>cat</b>[/caption]',
    '<figure class="wp-caption alignleft" style="width: 150px"><img src="/a.png"><figcaption>A <b>cat</b></figcaption></figure>',
  ],
  [
    '[embed]https://example.org/?a=1&amp;b=2[/embed]',
    '<p><a href="https://example.org/?a=1&amp;b=2">https://example.org/?a=1&amp;b=2</a></p>',
  ],
  ['[embed]javascript:alert(1)[/embed]', '<p>javascript:alert(1)</p>'],
  ['<pre>\nhttps://youtu.be/abcdefghijk\n</pre>', '<pre>https://youtu.be/abcdefghijk</pre>'],
])('%j renders as %s', async (content, html) => {
  expect(await (await siteThatRenders()).render(content)).toBe(html);
});

test.each([
  [
    'a\n\nhttps://www.youtube.com/watch?v=abcdefghijk\n\nb',
    '<iframe src="https://www.youtube-nocookie.com/embed/abcdefghijk"',
  ],
  [
    '<!-- wp:embed {"url":"https://vimeo.com/123"} --><figure>x</figure><!-- /wp:embed -->',
    'src="https://player.vimeo.com/video/123',
  ],
  [
    '[audio https://old.example/a.mp3]',
    /<audio [^>]*controls[^>]*><source src="https:\/\/old.example\/a.mp3"/,
  ],
  [
    '[video width=640 mp4="/a.mp4" webm="/a.webm" loop=on][/video]',
    /<video [^>]*loop[^>]*width="640"><source src="\/a.mp4"\/><source src="\/a.webm"/,
  ],
])('%j gives a player', async (content, expected) => {
  expect(await (await siteThatRenders()).render(content)).toMatch(expected);
});

test('a gallery shows the images that it names, or else those of its post, in order', async () => {
  const site = await siteThatRenders();
  const { id } = await site.publish(post);
  const add = (name, order) =>
    site.publish(attachment, {
      parent: id,
      order,
      fields: { url: `/${name}`, mimeType: name === 'doc' ? 'text/plain' : 'image/png' },
    });
  const [a, b] = [await add('a', 2), await add('b', 1), await add('doc', 0)];
  const sources = async (content) => (await site.render(content, { id })).match(/(?<=src="\/)\w+/g);
  expect([
    await sources('[gallery]'),
    await sources(`[gallery ids="${a.id},999,${b.id}"]`),
    await sources(`[gallery exclude=${b.id}]`),
  ]).toEqual([['b', 'a'], ['a', 'b'], ['a']]);
});

test('a shortcode that fails, or includes its own post, spoils only its spot', async () => {
  const site = await siteThatRenders();
  expect(await site.render('a [broken] b')).toBe('<p>a  b</p>');
  expect(await site.render('[self][self][self]')).toBe('');
  expect(site.logged[0]).toBe('The shortcode [broken] failed: Out of order');
  expect(site.logged.at(-1)).toContain('nested more than 20 deep');
});

test('a reused block is rendered where it is used', async () => {
  const site = await siteThatRenders({ types: [defineType({ name: 'wp_block', public: false })] });
  const { id } = await site.publish('wp_block', {
    content: '<!-- wp:paragraph --><p>Shared</p><!-- /wp:paragraph -->',
  });
  await site.publish(page, { title: 'About' });
  expect(await site.render(`<!-- wp:block {"ref":${id}} /--><!-- wp:page-list /-->`)).toBe(
    '<p>Shared</p><ul class="wp-block-page-list"><li><a href="/about/">About</a></li></ul>',
  );
});

test('an excerpt is the one that was written, the text before the more tag, or the first words', async () => {
  const site = await siteThatRenders();
  const excerpt = async (input, words) => site.excerpt(await site.publish(post, input), words);
  expect(await excerpt({ excerpt: '<b>Short</b> &amp; sweet', content: 'Long' })).toBe('Short & sweet');
  expect(await excerpt({ content: '<h2>Head</h2>[box]Before[/box] [gallery]<!--more-->After' })).toBe(
    'Before',
  );
  expect(await excerpt({ content: 'one two, three four' }, 2)).toBe('one two…');
  expect(await excerpt({ content: 'あ'.repeat(500) }, 2)).toBe('ああああああ…');
  expect(await excerpt({ content: 'Hush', password: 'x' })).toBe('');
});
