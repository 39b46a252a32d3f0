import type { Database } from '../../db/database.js';
import { inventoryOf, layoutOf } from '../../db/inventory.js';
import { MIGRATIONS } from '../../db/migrations.js';
import { about, type Finding } from './check.js';

/** The database's own files and settings, and that it has the tables and indexes of its version. */
export async function checkDatabase(db: Database): Promise<Finding[]> {
  const select = db.all.bind(db);
  const damage = await db.upkeep.damage(select);
  if (damage.length > 0) return about(damage, 'The database is damaged. Restore a backup.');

  const { own, foreign } = await inventoryOf(db, MIGRATIONS);
  const layout = layoutOf(db.syntax, MIGRATIONS);
  async function missingIndexes(): Promise<Map<string, string>> {
    const missing = new Map<string, string>();
    for (const table of own) {
      const present = (await db.all(db.syntax.indexesOf(table))).map(({ name }) => name);
      for (const [name, statement] of layout.get(table) ?? [])
        if (!present.includes(name)) missing.set(name, statement);
    }
    return missing;
  }
  return [
    ...about(
      [...layout.keys()].filter((table) => !own.includes(table)),
      'Tables are missing. Make a backup and restore it, or restore an earlier one if they held content.',
    ),
    ...about([...(await missingIndexes()).keys()], 'Indexes are missing.', {
      async repair() {
        for (const statement of (await missingIndexes()).values()) await db.run(statement);
      },
    }),
    ...about(foreign, 'Tables belong neither to Quoin nor to a plugin, and no backup holds them.', {
      isWarning: true,
    }),
    ...(await db.upkeep.risks(select)).map((message) => ({ message, isWarning: true })),
  ];
}
