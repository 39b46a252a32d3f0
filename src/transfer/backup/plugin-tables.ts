import type { Scalar } from '../../db/backend.js';
import type { Database } from '../../db/database.js';
import { quoteName, sql } from '../../db/sql.js';
import { groupBy } from '../../kernel/collections.js';
import type { StoredTable } from './format.js';

const typeOf = (spelled: string): 'integer' | 'real' | 'text' =>
  /int/.test(spelled) ? 'integer' : /real|double/.test(spelled) ? 'real' : 'text';

/** Asks the database and not the plugin, which may be switched off or gone. */
export async function describeTable(db: Database, table: string): Promise<StoredTable> {
  const columns: StoredTable['columns'] = [];
  for (const { name, type, required, usual } of await db.all(db.upkeep.columnsOf(table))) {
    const [found] =
      usual === null ? [] : await db.all(sql<{ value: Scalar }>`select ${sql.raw(usual)} as value`);
    columns.push({ name, type: typeOf(type), required: required === 1, default: found?.value ?? undefined });
  }
  const declared = (await db.all(db.upkeep.indexColumnsOf(table))).filter(({ name }) =>
    name.startsWith(`${table}:`),
  );
  const indexes = [...groupBy(declared, ({ name }) => name)].map(([name, parts]) => ({
    name,
    unique: parts[0]?.is_unique === 1,
    columns: parts.map(({ key }) => key),
  }));
  return { name: table, columns, indexes };
}

export async function createTable(
  db: Database,
  { name, columns = [], indexes = [] }: StoredTable,
): Promise<void> {
  const definitions = columns.map((column) =>
    sql.join(
      [
        sql.id(column.name),
        sql.raw(db.syntax.types[column.type]),
        ...(column.name === 'id' ? [sql`primary key`] : column.required ? [sql`not null`] : []),
        ...(column.default === undefined ? [] : [sql`default ${sql.lit(column.default)}`]),
      ],
      sql` `,
    ),
  );
  await db.run(sql`create table ${sql.id(name)} (${sql.join(definitions)})`);
  for (const index of indexes) {
    const kind = index.unique ? 'unique index' : 'index';
    await db.run(
      `create ${kind} ${quoteName(index.name)} on ${quoteName(name)} (${index.columns.map(quoteName)})`,
    );
  }
}
