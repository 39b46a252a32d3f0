import pg from 'pg';
import { messageOf } from '../kernel/errors.js';
import { StorageError } from '../kernel/outage.js';
import type { Connection, Row } from './backend.js';
import { quoteName, sql } from './sql.js';
import type { Upkeep } from './upkeep.js';

const ROWS_AT_ONCE = 100;

function explain(error: unknown): StorageError | undefined {
  const { code = '' } = error as { code?: string };
  const cause = messageOf(error) || code;
  if (code === '53100')
    return new StorageError('full', `PostgreSQL's disk is full (${cause}). Make room, and try again.`);
  if (/^XX00[12]$/.test(code)) return new StorageError('damaged', `PostgreSQL's data is damaged: ${cause}.`);
  const isLost =
    error instanceof pg.DatabaseError
      ? /^(08(?!P01)|57P0|3D000|53300)/.test(code)
      : /^E[A-Z_]+$/.test(code.replace(/^ERR_.*/, '')) ||
        /connection (terminated|error)|timeout/i.test(cause);
  return isLost ? new StorageError('lost', `PostgreSQL cannot be reached: ${cause}.`) : undefined;
}

export function postgresUpkeep(pool: pg.Pool, connectionOf: (client: pg.PoolClient) => Connection): Upkeep {
  return {
    explain,
    tables: sql`select tablename as name from pg_tables where schemaname = current_schema()`,
    columnsOf: (table) => sql`
      select attname as name, format_type(atttypid, null) as type, attnotnull::integer as required,
        pg_get_expr(adbin, adrelid) as usual
      from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
      where attrelid = to_regclass(${quoteName(table)}) and attnum > 0 and not attisdropped
      order by attnum`,
    indexColumnsOf: (table) => sql`
      select relname as name, indisunique::integer as is_unique, attname as key
      from pg_index join pg_class on pg_class.oid = indexrelid
      cross join unnest(indkey::smallint[]) with ordinality as part (number, place)
      join pg_attribute on attrelid = indrelid and attnum = part.number
      where indrelid = to_regclass(${quoteName(table)})
      order by relname, place`,
    damage: async () => [],
    async risks(select) {
      const rows = await select(sql<{ name: string }>`
        select name from pg_settings where name in ('fsync', 'synchronous_commit') and setting = 'off'`);
      return rows.map(
        ({ name }) => `PostgreSQL runs with ${name} off, so a power cut can lose what was saved.`,
      );
    },
    searchComparer: async (select) => async (rows) => {
      const wrong = await select(sql<{ id: number }>`
        select post_id as id
        from json_populate_recordset(null::search, ${JSON.stringify(rows)}) wanted
        where not exists (select 1 from search where search.post_id = wanted.post_id and search = wanted)`);
      return wrong.map(({ id }) => id);
    },
    async snapshot(work) {
      const client = await pool.connect();
      async function* scan(table: string): AsyncGenerator<Row> {
        await client.query(`declare scan no scroll cursor for select * from ${quoteName(table)}`);
        for (let count = ROWS_AT_ONCE; count === ROWS_AT_ONCE; ) {
          const { rows } = await client.query<Row>(`fetch ${ROWS_AT_ONCE} from scan`);
          count = rows.length;
          yield* rows;
        }
        await client.query('close scan');
      }
      try {
        await client.query('begin isolation level repeatable read read only');
        return await work(connectionOf(client), scan);
      } finally {
        const isBroken = await client.query('rollback').then(
          () => false,
          () => true,
        );
        client.release(isBroken);
      }
    },
  };
}
