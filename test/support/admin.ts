import { browserFor } from 'quoin/testing';

export const PASSWORD = 'a long enough phrase';

/** The browser of `quoin/testing`, but that it stops at redirects and also sends what no form offers. */
export function client(site, { ip } = {}) {
  const browser = browserFor(site, { ip, followsRedirects: false });

  async function request(path, init) {
    const page = await browser.request(path, init);
    const formWith = (name) => page.forms().find(({ entries }) => entries.some(([key]) => key === name));
    return {
      ...page,
      value: (name) => formWith(name).value(name),
      follow: () => request(page.location),
      /** Sends the first form that is made of fields, with these inputs changed. `to` is added to its address. */
      submit(changes = {}, to = '') {
        const form = formWith('shown') ?? formWith('comment') ?? page.forms().at(-1);
        const kept = form.entries.filter(([name]) => !(name in changes));
        const changed = Object.entries(changes).flatMap(([name, values]) =>
          [values].flat().map((value) => [name, value]),
        );
        return post(form.action + to, [...kept, ...changed], form.isMultipart);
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
  return { get: request, post, signIn, cookies: browser.cookies };
}

/** Adds a user who is named after their role, and gives their signed-in browser. */
export async function signedIn(site, role = 'administrator', login = role) {
  const user = await site.users.add({ login, role, email: `${login}@site.test`, password: PASSWORD });
  const browser = client(site);
  await browser.signIn(login);
  return Object.assign(browser, { user });
}
