import { join } from 'node:path';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { newPostgresDatabase, scratchFolder } from '#test/site';
import { openDatabase } from '../db/open.js';
import { Jobs } from './jobs.js';

function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

for (const engine of ['SQLite', 'PostgreSQL']) {
  describe.skipIf(engine === 'PostgreSQL' && !inject('postgres'))(`jobs on ${engine}`, () => {
    async function setUp() {
      const location = engine === 'SQLite' ? join(scratchFolder(), 'db') : await newPostgresDatabase();
      let now = Date.parse('2026-06-15T12:00:00Z');
      async function start(handlers = {}) {
        const [statements, logged] = [[], []];
        const db = await openDatabase(location, (text, parameters) => statements.push({ text, parameters }));
        onTestFinished(() => db.close());
        const record = (_, message) => logged.push(message);
        const log = { info: record, warn: record, error: record };
        const jobs = new Jobs({ db, clock: () => new Date(now), log });
        for (const [name, handler] of Object.entries(handlers)) jobs.handlers.add(name, handler, 'the test');
        return {
          db,
          jobs,
          statements,
          logged,
          rows: () => db.kysely.selectFrom('jobs').selectAll().execute(),
        };
      }
      const pass = (seconds) => {
        now += seconds * 1000;
      };
      return { start, pass };
    }

    test('a job survives a restart, runs outside a transaction, and is then deleted', async () => {
      const { start } = await setUp();
      await (await start()).jobs.enqueue('greet', { name: 'Željko\0' });
      const seen = [];
      const { jobs, db, rows } = await start({ greet: (payload) => seen.push([payload, db.inTransaction]) });
      expect(await jobs.runDue()).toBe(1);
      expect(seen).toEqual([[{ name: 'Željko\0' }, false]]);
      expect(await rows()).toEqual([]);
    });

    test('a job is undone with the transaction that stored it', async () => {
      const { jobs, db, rows } = await (await setUp()).start();
      const saving = db.transaction(async () => {
        await jobs.enqueue('greet', 1);
        await jobs.runDue();
      });
      await expect(saving).rejects.toThrow('cannot be run inside a transaction');
      expect(await rows()).toEqual([]);
    });

    test('a job never starts before its time', async () => {
      const { start, pass } = await setUp();
      const { jobs } = await start({ greet() {} });
      await jobs.enqueue('greet', undefined, { runAt: new Date('2026-06-15T12:00:10.500Z') });
      pass(10);
      expect(await jobs.runDue()).toBe(0);
      pass(1);
      expect(await jobs.runDue()).toBe(1);
    });

    test('failures wait longer each time, end as failed, and can be retried', async () => {
      const { start, pass } = await setUp();
      const greet = vi.fn().mockRejectedValue(new Error('No answer'));
      const { jobs, rows, logged } = await start({ greet });
      await jobs.enqueue('greet', 1);
      await jobs.runDue();
      for (const minutes of [1, 5, 30, 120, 720]) {
        expect(await jobs.failed()).toEqual([]);
        pass(minutes * 60 - 1);
        expect(await jobs.runDue()).toBe(0);
        pass(1);
        expect(await jobs.runDue()).toBe(1);
      }
      pass(1e7);
      expect(await jobs.runDue()).toBe(0);
      expect(await jobs.failed()).toEqual([{ id: 1, name: 'greet', error: 'No answer', attempts: 6 }]);
      expect(logged.at(-1)).toBe('The job "greet" failed 6 times');
      greet.mockResolvedValue();
      await jobs.retry(1);
      await expect(jobs.retry(1)).rejects.toThrow('There is no failed job 1.');
      expect(await jobs.runDue()).toBe(1);
      expect(await rows()).toEqual([]);
    });

    test('overlapping runs in two processes do each job once', async () => {
      const { start } = await setUp();
      const seen = [];
      const handlers = { count: (number) => seen.push(number) };
      const [one, two] = [await start(handlers), await start(handlers)];
      const numbers = Array.from({ length: 30 }, (_, number) => number);
      for (const number of numbers) await one.jobs.enqueue('count', number);
      await Promise.all([one, two, one, two].map(({ jobs }) => jobs.runDue()));
      expect(seen.sort((a, b) => a - b)).toEqual(numbers);
    });

    test('a job that its process left runs again once the claim ends', async () => {
      const { start, pass } = await setUp();
      const started = gate();
      const killed = await start({ greet: () => new Promise(started.open) });
      await killed.jobs.enqueue('greet', 1);
      killed.jobs.runDue();
      await started.opened;
      const { jobs, rows } = await start({ greet() {} });
      pass(299);
      expect(await jobs.runDue()).toBe(0);
      pass(1);
      expect(await jobs.runDue()).toBe(1);
      expect(await rows()).toEqual([]);
    });

    test('a job that ends its process every time is given up', async () => {
      const greet = vi.fn();
      const { jobs, db } = await (await setUp()).start({ greet });
      await jobs.enqueue('greet', 1);
      await db.run(`update jobs set status = 'running', attempts = 6`);
      await jobs.runDue();
      expect(greet).not.toHaveBeenCalled();
      expect(await jobs.failed()).toMatchObject([{ error: 'The process stopped while it ran this job.' }]);
    });

    test('a long job keeps its claim, holds up no other, and is waited for on stopping', async () => {
      const { start, pass } = await setUp();
      const [started, done] = [gate(), gate()];
      const slow = vi.fn(() => {
        started.open();
        return done.opened;
      });
      const { jobs, rows, db } = await start({ slow, quick() {} });
      vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
      onTestFinished(() => vi.useRealTimers());
      await jobs.enqueue('slow', 1);
      await jobs.enqueue('quick', 2);
      jobs.runDue();
      await started.opened;
      pass(240);
      vi.advanceTimersByTime(60_000);
      await expect.poll(async () => (await rows()).map((row) => row.run_at)).toContain('2026-06-15T12:09:00');
      pass(240);
      expect(await jobs.runDue()).toBe(1);
      expect(slow).toHaveBeenCalledOnce();
      const stopping = jobs.stop();
      done.open();
      await stopping;
      expect(await db.kysely.selectFrom('jobs').select('id').execute()).toEqual([]);
    });

    test('jobs without a handler wait, and an idle run is one read of an index', async () => {
      const { jobs, db, statements } = await (await setUp()).start({ greet() {} });
      await db.transaction(async () => {
        for (let count = 0; count < 510; count++) await jobs.enqueue('later', count);
      });
      await jobs.enqueue('greet', 1);
      expect(await jobs.runDue()).toBe(1);
      statements.length = 0;
      expect(await jobs.runDue()).toBe(0);
      expect(statements).toEqual([expect.objectContaining({ text: expect.stringMatching(/^select/) })]);
      if (engine === 'SQLite') {
        const [{ text, parameters }] = statements;
        const plan = await db.all({ compile: () => ({ text: `explain query plan ${text}`, parameters }) });
        expect(plan[0].detail).toContain('USING INDEX jobs_due (status=? AND run_at<?)');
      }
      jobs.handlers.add('later', () => undefined, 'the test');
      expect(await jobs.runDue()).toBe(500);
    });

    test('what cannot be stored is refused with the reason', async () => {
      const { jobs, rows } = await (await setUp()).start();
      await expect(jobs.enqueue('', 1)).rejects.toThrow('cannot name a job');
      await expect(jobs.enqueue('greet', 1n)).rejects.toThrow('cannot be stored as JSON');
      await expect(jobs.enqueue('greet', () => 1)).rejects.toThrow('it is a function');
      await expect(jobs.enqueue('greet', 1, { runAt: new Date('soon') })).rejects.toThrow('a valid Date');
      expect(await rows()).toEqual([]);
    });
  });
}
