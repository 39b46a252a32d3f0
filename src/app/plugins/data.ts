import { CachedValues } from '../../content/cached-values.js';
import { deletePost } from '../../content/delete-post.js';
import { savePost } from '../../content/save-post.js';
import { dropTable, migrateTables, shapeOf } from '../../db/own-tables/migrate.js';
import { sql } from '../../db/sql.js';
import { distinct } from '../../kernel/collections.js';
import { t } from '../../kernel/translate.js';
import { postRows } from '../../query/load.js';
import { dropLookup } from '../../schema/lookup-table.js';
import type { Owner } from '../owner.js';
import type { Site } from '../site.js';
import type { SiteState } from '../state.js';
import type { Plugin } from './define.js';
import { amendRecord, blankRecord, type PluginRecord, recordOf } from './records.js';

/** A plugin that has been set up. */
export interface Running {
  readonly plugin: Plugin;
  readonly owner: Owner;
  readonly site: Site;
}

export const ownerName = (plugin: string): string => `the plugin "${plugin}"`;

/** Changes whenever a plugin's stored data has something to catch up with. */
export function installationOf({ plugin, owner }: Running): string {
  const { version, tables = [], migrations = [], pages = {} } = plugin;
  return JSON.stringify([
    version,
    shapeOf(tables),
    migrations.length,
    Object.keys(pages),
    [...owner.keeps.settings],
    [...owner.keeps.jobs],
  ]);
}

/** Brings a plugin's tables up to its code, inside a transaction. */
export async function migrate(state: SiteState, running: Running): Promise<void> {
  const { name, tables = [], migrations = [] } = running.plugin;
  const record = await recordOf(state.db, name);
  if (record.installed === installationOf(running)) return;
  if ((record.migration ?? Infinity) < migrations.length)
    await state.db.keepCopy(`before-${name}-${migrations.length}`);
  await migrateTables(state.db, tables, migrations, record.migration ?? undefined);
  await amendRecord(state.db, name, { migration: migrations.length });
  await noteBelongings(state, running);
}

/** Records the names that uninstalling has to find, among them those that were registered after `setup`. */
export async function noteBelongings({ db }: SiteState, { plugin, owner }: Running): Promise<void> {
  const { owns } = await recordOf(db, plugin.name);
  await amendRecord(db, plugin.name, {
    owns: {
      tables: distinct([...owns.tables, ...(plugin.tables ?? []).map(({ name }) => name)]),
      settings: distinct([...owns.settings, ...owner.keeps.settings]),
      jobs: distinct([...owns.jobs, ...owner.keeps.jobs]),
      types: distinct([...owns.types, ...owner.keeps.types]),
    },
  });
}

/** Makes the pages that a plugin has not had yet, inside a transaction, which completes its installation. */
export async function makePages(state: SiteState, running: Running): Promise<void> {
  const { name, pages: wanted = {} } = running.plugin;
  const pages = { ...(await recordOf(state.db, name)).pages };
  for (const [key, page] of Object.entries(wanted))
    if (!Object.hasOwn(pages, key)) {
      const title = state.languages.speak(undefined, () => t.label(page.title));
      pages[key] = (await savePost(state, 'page', { ...page, title, status: 'publish' })).id;
    }
  await amendRecord(state.db, name, { installed: installationOf(running), pages });
}

/** Deletes what a plugin has stored, inside a transaction. It needs none of the plugin's code. */
export async function erase(
  state: SiteState,
  { name, owns, pages }: PluginRecord,
  others: readonly PluginRecord[],
): Promise<void> {
  const { db } = state;
  // A plugin, theme or config that has taken this one's place under the same names keeps the data.
  const inUse = {
    tables: (one: string) => state.tables.get(one),
    settings: (one: string) => state.pages.get(`${one}-settings`),
    jobs: (one: string) => state.jobs.handlers.get(one),
    types: (one: string) => state.types.get(one),
  };
  const only = (kind: keyof typeof owns): string[] =>
    owns[kind].filter((one) => !inUse[kind](one) && !others.some((other) => other.owns[kind].includes(one)));
  for (const table of only('tables')) await dropTable(db, table);
  for (const type of only('types')) await dropLookup(db, type);
  for (const [table, names] of [
    ['settings_groups', only('settings')],
    ['jobs', only('jobs')],
    ['schedules', only('jobs')],
  ] as const)
    if (names.length > 0) await db.run(sql`delete from ${sql.id(table)} where ${db.isIn('name', names)}`);
  await new CachedValues(state, ownerName(name)).forget();

  // A page that someone has edited is theirs. It is remembered, so that installing again makes no second one.
  const rows = await postRows(db, Object.values(pages));
  for (const { id, version } of rows) if (version === 1) await deletePost(state, 'page', id);
  const kept = Object.entries(pages).filter(([, id]) => rows.some((row) => row.id === id && row.version > 1));
  if (kept.length > 0) await amendRecord(db, name, { ...blankRecord(name), pages: Object.fromEntries(kept) });
  else await db.kysely.deleteFrom('plugins').where('name', '=', name).execute();
}
