import type { Syntax } from './backend.js';
import type { Database } from './database.js';
import type { Migrations } from './migrations.js';
import { storedName } from './own-tables/define.js';

/** These are made again from the others, or hold for a short while only. Any other table is taken to be content. */
const NOT_CONTENT = new Set([
  ...[
    'migrations',
    'table_versions',
    'lookups',
    'post_values',
    'post_texts',
    'post_counts',
    'search',
    'search_words',
  ],
  ...['sessions', 'one_time_links', 'tries', 'cached_values'],
]);

const TABLE = /^\s*(create|drop)\s+(?:virtual\s+)?table\s+(?:if\s+(?:not\s+)?exists\s+)?"?(\w+)/i;
const RENAMED = /^\s*alter\s+table\s+"?(\w+)"?\s+rename\s+to\s+"?(\w+)/i;
const INDEX =
  /^\s*(?:create\s+(?:unique\s+)?|drop\s+)index\s+(?:if\s+(?:not\s+)?exists\s+)?"?(\w+)"?(?:\s+on\s+"?(\w+))?/i;

/** The tables that these migrations leave, each with the statements of its indexes by name. */
export function layoutOf(syntax: Syntax, migrations: Migrations): Map<string, Map<string, string>> {
  const tables = new Map<string, Map<string, string>>(
    migrations.length > 0 ? [['migrations', new Map()]] : [],
  );
  for (const statement of migrations.flatMap((migration) => migration(syntax))) {
    const [, verb, table = ''] = TABLE.exec(statement) ?? [];
    if (verb?.toLowerCase() === 'create') tables.set(table, new Map());
    else if (verb) tables.delete(table);

    const [, from = '', to] = RENAMED.exec(statement) ?? [];
    if (to) tables.set(to, new Map()).delete(from);

    const [, index, on] = INDEX.exec(statement) ?? [];
    if (index && on) tables.get(on)?.set(index, statement);
    else if (index) for (const indexes of tables.values()) indexes.delete(index);
  }
  return tables;
}

export const isPluginTable = (name: string): boolean => name.startsWith(storedName(''));

/** The tables that a database has. */
export interface Inventory {
  /** All that are Quoin's or a plugin's. */
  readonly own: string[];
  /** Those of them that a backup holds. */
  readonly content: string[];
  /** Another program's, in a database that is shared. */
  readonly foreign: string[];
}

/** `migrations` are those that the database has had. */
export async function inventoryOf(db: Database, migrations: Migrations): Promise<Inventory> {
  const core = layoutOf(db.syntax, migrations);
  const all = (await db.all(db.upkeep.tables)).map(({ name }) => name).sort();
  const isLookup = (name: string): boolean => name.startsWith('lookup_') && !core.has(name);
  const own = all.filter(
    (name) => core.has(name) || (core.size > 0 && (isPluginTable(name) || isLookup(name))),
  );
  return {
    own,
    content: own.filter((name) => !NOT_CONTENT.has(name) && !isLookup(name)),
    foreign: all.filter((name) => !own.includes(name)),
  };
}
