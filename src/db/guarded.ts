import { unlessAborted } from '../kernel/abort.js';
import type { Backend, Connection } from './backend.js';

/**
 * Runs a transaction that cannot go on once the database has failed it, or once the signal is aborted. Code that
 * catches errors row by row would otherwise commit the rest, and blame each row for a full disk.
 */
export async function guardedTransaction<Result>(
  backend: Backend,
  signal: AbortSignal | undefined,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  let fault: { readonly error: unknown } | undefined;
  function note(error: unknown): never {
    const outage = backend.upkeep.explain(error);
    if (outage) fault ??= { error: outage };
    throw outage ?? error;
  }
  const guard = (connection: Connection): Connection => ({
    query: (text, parameters) =>
      fault ? Promise.reject(fault.error) : connection.query(text, parameters).catch(note),
    insert: (table, rows) =>
      fault ? Promise.reject(fault.error) : connection.insert(table, rows).catch(note),
  });
  try {
    return await backend.transaction(async (connection) => {
      try {
        signal?.throwIfAborted();
        const working = work(guard(connection));
        const result = await (signal ? unlessAborted(signal, working) : working);
        if (fault) throw fault.error;
        return result;
      } catch (error) {
        fault ??= { error };
        throw fault.error;
      }
    });
  } catch (error) {
    // With no fault noted, it was the start or the commit that failed.
    throw fault ? fault.error : (backend.upkeep.explain(error) ?? error);
  }
}
