import type { Backend, Connection } from './backend.js';
import { sql } from './sql.js';

/** No page reads these, and they change often. */
const UNWATCHED = new Set(
  'autosaves bulk_rows bulk_runs import_chunks imports jobs migrations schedules sequences sessions tries'.split(
    ' ',
  ),
);

/**
 * Knows which tables have changed, in this process or another. Each transaction raises the version of the tables that
 * it wrote, so a process that has missed a notice, or has lost its connection, still learns all from one look.
 */
export class Changes {
  /** Goes up whenever a change is learned of. */
  epoch = 0;
  readonly #backend: Backend;
  readonly #changedAt = new Map<string, number>();
  readonly #versions = new Map<string, number>();
  #isBehind = true;
  #looking: Promise<void> | undefined;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** The tables that have changed after an epoch. */
  since(epoch: number): string[] {
    return [...this.#changedAt].flatMap(([table, at]) => (at > epoch ? table : []));
  }

  /** Whether nothing is to be learned by `catchUp`. It is cheap enough for every request. */
  get isCurrent(): boolean {
    this.#isBehind ||= this.#backend.mayHaveChanged();
    return !this.#isBehind && !this.#looking;
  }

  /** Looks at the versions, in a look that starts after this call. */
  async catchUp(): Promise<void> {
    if (this.#isBehind) await this.#looking?.catch(() => undefined);
    this.#looking ??= this.#look().finally(() => {
      this.#looking = undefined;
    });
    await this.#looking;
  }

  /** The last step of a transaction. It returns what to call once that is committed. */
  async announce(connection: Connection, written: ReadonlySet<string>): Promise<() => void> {
    const tables = [...written].filter((table) => !UNWATCHED.has(table)).sort();
    if (tables.length === 0) return () => undefined;
    const { syntax } = this.#backend;
    const { text, parameters } = sql`
      insert into table_versions (name, version) values ${sql.join(tables.map((table) => sql`(${table}, 1)`))}
      on conflict (name) do update set version = table_versions.version + 1
      returning name, version`.compile(syntax.placeholder);
    const { rows } = await connection.query(text, parameters);
    if (syntax.notify) await connection.query(syntax.notify, []);
    return () => this.#learn(rows);
  }

  async #look(): Promise<void> {
    this.#isBehind = false;
    try {
      this.#learn((await this.#backend.query('select name, version from table_versions', [])).rows);
    } catch (error) {
      this.#isBehind = true;
      throw error;
    }
  }

  #learn(rows: readonly unknown[]): void {
    for (const { name, version } of rows as { name: string; version: number }[]) {
      if (this.#versions.get(name) === version) continue;
      this.#versions.set(name, version);
      this.#changedAt.set(name, ++this.epoch);
    }
  }
}
