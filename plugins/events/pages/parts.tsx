import { type DateFormats, type Html, type PostLink, type Site, toInstant } from 'quoin';
import { addDays, asLocalTime, dayOf, hasTime, millisOf, offsetAt, type When } from '../dates/days.js';
import { nameOf, timesText, zoneText } from '../dates/words.js';
import type { Occurrence } from '../occurrences/load.js';
import { t } from '../t.js';
import { registrationOf, venueOf } from '../types.js';

/** A leaf of a tear-off calendar. The date stands beside it in words, so screen readers skip it. */
export const badge = (when: When, formats: DateFormats): Html => (
  <span class="event-badge" aria-hidden="true">
    <span>{nameOf(when, 'shortMonth', formats)}</span>
    <b>{Number(when.slice(8, 10))}</b>
  </span>
);

/** Names the event's zone, if its clocks then differ from the site's. */
export function zoneNote({ settings }: Site, { start, startsAt, timeZone }: Occurrence<PostLink>): string {
  if (timeZone === settings.timeZone || !hasTime(start)) return '';
  const moment = startsAt.getTime();
  return millisOf(start) - moment === offsetAt(moment, settings.timeZone) ? '' : zoneText(timeZone);
}

export function hoursOf(site: Site, occurrence: Occurrence): string {
  const [times, zone] = [timesText(occurrence, site.settings), zoneNote(site, occurrence)];
  return zone ? t('{times} ({zone})', { times, zone }) : times;
}

export function placeOf({ post }: Occurrence): string {
  const { name, city } = venueOf(post);
  return [name, city].filter(Boolean).join(', ');
}

/** Short facts in a line. */
export function facts(...all: Html[]): Html {
  const given = all.filter(Boolean);
  return (
    given.length > 0 && (
      <p class="event-facts">
        <span>
          {given.map((one) => (
            <span>{one}</span>
          ))}
        </span>
      </p>
    )
  );
}

/** The button, until the occurrence is over. */
export function registerButton(site: Site, { post, endsAt }: Occurrence): Html {
  const [link, { now, holdsUntil }] = [registrationOf(post), site.moment()];
  if (!link || endsAt <= now) return null;
  holdsUntil(endsAt);
  return (
    <a class="event-button" href={link}>
      {t('Register')}
    </a>
  );
}

/** The site's date. The page that asks is kept until midnight at most. */
export function todayOf(site: Site): string {
  const { now, holdsUntil } = site.moment();
  const today = dayOf(site.localTime(now));
  holdsUntil(toInstant(asLocalTime(addDays(today, 1)), site.settings.timeZone));
  return today;
}
