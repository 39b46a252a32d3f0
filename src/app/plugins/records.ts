import type { Database } from '../../db/database.js';
import { lastId } from '../../db/sequences.js';
import type { PluginRow } from '../../db/tables.js';
import { own } from '../../kernel/check.js';

/** The names of all that a plugin has ever kept something under. */
export type Belongings = Readonly<Record<'tables' | 'settings' | 'jobs' | 'types', readonly string[]>>;

/** What a site remembers of a plugin. */
export interface PluginRecord extends Omit<PluginRow, 'owns' | 'pages'> {
  readonly owns: Belongings;
  readonly pages: Readonly<Record<string, number>>;
}

export const blankRecord = (name: string): PluginRecord => ({
  name,
  state: 'off',
  turn: 0,
  migration: null,
  installed: '',
  owns: { tables: [], settings: [], jobs: [], types: [] },
  pages: {},
  error: '',
});

/** In the order in which they were switched. */
export async function readRecords(db: Database): Promise<Map<string, PluginRecord>> {
  const rows = await db.kysely.selectFrom('plugins').selectAll().orderBy('turn').orderBy('name').execute();
  return new Map(
    rows.map((row) => [row.name, { ...row, owns: JSON.parse(row.owns), pages: JSON.parse(row.pages) }]),
  );
}

export async function recordOf(db: Database, name: string): Promise<PluginRecord> {
  return (await readRecords(db)).get(name) ?? blankRecord(name);
}

export async function amendRecord(db: Database, name: string, change: Partial<PluginRecord>): Promise<void> {
  await db.transaction(async () => {
    // The site's revision never repeats, even after a plugin's record was deleted.
    const turn = change.state ? { turn: await lastId(db, 'configuration') } : {};
    const { owns, pages, ...record } = { ...(await recordOf(db, name)), ...change, ...turn };
    await db.kysely.deleteFrom('plugins').where('name', '=', name).execute();
    await db.insert('plugins', [{ ...record, owns: JSON.stringify(owns), pages: JSON.stringify(pages) }]);
  });
}

export async function pageIdOf(db: Database, plugin: string, key: string): Promise<number | undefined> {
  return own((await recordOf(db, plugin)).pages, key);
}
