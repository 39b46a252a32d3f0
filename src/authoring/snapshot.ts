import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { DATABASE_FILE } from '../app/open.js';
import type { SiteState } from '../app/state.js';
import { sql } from '../db/sql.js';
import { filesAt } from './folder.js';

/** All that a site holds, each thing under the words that name it. */
export type Snapshot = ReadonlyMap<string, string>;

/** Quoin's own counters and indexes, which move with any use of a site. */
const BOOKKEEPING = /^(sequences|tries|post_counts|table_versions|search(_\w+)?)$/;

async function tablesOf({ db }: SiteState): Promise<[string, string][]> {
  const tables: [string, string][] = [];
  for (const { name } of await db.kysely.introspection.getTables()) {
    if (BOOKKEEPING.test(name)) continue;
    const rows = await db.all(sql<Record<string, unknown>>`select * from ${sql.id(name)}`);
    // A site remembers the addresses that its types have had, for the sake of old links.
    const kept = rows.filter((row) => !(name === 'settings' && row.name === 'former'));
    tables.push([
      `the table "${name}"`,
      kept
        .map((row) => JSON.stringify(row))
        .sort()
        .join('\n'),
    ]);
  }
  return tables;
}

function filesOf(folder: string, where: string): [string, string][] {
  return filesAt(folder).flatMap((file): [string, string][] => {
    const path = relative(folder, file).replaceAll(sep, '/');
    if (path.startsWith(DATABASE_FILE) || path.startsWith('outbox/')) return [];
    return [[`the file ${path} in ${where}`, createHash('sha256').update(readFileSync(file)).digest('hex')]];
  });
}

export async function snapshotOf(state: SiteState, pluginFolder: string | undefined): Promise<Snapshot> {
  return new Map([
    ...(await tablesOf(state)),
    ...filesOf(state.folder, 'the site’s folder'),
    ...(pluginFolder ? filesOf(pluginFolder, 'its own folder') : []),
    // Assets are added as pages first need them.
    ...state
      .registrations()
      .flatMap((line): [string, string][] => (line.startsWith('asset ') ? [] : [[`the ${line}`, '']])),
  ]);
}

/** A phrase for each thing that is no longer as it was. */
export function differences(before: Snapshot, after: Snapshot): string[] {
  // A lookup table only repeats what "posts" has.
  const changed = [...before].filter(([what, was]) => after.get(what) !== was && !what.includes('"lookup_'));
  return [
    ...[...after.keys()].filter((what) => !before.has(what)).map((what) => `${what} is still there`),
    ...changed.map(([what]) => `${what} ${after.has(what) ? 'is not as it was' : 'is gone'}`),
  ];
}
