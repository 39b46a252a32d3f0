import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ORIGIN } from '#test/site';

export const recording = (name) => fileURLToPath(new URL(name, import.meta.url));

export const readCases = (name) =>
  readFileSync(recording(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The recorded site's users are named after their roles. An export holds no roles, and no user who wrote nothing. */
export async function giveRoles(site) {
  const passwords = {};
  for (const role of ['administrator', 'editor', 'author', 'contributor', 'subscriber']) {
    const found = await site.users.get(role);
    const { id } = found
      ? await site.users.update(found.id, { role })
      : await site.users.add({ login: role, email: `${role}@dealer.example`, role });
    passwords[role] = await site.users.addAppPassword(id, 'Replay');
  }
  return passwords;
}

/** Sends a recorded REST request, and reduces the answer as WordPress's was before it was recorded. */
export async function observe(site, { as, method = 'GET', path, body }, passwords) {
  const { status, headers, html } = await site.visit(path, {
    method,
    body: body && JSON.stringify(body),
    headers: {
      ...(as && { authorization: `Basic ${btoa(`${as}:${passwords[as]}`)}` }),
      ...(body && { 'content-type': 'application/json' }),
    },
  });
  const json = JSON.parse(html, (key, value) => {
    if (typeof value !== 'string') return value;
    return key === 'rendered' ? wordsOf(value) : value.replaceAll(ORIGIN, '');
  });
  if (status >= 400) return { status, code: json.code };
  return { status, total: headers.get('x-wp-total'), pages: headers.get('x-wp-totalpages'), body: json };
}

// The mark that ends a generated excerpt is the theme's own.
const wordsOf = (html) =>
  html
    .replace('[&hellip;]', '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
