import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';
import plugin, { event } from '../../plugins/events/index.js';
import { eventSite } from '../../plugins/events/test-site.mjs';
import { examine, repair } from '../../src/app/doctor/examine.js';
import { withState } from '../../src/app/open.js';
import { sql } from '../../src/db/sql.js';
import { optionsOf } from './support.js';

onBothDatabases('the doctor', (makeSite) => {
  test('finds each kind of wrong occurrence, and repairs it', async () => {
    const site = await eventSite(makeSite);
    const { id } = await site.add('Quiz', { start: '2026-06-02T20:00', rule: 'FREQ=MONTHLY' });
    await site.add('Fair', { start: '2026-07-01', end: '2026-07-05' }, { status: 'draft' });
    await site.trash(event, (await site.add('Gone', '2026-07-02')).id);
    const starts = await site.starts();
    // Some days on, an endless rule would be stored further ahead, which is no fault.
    const options = { ...optionsOf(site, { plugins: [plugin] }), clock: () => new Date('2026-07-10') };
    await withState(options, async (state) => {
      const found = async () =>
        (await examine(state)).filter(({ check }) => check === 'events').flatMap(({ items }) => items);
      expect(await found()).toEqual([]);
      const [one, all] = [`where local_start like '2026-08-02%'`, `where post_id = ${id}`];
      for (const [damage, ...wrong] of [
        [`delete from events_occurrences ${one}`, id],
        [`update events_occurrences set starts_at = ends_at ${one}`, id],
        [`update events_occurrences set title = 'Other' ${one}`, id],
        [`update events_occurrences set post_id = 999 ${one}`, id, 999],
        [`update events_series set ends_at = null ${all}`, id],
        [`update events_series set extend_on = null ${all}`, id],
        [`delete from events_series ${all}`, id],
      ]) {
        await state.db.transaction(() => state.db.run(sql.raw(damage)));
        expect(await found(), damage).toEqual(wrong);
        expect(
          (await repair(state)).left.filter(({ isWarning }) => !isWarning),
          damage,
        ).toEqual([]);
      }
    });
    expect(await site.starts()).toEqual(starts);
  });
});
