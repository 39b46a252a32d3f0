import type { Html, PostLink, Site } from 'quoin';
import { addDays, addMonths, dayOf, daysBetween, weekdayOf } from '../dates/days.js';
import { aDayOn, dayText, lastDayOf, nameOf, timeText } from '../dates/words.js';
import type { EventFilter } from '../occurrences/find.js';
import { findLinked, type Occurrence } from '../occurrences/load.js';
import { settings } from '../settings.js';
import { t } from '../t.js';
import { todayOf, zoneNote } from './parts.js';

const MOST_IN_MONTH = 3000;
const MONTH = /^(1[1-9]|2\d)\d\d-(0[1-9]|1[0-2])$/;

export interface MonthOptions extends EventFilter {
  /** The parameter that holds the month, and the start of its ids. */
  readonly parameter: string;
  /** The month to start with, in place of the present one. */
  readonly month?: string | null;
  readonly isMain?: boolean;
  /** Its heading then comes under the widget's. */
  readonly isInWidget?: boolean;
}

/** Monday is 0. */
function firstWeekday(site: Site): number {
  const chosen = site.settingsOf(settings).weekStart;
  if (chosen) return { monday: 0, saturday: 5, sunday: 6 }[chosen];
  type Week = { firstDay: number };
  // Node 20 has the property, and later versions the method.
  const locale: Intl.Locale & { weekInfo?: Week; getWeekInfo?(): Week } = new Intl.Locale(
    site.settings.language,
  );
  return ((locale.getWeekInfo?.() ?? locale.weekInfo)?.firstDay ?? 1) - 1;
}

/** What is on, for each day of a month. One of several days is on each of them. */
async function eventsByDay(
  site: Site,
  filter: EventFilter,
  first: string,
  length: number,
): Promise<Occurrence<PostLink>[][]> {
  // Events stand on the days of their own zones, which are up to two from the site's.
  const [from, to] = [addDays(first, -2), addDays(first, length + 1)];
  const { occurrences } = await findLinked(site, { ...filter, from, to, limit: MOST_IN_MONTH });
  const days = Array.from({ length }, (): Occurrence<PostLink>[] => []);
  for (const one of occurrences) {
    const last = Math.min(daysBetween(first, lastDayOf(one)), length - 1);
    for (let day = Math.max(daysBetween(first, one.start), 0); day <= last; day++) days[day]?.push(one);
  }
  return days;
}

function entry(site: Site, one: Occurrence<PostLink>, day: string): Html {
  const time = dayOf(one.start) === day && timeText(one.start, site.settings);
  const zone = time && zoneNote(site, one);
  return (
    <li>
      <a href={one.post.link} class={time ? undefined : 'is-all-day'}>
        {time && (
          <time datetime={one.start}>{zone ? t('{times} ({zone})', { times: time, zone }) : time}</time>
        )}{' '}
        <span>{one.title}</span>
      </a>
    </li>
  );
}

/** A table where there is room. Where there is not, its days lead to a list under it. */
export async function monthCalendar(
  site: Site,
  { parameter, month, isMain, isInWidget, ...filter }: MonthOptions,
): Promise<Html> {
  site.use('events-month');
  const [{ query, link }, today, formats] = [site.request(), todayOf(site), site.settings];
  const first = `${[query.get(parameter), month].find((one) => MONTH.test(one ?? '')) ?? today.slice(0, 7)}-01`;
  const length = daysBetween(first, addMonths(first, 1));
  const days = (await eventsByDay(site, filter, first, length)).map((events, index) => {
    const date = addDays(first, index);
    const list = events.length > 0 && <ul>{events.map((one) => entry(site, one, date))}</ul>;
    return {
      date,
      number: index + 1,
      id: `${parameter}-${date}`,
      name: list && dayText(date, formats),
      count: events.length,
      list,
    };
  });

  const start = firstWeekday(site);
  const week = [0, 1, 2, 3, 4, 5, 6];
  const blanks = (weekdayOf(first) - start + 7) % 7;
  const cell = (day: (typeof days)[number] | undefined): Html =>
    day ? (
      <td
        class={day.date < today ? 'is-past' : undefined}
        aria-current={day.date === today ? 'date' : undefined}
        data-day
      >
        <span class="events-number">{day.number}</span>
        {day.name && (
          <a
            class="events-number"
            href={`#${day.id}`}
            aria-label={t.plural(day.count, '{date}: {count} event', '{date}: {count} events', {
              date: day.name,
            })}
          >
            {day.number}
          </a>
        )}
        {day.list}
      </td>
    ) : (
      <td />
    );
  const monthLink = (to: string): string =>
    link({ [parameter]: to.slice(0, 7) }) + (isMain ? '' : `#${parameter}`);
  const step = (months: number, label: string, sign: string): Html => (
    <a
      href={monthLink(addMonths(first, months))}
      rel="nofollow"
      data-step={months}
      aria-label={label}
      title={label}
    >
      {sign}
    </a>
  );
  const Heading = isInWidget ? 'h3' : 'h2';
  const name = site.date(`${first}T00:00:00`, 'month');
  return (
    <div class="events events-month" id={parameter}>
      <div class="events-month-head">
        <Heading>{name}</Heading>
        {!today.startsWith(first.slice(0, 7)) && (
          <a href={monthLink(today)} rel="nofollow" data-step="0">
            {t('Today')}
          </a>
        )}
        {step(-1, t('Previous month'), '‹')}
        {step(1, t('Next month'), '›')}
      </div>
      <table aria-label={name}>
        <thead>
          <tr>
            {week.map((day) => (
              <th scope="col" abbr={nameOf(aDayOn(start + day), 'weekday', formats)}>
                {nameOf(aDayOn(start + day), 'shortWeekday', formats)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {Array.from({ length: Math.ceil((blanks + length) / 7) }, (_, row) => (
            <tr>{week.map((day) => cell(days[row * 7 + day - blanks]))}</tr>
          ))}
        </tbody>
      </table>
      {days.some((day) => day.list) ? (
        <div class="events-agenda">
          {days.map(
            ({ id, name: date, list }) =>
              list && (
                <div id={id} tabindex={-1}>
                  <p>{date}</p>
                  {list}
                </div>
              ),
          )}
        </div>
      ) : (
        <p class="events-none">{t('There are no events in this month.')}</p>
      )}
    </div>
  );
}
