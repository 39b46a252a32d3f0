import { definePlugin } from 'quoin';
import { addAdmin } from './admin.js';
import { addFeed } from './ical/feed.js';
import { addImporter } from './ical/importer.js';
import { addDoctorCheck } from './occurrences/doctor.js';
import { keepOccurrences } from './occurrences/keep.js';
import { occurrences, series } from './occurrences/tables.js';
import { addShortcodes } from './pages/shortcodes.js';
import { addTemplates } from './pages/templates.js';
import { addRestRoute } from './rest.js';
import { addSettings } from './settings.js';
import { t } from './t.js';
import { eventsCalendar } from './the-events-calendar/convert.js';
import { event } from './types.js';

export type { Dates, Move, Span } from './dates/value.js';
export type { EventFilter, OccurrenceQuery } from './occurrences/find.js';
export { type FoundOccurrences, findOccurrences, type Occurrence } from './occurrences/load.js';
export { settings } from './settings.js';
export { event, eventCategory, withDates } from './types.js';

export default definePlugin({
  name: 'events',
  title: t.later('Events'),
  version: '1.0.0',
  description: t.later('A programme of events, with repeats, lists, a month calendar and iCalendar feeds.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  tables: [series, occurrences],
  setup(site) {
    site.type(event);
    addSettings(site);
    keepOccurrences(site);
    addDoctorCheck(site);
    addAdmin(site);

    site.style('events', new URL('./pages/events.css', import.meta.url));
    site.style('events-month', new URL('./pages/month.css', import.meta.url), { needs: ['events'] });
    site.script('events-month', new URL('./pages/month.browser.ts', import.meta.url));
    addShortcodes(site);
    addTemplates(site);

    addRestRoute(site);
    addFeed(site);
    addImporter(site);
    site.filter('import.converters', (converters) => [...converters, eventsCalendar]);
  },
});
