import type { Site } from 'quoin';
import { t } from '../t.js';

/** The code that reads calendars, with its library, is loaded only when one is imported. */
export function addImporter(site: Site): void {
  site.importer('icalendar', {
    label: t.later('iCalendar (.ics)'),
    accepts: ({ name, start }) =>
      /\.(ics|ical|icalendar)(\.gz)?$/i.test(name) || /^\s*BEGIN:VCALENDAR/i.test(start),
    read: async (files, context) => (await import('./read.js')).readCalendars(files, context),
    store: async (calendars, context) =>
      (await import('./store.js')).storeCalendars(site, calendars, context),
  });
}
