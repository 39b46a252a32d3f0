import { field } from 'quoin';

const [JSON_TYPE, FORM] = ['application/json', 'application/x-www-form-urlencoded'];

/** A body that never ends, and does not say how long it is. */
function endless(start = '') {
  const chunk = Buffer.alloc(256 * 1024, 'a');
  return new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from(start)),
    pull: (controller) => controller.enqueue(chunk),
  });
}

export async function requestCases(site) {
  const [input, needs] = [{ text: field.longText() }, 'nobody'];
  const readAll = async ({ request }) => (await request.text()).length;
  site.route('/typed', {
    method: 'POST',
    needs,
    input: { ...input, sizes: field.integer({ many: true }) },
    handle: () => 'taken',
  });
  site.route('/raw', { method: 'POST', needs, handle: readAll });
  site.route('/small', { method: 'POST', needs, maxBytes: 2048, handle: readAll });
  site.restRoute('own/v1', '/raw', { method: 'POST', needs, handle: readAll });
  const endpoint = site.endpoint('note', { needs, input, run: () => 'taken' });
  const form = site.form('enquiry', { needs, fields: { ...input, photo: field.image() }, submit() {} });
  site.shortcode('enquiry', {}, () => form.render());
  const { link } = await site.publish('post', { title: 'Write', content: '[enquiry]' });
  const [visitor, editor] = [site.visitor(), await site.signIn('editor')];
  const [, action, id] = /action="([^"]*_form=[^"#]*)[^"]*".*?name="([\w-]+)\.text"/s.exec(
    (await visitor.get(link)).html,
  );

  const told = ({ status, html }) =>
    `${status} ${html.replace(/^.*<main|<[^<>]*>/gs, ' ').replace(/\s+/g, ' ')}`;
  const get = (path) => () => visitor.get(path).then(told);
  const post = (who, path, type, body) => () =>
    who
      .request(path, { method: 'POST', headers: { 'content-type': type }, body: body(), duplex: 'half' })
      .then(told);
  const upload = (name, bytes) => async () => {
    const body = new FormData();
    body.set(name, new File([Buffer.alloc(bytes)], 'a.jpg'));
    return told(await visitor.request(action, { method: 'POST', body }));
  };
  const posts = '/wp-json/wp/v2/posts';
  const deepNames = () => Array.from({ length: 100_000 }, (_, n) => `a${n}${'.a'.repeat(39)}=`).join('&');

  return [
    ['a comment', /^413 .*256 KB/, post(visitor, link, FORM, endless)],
    ['a public form', /^413 .*256 KB/, post(visitor, action, FORM, endless)],
    ['a file in a public form', /too large.*10 MB/, upload(`${id}.photo`, 11 * 1024 ** 2)],
    ['a form to an endpoint', /^413 .*1 MB/, post(visitor, endpoint.link, FORM, endless)],
    ['JSON to a route', /^413 .*1 MB/, post(visitor, '/typed', JSON_TYPE, endless)],
    ['a body that a route reads', /^413 .*32 MB/, post(visitor, '/raw', 'text/plain', endless)],
    ['a route’s own limit', /^413 .*2 KB/, post(visitor, '/small', 'text/plain', () => 'a'.repeat(2049))],
    ['a body just within that', /^200 2048$/, post(visitor, '/small', 'text/plain', () => 'a'.repeat(2048))],
    [
      'a body that a REST route reads',
      /^413 .*32 MB/,
      post(visitor, '/wp-json/own/v1/raw', 'text/plain', endless),
    ],
    ['a visitor’s JSON to the API', /^413 .*1 MB/, post(visitor, posts, JSON_TYPE, endless)],
    ['a user’s JSON to the API', /^413 .*32 MB/, post(editor, posts, JSON_TYPE, endless)],
    ['a visitor’s admin form', /^413 .*256 KB/, post(visitor, '/admin/login', FORM, endless)],
    ['a user’s admin form', /^413 .*32 MB/, post(editor, '/admin/content/post/new', FORM, endless)],
    ['many fields', /^413 .*too many fields/, post(editor, posts, FORM, () => 'a=&'.repeat(200_001))],
    ['fields with deep names', /^413 .*too many fields/, post(editor, '/admin/media', FORM, deepNames)],
    [
      'deep JSON to a route',
      /^400 .*32 levels/,
      post(visitor, '/typed', JSON_TYPE, () => `{"text":${'['.repeat(1e5)}${']'.repeat(1e5)}}`),
    ],
    ['deep JSON to the API', /^400 .*32 levels/, post(editor, posts, JSON_TYPE, () => '['.repeat(1e6))],
    [
      'JSON of many small values',
      /^400 .*500000 values/,
      post(editor, posts, JSON_TYPE, () => `{"tags":[${'{},'.repeat(1e7)}{}]}`),
    ],
    [
      'a long list',
      /^400 .*at most 1000 items/,
      post(visitor, `${posts}?_method=GET`, FORM, () => `include=${'1,'.repeat(500_000)}`),
    ],
    [
      'many wrong values',
      /^422 .*not a whole number/,
      post(visitor, '/typed', JSON_TYPE, () => `{"sizes":[${'[],'.repeat(20_000)}1]}`),
    ],
    ['a deep parameter', /^400 .*nested too deeply/, get(`${posts}?a${'[]'.repeat(33)}=1`)],
    ['a large page', /^400 .*per_page.*100/, get(`${posts}?per_page=101`)],
    ['a far page', /^404 /, get('/page/999999999/')],
    ['a long search', /^400 .*32 words and 500 characters/, get(`/?s=${'a+'.repeat(33)}`)],
    ['a path of many segments', /^404 /, get('/a'.repeat(999))],
  ];
}
