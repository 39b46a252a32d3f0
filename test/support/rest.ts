const ROLES = ['administrator', 'editor', 'author', 'contributor', 'subscriber'];

export const basic = (login, password) => `Basic ${btoa(`${login}:${password}`)}`;

/** Calls a site's REST API. A path without a first slash is below `wp/v2`, and a plain `body` goes as JSON. */
export function restClient(site, usual = {}, ip = '192.0.2.1') {
  async function send(method, path, body, more = {}) {
    const isJson = body?.constructor === Object;
    const address = site.url(site.link('/wp-json')) + (path.startsWith('/') ? path : `/wp/v2/${path}`);
    const headers = { ...(isJson && { 'content-type': 'application/json' }), ...usual, ...more };
    const response = await site.fetch(
      new Request(address, { method, headers, body: isJson ? JSON.stringify(body) : body }),
      { ip },
    );
    const text = await response.text();
    const json =
      text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
    return {
      status: response.status,
      headers: response.headers,
      text,
      json,
      code: json?.code,
      total: Number(response.headers.get('x-wp-total')),
      ids: Array.isArray(json) ? json.map(({ id }) => id) : undefined,
    };
  }
  return {
    send,
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
    delete: (path) => send('DELETE', path),
  };
}

/** A client for a visitor, and one with an application password for a new user of each role. */
export async function restClients(site) {
  const clients = { visitor: restClient(site) };
  for (const role of ROLES) {
    const login = `login-of-${role}`;
    const user = await site.users.add({ login, role, name: role, slug: role, email: `${role}@mail.test` });
    const password = await site.users.addAppPassword(user.id, 'Test');
    clients[role] = { ...restClient(site, { authorization: basic(login, password) }), user, login, password };
  }
  return clients;
}
