import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import { LRUCache } from 'lru-cache';
import pg from 'pg';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { Mutex } from '../kernel/mutex.js';
import type { Backend, Connection, Phrase, SearchPart, Syntax } from './backend.js';
import { CHANNEL, Listener } from './listener.js';
import { postgresUpkeep } from './postgres-upkeep.js';
import { quoteName, type Sql, sql } from './sql.js';
import { factsOf } from './statement-text.js';

const MAX_PREPARED = 300;
const WRITE_LOCK = 0x71756f69;
// A tsvector holds a megabyte at most, its own bookkeeping included.
const MAX_VECTOR_BYTES = 400_000;

// The index finds the posts that hold the words. A tsvector forgets positions in long texts,
// so the order of the words and their part are checked against the text itself.
function holds({ words, prefix }: Phrase, part?: SearchPart): Sql {
  const query = `${words.map((word) => `'${word}'`).join(' & ')}${prefix ? ':*' : ''}`;
  const indexed = sql`words @@ ${query}::tsquery`;
  if (!part && words.length === 1) return indexed;
  const text = part ? sql.ref(part) : sql`title || ' | ' || excerpt || ' | ' || body`;
  const phrase = ` ${words.join(' ')}${prefix ? '' : ' '}`;
  return sql`(${indexed} and strpos(' ' || ${text} || ' ', ${phrase}) > 0)`;
}

function vectorOf(text: string): string {
  const vector = [...new Set(text.split(' '))].join(' ');
  if (Buffer.byteLength(vector) <= MAX_VECTOR_BYTES) return vector;
  const start = Buffer.from(vector).subarray(0, MAX_VECTOR_BYTES).toString();
  return start.slice(0, start.lastIndexOf(' '));
}

const syntax: Syntax = {
  types: { integer: 'bigint', real: 'double precision', text: 'text collate "C"' },
  nullsAreHighest: true,
  placeholder: (position) => `$${position}`,
  keyedRows: '',
  isIn: (value, list) => (list.length === 1 ? sql`${value} = ${list[0]}` : sql`${value} = any(${list})`),
  contains: (text, part) => sql`strpos(${text}, ${part}) > 0`,
  toNumber: (text) =>
    sql`case when ${text} is not null then coalesce(
      substring(${text} from '^\\s*[-+]?(?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})')::double precision, 0) end`,
  weekday: (time) => sql`extract(isodow from ${time}::timestamp)::integer`,
  position: (value, list) => sql`array_position(${list}, ${value})`,
  createSearchTable: [
    `create table search (
       post_id bigint primary key,
       title text not null,
       excerpt text not null,
       body text not null,
       kind text not null,
       words tsvector not null
     )`,
    'create index search_words on search using gin (words)',
  ],
  searchId: 'post_id',
  searchRow: ({ id, kind, title, excerpt, body }) => ({
    post_id: id,
    kind,
    title,
    excerpt,
    body,
    words: vectorOf(`${title} ${excerpt} ${body}`),
  }),
  search(phrases, need, within) {
    const tests = phrases.map((phrase) =>
      holds(phrase, within && 'part' in within ? within.part : undefined),
    );
    const ofKind = within && 'kind' in within ? sql`and kind = ${within.kind}` : sql``;
    return sql`select post_id as id from search where (${sql.join(tests, need === 'all' ? sql` and ` : sql` or `)}) ${ofKind}`;
  },
  idsAsJson: (select) => sql`(select coalesce(json_agg(id)::text, '[]') from (${select}) listed)`,
  countTables: (name) => sql`select count(to_regclass(${quoteName(name)})) as count`,
  columnsOf: (table) =>
    sql`select attname as name from pg_attribute where attrelid = to_regclass(${quoteName(table)}) and attnum > 0 and not attisdropped`,
  indexesOf: (table) =>
    sql`select relname as name from pg_index join pg_class on oid = indexrelid where indrelid = to_regclass(${quoteName(table)})`,
  renameIndex: (from, to) => `alter index ${quoteName(from)} rename to ${quoteName(to)}`,
  isDuplicate: (error) => error instanceof pg.DatabaseError && error.code === '23505',
  analyze: 'analyze',
  notify: `notify ${CHANNEL}`,
};

/** Names a statement once it has come often, so that each connection parses it only once. */
function statementNamer(): (text: string) => string | undefined {
  const names = new Map<string, string>();
  const uses = new LRUCache<string, number>({ max: 1000 });
  return (text) => {
    if (names.size < MAX_PREPARED && !names.has(text) && factsOf(text).isSteady) {
      const count = (uses.get(text) ?? 0) + 1;
      uses.set(text, count);
      if (count === 10) names.set(text, `quoin_${names.size}`);
    }
    return names.get(text);
  };
}

function connectionOf(
  client: pg.Pool | pg.PoolClient,
  nameOf?: (text: string) => string | undefined,
): Connection {
  return {
    async query(text, parameters) {
      const { rows, rowCount, command } = await client.query({
        name: nameOf?.(text),
        text,
        values: [...parameters],
      });
      return { rows, changed: command === 'SELECT' ? 0 : (rowCount ?? 0) };
    },
    async insert(table, rows) {
      const name = quoteName(table);
      const columns = Object.keys(rows[0] ?? {}).map(quoteName);
      await client.query(
        `insert into ${name} (${columns}) select ${columns} from json_populate_recordset(null::${name}, $1)`,
        // PostgreSQL refuses JSON that holds half a surrogate pair.
        [
          JSON.stringify(rows).replace(/\\\\|\\ud[89a-f]\w\w/g, (found) =>
            found[1] === 'u' ? '\ufffd' : found,
          ),
        ],
      );
    },
  };
}

export async function openPostgres(url: string): Promise<Backend> {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);
  // Compiling a plan costs more than any of these queries takes.
  const pool = new pg.Pool({ connectionString: url, types, options: '-c jit=off' });
  // A connection that breaks is dropped from the pool, and the query that was using it gets the error.
  pool.on('error', () => undefined);
  pool.on('connect', (client) => client.on('error', () => undefined));
  try {
    await pool.query('select 1');
  } catch (error) {
    await pool.end();
    throw new QuoinError(`PostgreSQL cannot be reached: ${messageOf(error)}. Check DATABASE_URL.`);
  }

  // Writers queue here first, so that they do not fill the pool while they wait for the lock.
  const turn = new Mutex();
  const listener = new Listener(url);
  return {
    query: connectionOf(pool, statementNamer()).query,
    mayHaveChanged: () => listener.mayHaveChanged(),
    syntax,
    upkeep: postgresUpkeep(pool, connectionOf),
    kysely: {
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
    transaction: (work) =>
      turn.run(async () => {
        const client = await pool.connect();
        let broken = false;
        try {
          await client.query(`begin; select pg_advisory_xact_lock(${WRITE_LOCK})`);
          const result = await work(connectionOf(client));
          const { command } = await client.query('commit');
          if (command !== 'COMMIT') throw new QuoinError('A statement failed, so nothing was saved.');
          return result;
        } catch (error) {
          await client.query('rollback').catch(() => {
            broken = true;
          });
          throw error;
        } finally {
          client.release(broken);
        }
      }),
    close: () => turn.run(() => listener.close().then(() => pool.end())),
  };
}
