// The page that the editor's tests open: a form under the admin's content security policy.
import { createServer } from 'node:http';
import { build } from 'esbuild';

const POLICY = "script-src 'self'; style-src 'self' 'unsafe-inline'; img-src * data: blob:";
const PICTURE = `<svg xmlns="http://www.w3.org/2000/svg" width="160" height="90">
  <rect width="160" height="90" fill="#7a9e9f"/></svg>`;
const PAGE = `<!doctype html><html lang="en"><title>Editor</title>
  <meta name="viewport" content="width=device-width"><link rel="stylesheet" href="/page.css">
  <main><h1>Edit</h1><form></form></main><script type="module" src="/page.js"></script>`;
const STYLE = `@import "../styles/tokens.css"; @import "./editor.css";
  body { max-width: 760px; margin: auto; padding: 12px; background: var(--canvas); color: var(--ink); }`;
const SCRIPT = `import { mountEditor } from './editor.browser.ts';
  const form = document.forms[0];
  Object.assign(window, { events: [], picked: [], editors: [] });
  for (const type of ['input', 'change', 'submit']) {
    form.addEventListener(type, (event) => events.push(type + ' ' + event.target.name));
  }
  form.addEventListener('submit', (event) => event.preventDefault());
  form.append(Object.assign(document.createElement('button'), { textContent: 'Save' }));
  window.mount = (value, label) => {
    const row = document.createElement('div');
    row.append(Object.assign(document.createElement('textarea'), { name: label, value }));
    form.lastChild.before(row);
    editors.push(mountEditor(row.firstChild, { label, pickImages: async () => picked }));
  };`;

async function bundle(contents, loader) {
  const stdin = { contents, loader, resolveDir: import.meta.dirname };
  return (await build({ stdin, bundle: true, format: 'esm', write: false })).outputFiles[0].text;
}

export async function serveTestPage() {
  const files = {
    '/': ['text/html; charset=utf-8', PAGE],
    '/page.js': ['text/javascript', await bundle(SCRIPT, 'js')],
    '/page.css': ['text/css', await bundle(STYLE, 'css')],
    '/pond.svg': ['image/svg+xml', PICTURE],
  };
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const [type, body] = files[url] ?? ['text/plain'];
    response
      .writeHead(body ? 200 : 404, { 'content-type': type, 'content-security-policy': POLICY })
      .end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, close: () => server.close() };
}

export async function mountOn(page, content, label = 'Content') {
  if (page.url() === 'about:blank') await page.goto('/');
  await page.evaluate(([value, name]) => window.mount(value, name), [content, label]);
  const text = page.getByRole('textbox', { name: label, exact: true });
  const textarea = page.locator(`textarea[name="${label}"]`);

  /** Selects some words, or with `collapse` puts the cursor after them. */
  async function select(words, collapse = false) {
    await text.focus();
    await text.evaluate(
      (root, [wanted, toEnd]) => {
        const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
        while (walker.nextNode() && !walker.currentNode.data.includes(wanted));
        const node = walker.currentNode;
        const end = node.data.indexOf(wanted) + wanted.length;
        getSelection().setBaseAndExtent(node, toEnd ? end : end - wanted.length, node, end);
        document.dispatchEvent(new Event('selectionchange'));
      },
      [words, collapse],
    );
  }
  return {
    page,
    text,
    textarea,
    select,
    after: (words) => select(words, true),
    value: () => textarea.inputValue(),
    type: (keys) => page.keyboard.type(keys),
    press: (key) => page.keyboard.press(key),
    click: (name) => page.getByRole('button', { name, exact: true }).click(),
  };
}
