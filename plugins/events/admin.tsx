import type { ListColumn, Site } from 'quoin';
import { timesText } from './dates/words.js';
import { addInput } from './input/preview.js';
import { pastUpTo } from './occurrences/find.js';
import { series } from './occurrences/tables.js';
import { t } from './t.js';
import { datedTypes, datesOf, event, venueOf } from './types.js';

const venueColumn = (part: 'name' | 'city', label: string): ListColumn => ({
  key: `venue-${part}`,
  label,
  sortBy: `fields.venue.${part}`,
  render: (post) => venueOf(post)[part],
});

/** The edit and list screens of all types that have dates. */
export function addAdmin(site: Site): void {
  const useInput = addInput(site);
  site.filter('admin.boxes', (boxes, { type }) => {
    if (datedTypes(site).includes(type)) useInput();
    return boxes;
  });

  // It comes early, so that a site's own changes to the list see these columns.
  site.filter(
    'admin.list',
    async (screen, { type }) => {
      if (!datedTypes(site).includes(type)) return screen;
      useInput();
      const rows = await site.sql<{
        post_id: number;
      }>`select post_id from ${series} where ends_at > ${await pastUpTo(site)}`;
      const coming = rows.map((row) => row.post_id);
      const times: ListColumn = {
        key: 'times',
        label: t('Times'),
        sortBy: 'fields.dates.time',
        render(post) {
          const dates = datesOf(post);
          return dates && <span class="event-times">{timesText(dates, site.settings) || t('All day')}</span>;
        },
      };
      const own = [venueColumn('name', t('Venue')), venueColumn('city', t('City'))];
      return {
        ...screen,
        columns: type === event.name ? ['title', 'dates', times, ...own] : [...screen.columns, 'dates'],
        quickEdit: ['title', 'dates', ...screen.quickEdit],
        views: {
          [t.later('Upcoming')]: { where: { id: { in: coming } }, orderBy: { dates: 'asc' } },
          [t.later('Past')]: {
            where: { dates: { exists: true }, id: { notIn: coming } },
            orderBy: { dates: 'desc' },
          },
          ...screen.views,
        },
      };
    },
    { priority: 5 },
  );
}
