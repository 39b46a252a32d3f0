import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';
import plugin, { event } from '../../plugins/events/index.js';
import { eventSite } from '../../plugins/events/test-site.mjs';
import { examine, repair } from '../../src/app/doctor/examine.js';
import { withState } from '../../src/app/open.js';
import { sql } from '../../src/db/sql.js';
import { optionsOf } from './support.js';

const [dates, series] = [sql.id('plugin_events_occurrences'), sql.id('plugin_events_series')];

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
      expect((await examine(state)).filter(({ isWarning }) => !isWarning)).toEqual([]);
      const [one, all] = [sql`where local_start like '2026-08-02%'`, sql`where post_id = ${id}`];
      for (const [damage, ...wrong] of [
        [sql`delete from ${dates} ${one}`, id],
        [sql`update ${dates} set starts_at = ends_at ${one}`, id],
        [sql`update ${dates} set title = 'Other' ${one}`, id],
        [sql`update ${dates} set post_id = 999 ${one}`, id, 999],
        [sql`update ${series} set ends_at = null ${all}`, id],
        [sql`update ${series} set extend_on = null ${all}`, id],
        [sql`delete from ${series} ${all}`, id],
      ]) {
        await state.db.transaction(() => state.db.run(damage));
        const { repaired, left } = await repair(state);
        expect(repaired).toMatchObject([{ check: 'events', items: wrong }]);
        expect(left.filter(({ isWarning }) => !isWarning)).toEqual([]);
      }
    });
    expect(await site.starts()).toEqual(starts);
  });
});
