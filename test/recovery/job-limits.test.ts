import { post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';
import { withState } from '../../src/app/open.js';
import { databaseOf, optionsOf } from './support.js';

const jobsIn = (db) => db.kysely.selectFrom('jobs').select(['status', 'attempts', 'last_error']).execute();

onBothDatabases('a job past its time', (makeSite) => {
  test('has failed, gives up the write lock, and can write no more', async () => {
    const site = await makeSite();
    let [resume, late, given] = [];
    const handler = (_payload, { signal }) => {
      given = signal;
      const hanging = new Promise((resolve) => {
        resume = resolve;
      });
      late = hanging.then(() => site.publish(post, { title: 'Late' }));
      return site.transaction(() => site.publish(post, { title: 'Half' }).then(() => hanging));
    };
    site.job('slow', handler, { minutes: 0.003 });
    await site.enqueue('slow', null);
    await site.tick();
    await site.publish(post, { title: 'Next' });
    resume();
    await expect(late).rejects.toThrow('ran past its limit');
    expect([given.aborted, await site.titles(post), await jobsIn(await databaseOf(site))]).toEqual([
      true,
      ['Next'],
      [{ status: 'waiting', attempts: 1, last_error: 'It ran past its limit of 0.003 min.' }],
    ]);
    expect(() => site.job('odd', handler, { minutes: 0 })).toThrow('The job "odd"');
  });
});

test('a job that a stopping process cannot wait for is due again at once, and has lost no attempt', async () => {
  await withState(optionsOf(await testSite()), async ({ jobs, db }) => {
    jobs.handlers.add('endless', () => new Promise(() => void jobs.stop(1)), 'the test');
    await jobs.enqueue('endless', null);
    await jobs.runDue();
    expect(await jobsIn(db)).toEqual([{ status: 'waiting', attempts: 0, last_error: null }]);
  });
});
