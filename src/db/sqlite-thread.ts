// The thread of `SlowReads`. It loads none of Quoin, so that it starts quickly and stays small.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

/** A statement, or `null` to end the thread. */
export type ThreadQuestion = { readonly text: string; readonly parameters: readonly unknown[] } | null;

/** Nothing, if the statement failed. */
export type ThreadAnswer = { readonly rows: unknown[]; readonly time: number } | undefined;

const port = parentPort as MessagePort;
// On closing, one that may write would remove the log by its name, which by then may be another database's.
const handle = new Sqlite(workerData as string, { readonly: true, timeout: 5000 });
handle.pragma('cache_size = -24000');
const statements = new LRUCache<string, Sqlite.Statement>({
  max: 100,
  memoMethod: (text) => handle.prepare(text),
});

function answer(text: string, parameters: readonly unknown[]): ThreadAnswer {
  try {
    const statement = statements.memo(text);
    const began = performance.now();
    return { rows: statement.all(parameters), time: performance.now() - began };
  } catch {
    return undefined;
  }
}

port.on('message', (question: ThreadQuestion) => {
  if (question) return port.postMessage(answer(question.text, question.parameters));
  handle.close();
  port.close();
});
