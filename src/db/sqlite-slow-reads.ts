import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import { PACKAGE_FOLDER } from '../kernel/package.js';
import type { Connection } from './backend.js';
import type { SqliteConnection } from './sqlite-connection.js';
import type { ThreadAnswer, ThreadQuestion } from './sqlite-thread.js';

const THREAD = join(PACKAGE_FOLDER, 'dist/src/db/sqlite-thread.js');
const SLOW_MS = 1;
/** A statement that takes long for the number of its rows would take as long again to be copied from the thread. */
const ROW_MS = 0.02;
/** Each slow run raises a statement's score and each quick one lowers it, so that one pause decides nothing. */
const [SLOW_SCORE, TOP_SCORE] = [3, 6];

type Result = ReturnType<Connection['query']>;

/**
 * SQLite's driver keeps every other request waiting while it runs a statement. So those that have lately been slow
 * go to a thread, which is started for the first of them.
 */
export class SlowReads {
  readonly #path: string;
  readonly #reader: SqliteConnection;
  readonly #scores = new LRUCache<string, number>({ max: 500 });
  /** The thread answers in the order in which it was asked. */
  readonly #waiting: ((answer: ThreadAnswer) => void)[] = [];
  #thread: Worker | undefined;
  #ended: Promise<void> | undefined;
  #isOver = false;

  constructor(path: string, reader: SqliteConnection) {
    [this.#path, this.#reader] = [path, reader];
  }

  query(text: string, parameters: readonly unknown[]): Result {
    if (this.#isOver || (this.#scores.peek(text) ?? 0) < SLOW_SCORE) return this.#here(text, parameters);
    return this.#ask({ text, parameters }).then((answer) => {
      // Whatever the thread could not do is done here, where an error keeps its kind.
      if (!answer) return this.#here(text, parameters);
      this.#score(text, answer.rows, answer.time);
      return { rows: answer.rows, changed: 0 };
    });
  }

  /** The thread ends by itself, since stopping it amid a statement would crash the process. */
  async close(): Promise<void> {
    this.#isOver = true;
    this.#thread?.ref();
    this.#thread?.postMessage(null);
    await this.#ended;
  }

  async #here(text: string, parameters: readonly unknown[]): Result {
    const began = performance.now();
    const rows = this.#reader.rowsOf(text, parameters);
    this.#score(text, rows, performance.now() - began);
    return { rows, changed: 0 };
  }

  #score(text: string, rows: readonly unknown[], time: number): void {
    const score = this.#scores.get(text) ?? 0;
    if (time > SLOW_MS + rows.length * ROW_MS) this.#scores.set(text, Math.min(score + 1, TOP_SCORE));
    else if (score > 0) this.#scores.set(text, score - 1);
  }

  #ask(question: ThreadQuestion): Promise<ThreadAnswer> {
    return new Promise<ThreadAnswer>((resolve) => {
      this.#thread ??= this.#start();
      this.#thread.postMessage(question);
      if (this.#waiting.push(resolve) === 1) this.#thread.ref();
    }).catch(() => undefined);
  }

  #start(): Worker {
    const thread = new Worker(THREAD, {
      workerData: this.#path,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    thread.on('message', (answer: ThreadAnswer) => {
      this.#waiting.shift()?.(answer);
      if (this.#waiting.length === 0 && !this.#isOver) thread.unref();
    });
    thread.on('error', () => undefined).unref();
    this.#ended = new Promise((resolve) =>
      thread.once('exit', () => {
        this.#isOver = true;
        for (const answer of this.#waiting.splice(0)) answer(undefined);
        resolve();
      }),
    );
    return thread;
  }
}
