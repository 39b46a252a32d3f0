import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testSite as throwawaySite } from 'quoin/testing';
import { describe, inject, onTestFinished } from 'vitest';
import { migratedPostgresDatabase } from './databases.js';
import { afterFile } from './leftovers.js';

export { newPostgresDatabase } from './databases.js';

export const ORIGIN = 'http://site.test';

export function scratchFolder() {
  const folder = mkdtempSync(join(inject('scratch'), 'site-'));
  afterFile(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(content, name = 'export.xml') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/**
 * The site of `quoin/testing`, with a record of its SQL.
 * It closes with the test; with `shared`, the caller closes it.
 */
export async function testSite(config = {}, { shared, ...options } = {}) {
  const statements = [];
  const all = {
    folder: scratchFolder(),
    url: ORIGIN,
    allowFailures: true,
    ...options,
    onStatement: (text, parameters) => statements.push({ text, parameters }),
  };
  const site = await throwawaySite(config, all);
  if (!shared) onTestFinished(() => site.close());

  async function visit(path, init) {
    const response = await site.fetch(new Request(new URL(all.url).origin + path, init));
    const html = await response.text();
    const ids = [...html.matchAll(/\sid="post-(\d+)"/g)].map((match) => Number(match[1]));
    return {
      status: response.status,
      location: response.headers.get('location'),
      headers: response.headers,
      html,
      ids,
    };
  }
  return Object.assign(site, {
    statements,
    databaseUrl: all.databaseUrl,
    visit,
    titles: async (type, query) => (await site.query(type, query)).posts.map((post) => post.title),
    /** The same data, as another process with this config would open it. */
    reopen: (next = config) =>
      testSite(next, { folder: all.folder, databaseUrl: all.databaseUrl, url: all.url }),
  });
}

/** Declares the suite once for each database. It is given a function like `testSite`. */
export function onBothDatabases(name, suite) {
  describe(`${name} on SQLite`, () => suite(testSite));
  describe.skipIf(!inject('postgres'))(`${name} on PostgreSQL`, () =>
    suite(async (config, options) =>
      testSite(config, { ...options, databaseUrl: await migratedPostgresDatabase() }),
    ),
  );
}
