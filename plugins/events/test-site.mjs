import { htmlToText } from 'quoin';
import { scratchFile, testSite } from '#test/site';
import plugin, { event } from './index.js';

/** A site with the plugin. Its clock stands at noon UTC on Monday, 15 June 2026. */
export async function eventSite(makeSite = testSite, config = { plugins: [plugin] }, options = {}) {
  const site = await makeSite(config, options);
  await site.updateSettings({ language: 'en-GB', timeZone: 'Europe/London' });
  const listed = async (query = '') =>
    JSON.parse((await site.visit(`/wp-json/events/v1/occurrences?per_page=100&${query}`)).html);
  return Object.assign(site, {
    listed,
    starts: async (query = 'from=1990-01-01&to=2027-12-31') =>
      (await listed(query)).map(({ start }) => start),
    add: (title, dates, { fields, ...more } = {}) =>
      site.publish(event, { title, fields: { dates, ...fields }, ...more }),
    read: async (path) => htmlToText((await site.visit(path)).html),
    importText: (text) => site.import(scratchFile(text, 'club.ics')),
  });
}
