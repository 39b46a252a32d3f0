import { embeddedJson, type Html, type Post, type Site } from 'quoin';
import { dayOf } from '../dates/days.js';
import { type Dates, repeats } from '../dates/value.js';
import { dateText, daysText, repeatText } from '../dates/words.js';
import { feedLink } from '../ical/feed.js';
import { type Occurrence, toOccurrence } from '../occurrences/load.js';
import { rowOf, spansToStore } from '../occurrences/rows.js';
import { occurrences, series } from '../occurrences/tables.js';
import { isoTimes } from '../rest.js';
import { t } from '../t.js';
import { addressOf, datesOf, registrationOf, type Venue, venueOf } from '../types.js';
import { badge, hoursOf, registerButton, todayOf } from './parts.js';

const NEXT = 6;

/** The next dates of a post that its reader may see, or else its last one. */
export async function nextDates(site: Site, post: Post): Promise<{ shown: Occurrence[]; isOver: boolean }> {
  const [dates, { now, holdsUntil }, post_id] = [datesOf(post), site.moment(), post.id];
  const stored = await site.table(series).get({ post_id });
  const table = site.table(occurrences);
  // A preview has dates that are not saved yet.
  const unsaved =
    dates && JSON.stringify(dates) !== JSON.stringify(stored?.dates)
      ? spansToStore(dates, todayOf(site)).spans.map((span) =>
          rowOf({ post_id, is_listed: false, zone: dates.timeZone ?? site.settings.timeZone }, span),
        )
      : undefined;
  const coming =
    unsaved?.filter((row) => row.ends_at > now).slice(0, NEXT) ??
    (await table.find({
      where: { post_id, ends_at: { gt: now } },
      orderBy: { starts_at: 'asc' },
      limit: NEXT,
    }));
  for (const row of coming) holdsUntil(row.ends_at);
  const isOver = coming.length === 0;
  const rows = !isOver
    ? coming
    : (unsaved?.slice(-1) ??
      (await table.find({ where: { post_id }, orderBy: { starts_at: 'desc' }, limit: 1 })));
  return { shown: dates ? rows.map((row) => toOccurrence(post, row)) : [], isOver };
}

function mapLink(venue: Partial<Venue>): string | undefined {
  const { map, street } = venue;
  if (map)
    return `https://www.openstreetmap.org/?mlat=${map.lat}&mlon=${map.lng}#map=17/${map.lat}/${map.lng}`;
  return street
    ? `https://www.openstreetmap.org/search?${new URLSearchParams({ query: addressOf({ ...venue, name: null }) })}`
    : undefined;
}

function venueLines(venue: Partial<Venue>): Html {
  const { name, link } = venue;
  const [address, map] = [addressOf({ ...venue, name: null }) || venue.map?.address, mapLink(venue)];
  if (!name && !link && !address && !map) return null;
  return (
    <div class="event-venue">
      {(name || link) && (
        <p class="event-lead">{link ? <a href={link}>{name || t('The venue’s website')}</a> : name}</p>
      )}
      {address && <p>{address}</p>}
      {map && (
        <p>
          <a href={map}>{t('Map')}</a>
        </p>
      )}
    </div>
  );
}

/** The dates still to come on which it does not take place as usual. */
function changes(site: Site, { cancelled = [], moved = [] }: Dates): Html[] {
  if (cancelled.length + moved.length === 0) return [];
  const [today, formats] = [todayOf(site), site.settings];
  const lines = [
    ...cancelled.map((from) => ({ from, text: t('Cancelled on {date}', { date: dateText(from, formats) }) })),
    ...moved
      .filter(({ from, start }) => dayOf(from) !== dayOf(start))
      .map(({ from, start }) => ({
        from,
        text: t('Moved from {date} to {other}', {
          date: dateText(from, formats),
          other: dateText(start, formats),
        }),
      })),
  ];
  return lines
    .filter(({ from }) => from >= today)
    .sort((a, b) => a.from.localeCompare(b.from))
    .slice(0, NEXT)
    .map(({ text }) => <li class="event-change">{text}</li>);
}

async function linkedData(
  site: Site,
  shown: readonly Occurrence[],
  post: Post,
  isOver: boolean,
): Promise<Html> {
  const [venue, registration] = [venueOf(post), registrationOf(post)];
  const whole = (link: string): string => (link.startsWith('/') ? site.url(link) : link);
  const { name, street, city, link, map } = venue;
  const common = {
    url: site.url(post.link),
    description: (await site.excerpt(post)) || undefined,
    image: post.image ? whole(post.image.url) : undefined,
    eventStatus: 'https://schema.org/EventScheduled',
    location:
      addressOf(venue) || map
        ? {
            '@type': 'Place',
            name: name ?? undefined,
            url: link ? whole(link) : undefined,
            address:
              street || city
                ? {
                    '@type': 'PostalAddress',
                    streetAddress: street ?? undefined,
                    addressLocality: city ?? undefined,
                  }
                : map?.address,
            geo: map ? { '@type': 'GeoCoordinates', latitude: map.lat, longitude: map.lng } : undefined,
          }
        : undefined,
    offers: registration && !isOver ? { '@type': 'Offer', url: whole(registration) } : undefined,
  };
  const events = shown.map((one) => {
    const { start, end } = isoTimes(one);
    return {
      '@context': 'https://schema.org',
      '@type': 'Event',
      name: one.title,
      startDate: start,
      endDate: end ?? undefined,
      ...common,
    };
  });
  return <script type="application/ld+json">{embeddedJson(events.length === 1 ? events[0] : events)}</script>;
}

/** When and where an event is, and how to come. */
export async function eventDetails(site: Site, post: Post): Promise<Html> {
  site.use('events');
  const [dates, formats] = [datesOf(post), site.settings];
  const { shown, isOver } = await nextDates(site, post);
  const [next, ...later] = shown;
  const isPublic = post.status === 'publish' && post.password === '';
  // The times are only said again where they differ.
  const laterText = (one: Occurrence): string =>
    [daysText(one, formats), next && hoursOf(site, one) !== hoursOf(site, next) && hoursOf(site, one)]
      .filter(Boolean)
      .join(', ');
  const changed = dates ? changes(site, dates) : [];
  return (
    <div class="events event-details">
      {next && dates && (
        <div class="event-when">
          {badge(next.start, formats)}
          <div>
            <p class="event-lead">
              <time datetime={next.start}>{daysText(next, formats)}</time>
            </p>
            {hoursOf(site, next) && <p>{hoursOf(site, next)}</p>}
            {repeats(dates) && <p>{repeatText(dates, formats)}</p>}
          </div>
        </div>
      )}
      {venueLines(venueOf(post))}
      {(later.length > 0 || changed.length > 0) && (
        <details class="event-later" open={changed.length > 0}>
          <summary>{t('Further dates')}</summary>
          <ul>
            {later.map((one) => (
              <li>{laterText(one)}</li>
            ))}
            {changed}
          </ul>
        </details>
      )}
      {dates && (
        <p class="event-actions">
          {isOver
            ? next
              ? t('This event is over.')
              : t('This event is cancelled.')
            : next && registerButton(site, next)}
          {!isOver && isPublic && (
            <a href={feedLink(site, { event: post.id })}>{t('Add to your calendar')}</a>
          )}
        </p>
      )}
      {isPublic && next && (await linkedData(site, shown, post, isOver))}
    </div>
  );
}
