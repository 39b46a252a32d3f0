import type { Database } from '../db/database.js';
import { takeIds } from '../db/sequences.js';
import type { JobRow } from '../db/tables.js';
import { unlessAborted } from '../kernel/abort.js';
import { messageOf, NotFoundError, QuoinError, quote } from '../kernel/errors.js';
import type { Awaitable } from '../kernel/hooks.js';
import type { Logger } from '../kernel/logger.js';
import { type Redact, redactor } from '../kernel/redact.js';
import { Registry } from '../kernel/registry.js';
import { shorten } from '../kernel/text.js';
import { type Clock, toUtc } from '../kernel/time.js';

/** One run of a job. */
export interface JobRun {
  /** Aborted when its time is up, or the process cannot wait for it. Pass it to `fetch` and the like. */
  readonly signal: AbortSignal;
}

/** How a kind of job is run. */
export interface JobOptions {
  /** A run that takes longer has failed, and can write no more. The default is 10, and `Infinity` sets no limit. */
  readonly minutes?: number;
}

/** Does one job. Throwing has it tried again later, so it must be safe to repeat. */
export type JobHandler = (payload: unknown, run: JobRun) => Awaitable<void>;

/** A job that has used up its attempts. */
export interface FailedJob {
  readonly id: number;
  readonly name: string;
  /** The message of its last error. */
  readonly error: string;
  readonly attempts: number;
}

const MINUTE = 60_000;
const RETRY_DELAYS = [1, 5, 30, 120, 720].map((minutes) => minutes * MINUTE);
const MAX_ATTEMPTS = RETRY_DELAYS.length + 1;
/** How long a claim holds. The process renews it for as long as it lives. */
const LEASE = 5 * MINUTE;
const BATCH = 500;
const MAX_RUNS = 4;
const USUAL_MINUTES = 10;
/** No timer can wait longer. */
const LONGEST_LIMIT = 2 ** 31 - 1;
const GRACE_MS = 10_000;

/** The process is stopping, which is no fault of the job's. */
class Interrupted extends QuoinError {}

/** One attempt at a job. The count tells it from a later attempt by another process. */
type Claim = Pick<JobRow, 'id' | 'attempts'>;
type Due = Pick<JobRow, 'id' | 'attempts' | 'name' | 'status' | 'run_at'>;

/** Background work that is kept in the database until it is done. */
export class Jobs {
  readonly handlers = new Registry<JobHandler & JobOptions>('job');
  readonly #db: Database;
  readonly #clock: Clock;
  readonly #log: Logger;
  readonly #redact: Redact;
  readonly #runs = new Set<Promise<number>>();
  readonly #limits = new Set<AbortController>();
  readonly #stop = new AbortController();
  /** Tells a long job to store another and end, since the process is waiting for it. */
  readonly stopping: AbortSignal = this.#stop.signal;

  /** Told when a job that is due at once has been committed. */
  onDue: (() => void) | undefined;

  constructor({
    db,
    clock,
    log,
    redact = redactor(),
  }: { db: Database; clock: Clock; log: Logger; redact?: Redact }) {
    this.#redact = redact;
    [this.#db, this.#clock, this.#log] = [db, clock, log];
  }

  /** Stores a job, as part of the caller's transaction if there is one. The payload is kept as JSON. */
  async enqueue(name: string, payload: unknown, { runAt }: { runAt?: Date } = {}): Promise<void> {
    if (typeof name !== 'string' || !/^\P{Cc}{1,200}$/u.test(name))
      throw new QuoinError(`${quote(name)} cannot name a job. Use 1 to 200 printable characters.`);
    const now = this.#clock();
    const row = { name, payload: toJson(name, payload), run_at: dueTime(name, runAt, now) };
    await this.#db.transaction(async () => {
      const id = await takeIds(this.#db, 'jobs');
      await this.#db.insert('jobs', [
        { id, ...row, status: 'waiting', attempts: 0, last_error: null, created_at: toUtc(now) },
      ]);
      if (!runAt || runAt <= now) this.#db.publish(this, undefined, () => this.onDue?.());
    });
  }

  /** Runs the jobs that are due, oldest first, and returns how many it tried. */
  async runDue(): Promise<number> {
    if (this.#db.inTransaction) throw new QuoinError('Jobs cannot be run inside a transaction.');
    // Overlapping runs get past a slow job, but must not pile up behind a server that is down.
    if (this.stopping.aborted || this.#runs.size >= MAX_RUNS) return 0;
    const run = this.#runBatch();
    this.#runs.add(run);
    return run.finally(() => this.#runs.delete(run));
  }

  /** Starts no more jobs, and waits a while for those that are running. The rest are left to the next process. */
  async stop(grace = GRACE_MS): Promise<void> {
    this.#stop.abort();
    const late = setTimeout(() => {
      for (const limit of this.#limits) limit.abort(new Interrupted('The process is stopping.'));
    }, grace);
    await Promise.allSettled(this.#runs);
    clearTimeout(late);
  }

  /** The jobs that have used up their attempts, newest first. */
  async failed(): Promise<FailedJob[]> {
    const rows = await this.#db.kysely
      .selectFrom('jobs')
      .select(['id', 'name', 'last_error', 'attempts'])
      .where('status', '=', 'failed')
      .orderBy('id', 'desc')
      .execute();
    return rows.map(({ last_error, ...job }) => ({ ...job, error: last_error ?? '' }));
  }

  /** Makes a failed job due now, with all its attempts. */
  async retry(id: number): Promise<void> {
    const update = this.#db.kysely
      .updateTable('jobs')
      .set({ status: 'waiting', attempts: 0, run_at: this.#after(0) })
      .where('id', '=', id)
      .where('status', '=', 'failed');
    if (!Number.isSafeInteger(id) || (await update.executeTakeFirst()).numUpdatedRows === 0n)
      throw new NotFoundError(`There is no failed job ${id}.`);
  }

  async #runBatch(): Promise<number> {
    const names = this.handlers.names();
    if (names.length === 0) return 0;
    const due = await this.#db.kysely
      .selectFrom('jobs')
      .select(['id', 'name', 'status', 'attempts', 'run_at'])
      .where('status', 'in', ['waiting', 'running'])
      .where('run_at', '<=', this.#after(0))
      .where(this.#db.isIn('name', names))
      .orderBy('run_at')
      .orderBy('id')
      .limit(BATCH)
      .execute();
    let tried = 0;
    for (const job of due) if (!this.stopping.aborted && (await this.#attempt(job))) tried++;
    return tried;
  }

  async #attempt(job: Due): Promise<boolean> {
    const handler = this.handlers.get(job.name);
    if (!handler) return false;
    if (job.attempts >= MAX_ATTEMPTS) {
      const last_error = 'The process stopped while it ran this job.';
      if ((await this.#take(job, { status: 'failed', last_error })) !== undefined)
        this.#log.error({ job: job.id }, `The job "${job.name}" was given up. ${last_error}`);
      return false;
    }
    const attempts = job.attempts + 1;
    const payload = await this.#take(job, { status: 'running', attempts, run_at: this.#after(LEASE) });
    if (payload === undefined) return false;

    const claim = { id: job.id, attempts };
    const renewal = setInterval(() => this.#renew(claim), LEASE / 5).unref();
    try {
      await this.#withinLimit(handler, JSON.parse(payload));
    } catch (error) {
      if (error instanceof Interrupted)
        await this.#amend(claim, { status: 'waiting', attempts: job.attempts, run_at: job.run_at });
      else await this.#postpone(claim, job.name, error);
      return true;
    } finally {
      clearInterval(renewal);
    }
    await this.#db.kysely.deleteFrom('jobs').where('id', '=', job.id).execute();
    return true;
  }

  // Code cannot be stopped from outside. What can be done is to wait for it no longer, and to take the database from it.
  async #withinLimit(handler: JobHandler & JobOptions, payload: unknown): Promise<void> {
    const [limit, { minutes = USUAL_MINUTES }] = [new AbortController(), handler];
    const { signal } = limit;
    const expire = (): void => limit.abort(new QuoinError(`It ran past its limit of ${minutes} min.`));
    const timer = setTimeout(expire, Math.min(minutes * MINUTE, LONGEST_LIMIT));
    this.#limits.add(limit);
    try {
      await unlessAborted(
        signal,
        this.#db.until(signal, async () => handler(payload, { signal })),
      );
    } finally {
      clearTimeout(timer);
      this.#limits.delete(limit);
    }
  }

  /** Changes a job only if it is still as it was read, and returns its payload. One process wins. */
  async #take(job: Due, change: Partial<JobRow>): Promise<string | undefined> {
    const row = await this.#db.kysely
      .updateTable('jobs')
      .set(change)
      .where('id', '=', job.id)
      .where('status', '=', job.status)
      .where('attempts', '=', job.attempts)
      .where('run_at', '=', job.run_at)
      .returning('payload')
      .executeTakeFirst();
    return row?.payload;
  }

  #renew(claim: Claim): void {
    this.#amend(claim, { run_at: this.#after(LEASE) }).catch((err: unknown) =>
      this.#log.warn({ err, job: claim.id }, 'The claim on a running job could not be renewed'),
    );
  }

  async #postpone(claim: Claim, name: string, err: unknown): Promise<void> {
    const delay = RETRY_DELAYS[claim.attempts - 1];
    const last_error = shorten(this.#redact(messageOf(err)).replaceAll('\0', ''), 2000);
    if (delay === undefined) {
      await this.#amend(claim, { status: 'failed', last_error });
      this.#log.error({ err, job: claim.id }, `The job "${name}" failed ${claim.attempts} times`);
    } else {
      await this.#amend(claim, { status: 'waiting', last_error, run_at: this.#after(delay) });
      this.#log.warn({ err, job: claim.id }, `The job "${name}" failed and will be tried again`);
    }
  }

  async #amend({ id, attempts }: Claim, change: Partial<JobRow>): Promise<void> {
    await this.#db.kysely
      .updateTable('jobs')
      .set(change)
      .where('id', '=', id)
      .where('status', '=', 'running')
      .where('attempts', '=', attempts)
      .execute();
  }

  #after(milliseconds: number): string {
    return toUtc(new Date(this.#clock().getTime() + milliseconds));
  }
}

function toJson(name: string, payload: unknown): string {
  try {
    const json: string | undefined = JSON.stringify(payload ?? null);
    if (json === undefined) throw new Error(`it is a ${typeof payload}`);
    return json;
  } catch (error) {
    throw new QuoinError(`The payload of the job "${name}" cannot be stored as JSON: ${messageOf(error)}.`);
  }
}

function dueTime(name: string, runAt: Date | undefined, now: Date): string {
  if (runAt === undefined) return toUtc(now);
  if (!(runAt instanceof Date && runAt.getUTCFullYear() < 9999))
    throw new QuoinError(`"runAt" of the job "${name}" must be a valid Date.`);
  // Times are stored to the second, and a job must not start early.
  return toUtc(runAt <= now ? now : new Date(Math.ceil(runAt.getTime() / 1000) * 1000));
}
