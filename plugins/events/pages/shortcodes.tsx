import { createHash } from 'node:crypto';
import { field, type Site } from 'quoin';
import { t } from '../t.js';
import { event } from '../types.js';
import { eventList, LAYOUTS } from './list.js';
import { monthCalendar } from './month.js';

const filter = {
  category: field.text({
    many: true,
    label: t.later('Categories'),
    description: t.later('Their slugs. Without any, all events are shown.'),
  }),
  type: field.text({
    label: t.later('Only this type'),
    description: t.later('Such as event or post, where several types have dates.'),
  }),
};
const limit = { label: t.later('How many'), min: 1, max: 500 };

/** Lists that differ get parameters of their own, since a page may hold several. */
const parameterFor = (name: string, attributes: object): string =>
  `${name}-${createHash('sha256').update(JSON.stringify(attributes)).digest('hex').slice(0, 4)}`;

export function addShortcodes(site: Site): void {
  site.shortcode(
    'events',
    {
      range: field.choice(
        { upcoming: t.later('Upcoming'), past: t.later('Past'), all: t.later('All') },
        { label: t.later('Which events'), default: 'upcoming' },
      ),
      layout: field.choice(LAYOUTS, { label: t.later('Layout'), default: 'list' }),
      limit: field.integer({
        ...limit,
        description: t.later('Without a number there are 20 on a page, or one large image.'),
      }),
      offset: field.integer({ label: t.later('How many to skip'), min: 0, max: 1_000_000, default: 0 }),
      paging: field.boolean({ label: t.later('Link to further pages, even with a number'), default: false }),
      ...filter,
    },
    (given) => {
      const isFeatured = given.layout === 'featured';
      const isPaged = given.paging || (given.limit === null && !isFeatured);
      const pageParameter = isPaged ? parameterFor('events', given) : undefined;
      return eventList(site, { ...given, limit: given.limit ?? (isFeatured ? 1 : 20), pageParameter });
    },
    { label: t.later('Events'), description: t.later('A list of upcoming or past events.') },
  );

  site.shortcode(
    'event_calendar',
    {
      month: field.text({
        label: t.later('Month'),
        description: t.later('Such as 2026-03. Without one, it is the present month.'),
      }),
      ...filter,
    },
    (given) => monthCalendar(site, { ...given, parameter: parameterFor('month', given) }),
    { label: t.later('Event calendar'), description: t.later('A month of events.') },
  );

  site.widget(
    'upcoming-events',
    { limit: field.integer({ ...limit, default: 5 }), ...filter },
    async (given) => [
      await eventList(site, { ...given, range: 'upcoming', layout: 'compact' }),
      <p>
        <a href={site.archiveLink(event)}>{t('All events')}</a>
      </p>,
    ],
  );
  site.widget('event-calendar', filter, (given) =>
    monthCalendar(site, { ...given, parameter: parameterFor('days', given), isInWidget: true }),
  );
}
