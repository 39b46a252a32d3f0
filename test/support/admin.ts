import { fromHtml } from 'hast-util-from-html';

export const PASSWORD = 'a long enough phrase';

function* elementsIn(node) {
  for (const child of node.children ?? []) {
    if (child.type === 'element') yield child;
    yield* elementsIn(child);
  }
}
const textIn = (node) => node.value ?? (node.children ?? []).map(textIn).join('');

/** What a browser would send for a form's inputs. */
function entriesOf(form) {
  return [...elementsIn(form)].flatMap((element) => {
    const { name, type, value = '', checked } = element.properties;
    if (!name || element.tagName === 'button' || type === 'file') return [];
    if (element.tagName === 'textarea') return [[name, textIn(element).replaceAll('\n', '\r\n')]];
    if (element.tagName === 'select') {
      const chosen = element.children.find((option) => option.properties.selected) ?? element.children[0];
      return [[name, chosen.properties.value]];
    }
    return ['checkbox', 'radio'].includes(type) && !checked ? [] : [[name, String(value)]];
  });
}

/** A browser without scripts: it keeps cookies, and fills in and sends the forms of the pages that it gets. */
export function client(site, { ip = '192.0.2.1' } = {}) {
  const cookies = new Map();
  const origin = new URL(site.url('/')).origin;

  async function request(path, { headers, ...init } = {}) {
    const cookie = [...cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const response = await site.fetch(
      new Request(new URL(path, origin), { ...init, headers: { cookie, origin, ...headers } }),
      { ip },
    );
    for (const line of response.headers.getSetCookie())
      cookies.set(.../^([^=]+)=([^;]*)/.exec(line).slice(1));
    const html = await response.text();
    const location = response.headers.get('location');
    const forms = () => [...elementsIn(fromHtml(html))].filter(({ tagName }) => tagName === 'form');
    const formWith = (name) => forms().find((form) => entriesOf(form).some(([key]) => key === name));
    return {
      status: response.status,
      headers: response.headers,
      location,
      html,
      text: () => textIn(fromHtml(html)),
      value: (name) =>
        entriesOf(formWith(name))
          .filter(([key]) => key === name)
          .map(([, value]) => value)
          .join(),
      follow: () => request(location),
      /** Sends the first form that is made of fields, with these inputs changed. `to` is added to its address. */
      submit(changes = {}, to = '') {
        const form = formWith('shown') ?? formWith('comment') ?? forms().at(-1);
        const kept = entriesOf(form).filter(([name]) => !(name in changes));
        const changed = Object.entries(changes).flatMap(([name, values]) =>
          [values].flat().map((value) => [name, value]),
        );
        return post((form.properties.action ?? path) + to, [...kept, ...changed], form.properties.encType);
      },
    };
  }

  function post(path, entries = [], type = '', headers = {}) {
    const body = type ? new FormData() : new URLSearchParams();
    for (const [name, value] of Array.isArray(entries) ? entries : Object.entries(entries))
      body.append(name, value);
    return request(path, { method: 'POST', body, headers });
  }

  const signIn = async (username, password = PASSWORD) =>
    (await request('/admin/login')).submit({ username, password });
  return { get: request, post, signIn, cookies };
}

/** Adds a user who is named after their role, and gives their signed-in browser. */
export async function signedIn(site, role = 'administrator', login = role) {
  const user = await site.users.add({ login, role, email: `${login}@site.test`, password: PASSWORD });
  const browser = client(site);
  await browser.signIn(login);
  return Object.assign(browser, { user });
}
