import {
  htmlToText,
  type ImportReporter,
  InvalidValue,
  isTimeZone,
  unserialize,
  type WxrConverter,
  type WxrItem,
} from 'quoin';
import { faultOf } from '../dates/check.js';
import { addDays, dayOf, offsetText, timeOf, type When, withTime } from '../dates/days.js';
import { plannedStarts } from '../dates/expand.js';
import { type Dates, parseDates, parseWhen, refuse } from '../dates/value.js';
import { event, eventCategory } from '../types.js';
import { repeatsIn } from './recurrence.js';

const [EVENT, VENUE] = ['tribe_events', 'tribe_venue'];

const metaOf = (item: WxrItem | undefined, key: string): string =>
  item?.meta.find(([name]) => name === key)?.[1].trim() ?? '';
const describe = ({ id, title, line }: WxrItem): string =>
  `event ${id} "${htmlToText(title).slice(0, 40)}" (line ${line})`;

/** WordPress also has zones such as `UTC+5.75`. */
function zoneOf(name: string): string | undefined {
  const hours = /^UTC([+-][\d.]+)$/.exec(name)?.[1];
  const zone =
    hours && Math.abs(Number(hours)) < 24 ? offsetText(Math.round(Number(hours) * 60) * 60_000) : name;
  return zone === '+00:00' ? 'UTC' : isTimeZone(zone) ? zone : undefined;
}

function firstOf(item: WxrItem): Dates {
  const isAllDay = /^(yes|1|true)$/i.test(metaOf(item, '_EventAllDay'));
  const [start, end] = [parseWhen(metaOf(item, '_EventStartDate')), metaOf(item, '_EventEndDate')];
  const last = end ? parseWhen(end) : start;
  // A site's day may end in the small hours: from 06:00 to 05:59:59.
  const lastDay = timeOf(last) < timeOf(start) ? addDays(dayOf(last), -1) : dayOf(last);
  return isAllDay
    ? { start: dayOf(start), end: lastDay }
    : { start, end: last === start ? undefined : last, timeZone: zoneOf(metaOf(item, '_EventTimezone')) };
}

/** Throws `InvalidValue` if its rules are more than one rule with further and cancelled dates. */
function byRules(item: WxrItem, first: Dates): Dates | undefined {
  const { rules, exclusions } = repeatsIn(unserialize(metaOf(item, '_EventRecurrence'))?.value);
  if (rules.length === 0) return undefined;
  const [rule, ...more] = rules.filter((one) => !one || 'rule' in one);
  const daysIn = (all: typeof rules): When[] =>
    all.flatMap((one) => (one && 'date' in one ? withTime(one.date, one.time ?? '') : []));
  const excluded = daysIn(exclusions).map(dayOf).sort();
  if (more.length > 0 || rules.includes(undefined) || excluded.length < exclusions.length)
    refuse('Its rules are too many.');
  const dates = parseDates({ ...first, rule: rule?.rule, also: daysIn(rules) });
  const planned = new Set(plannedStarts(dates, excluded.at(-1) ?? dayOf(first.start)).map(dayOf));
  const whole = parseDates({ ...dates, cancelled: excluded.filter((day) => planned.has(day)) });
  const fault = faultOf(whole);
  return fault ? refuse(fault) : whole;
}

function datesOf(item: WxrItem, children: readonly WxrItem[], report: ImportReporter): Dates {
  const first = firstOf(item);
  try {
    const dates = byRules(item, first);
    if (dates) return dates;
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    report.changed.add(
      'An event whose rules could not be converted has only the dates that the export lists',
      describe(item),
    );
  }
  const also = children.filter(({ status }) => status !== 'trash').map((child) => firstOf(child).start);
  return parseDates({ ...first, also });
}

function venueMeta(venue: WxrItem | undefined): [string, string][] {
  const [lat, lng] = [metaOf(venue, '_VenueLat'), metaOf(venue, '_VenueLng')];
  return [
    ['venue_name', htmlToText(venue?.title ?? '')],
    ['venue_street', htmlToText(metaOf(venue, '_VenueAddress'))],
    ['venue_city', htmlToText(metaOf(venue, '_VenueCity'))],
    ['venue_link', asLink(metaOf(venue, '_VenueURL'))],
    ['venue_map', Number(lat) || Number(lng) ? `${lat},${lng}` : ''],
  ];
}

const asLink = (text: string): string => (/^[\w-]+(\.[\w-]+)+(\/|$)/.test(text) ? `https://${text}` : text);

function toEvent(
  item: WxrItem,
  children: readonly WxrItem[],
  venue: WxrItem | undefined,
  report: ImportReporter,
): WxrItem {
  const added = [...venueMeta(venue), ['registration', asLink(metaOf(item, '_EventURL'))] as const];
  try {
    added.push(['dates', JSON.stringify(datesOf(item, children, report))]);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    report.changed.add(
      'An event has no dates, since they could not be read',
      `${describe(item)}: ${error.message}`,
    );
  }
  for (const child of children)
    report.changed.add('An occurrence that was a post of its own is a date of its event', describe(child));
  return {
    ...item,
    type: event.name,
    parent: 0,
    meta: [...item.meta, ...added.filter(([, text]) => text !== '')],
    comments: [...item.comments, ...children.flatMap(({ comments }) => comments)],
    otherLinks: children.map(({ link }) => link),
  };
}

/** Makes events of those of The Events Calendar. Its venues also stay posts, since they hold more than an event's venue does. */
export const eventsCalendar: WxrConverter = {
  types: [EVENT, VENUE],
  taxonomies: { tribe_events_cat: eventCategory.name },
  convert(items, report) {
    const byId = new Map(items.map((item) => [item.id, item]));
    const children = new Map<number, WxrItem[]>();
    const isChild = ({ type, parent }: WxrItem): boolean =>
      type === EVENT && parent !== 0 && byId.get(parent)?.type === EVENT && byId.get(parent)?.parent === 0;
    for (const child of items.filter(isChild))
      if (!children.get(child.parent)?.push(child)) children.set(child.parent, [child]);

    return items.flatMap((item) => {
      if (item.type !== EVENT) return item;
      if (isChild(item)) return [];
      const venueId = Number(metaOf(item, '_EventVenueID'));
      const venue = venueId && byId.get(venueId)?.type === VENUE ? byId.get(venueId) : undefined;
      const isShown = venue?.status === 'publish' && venue.password === '';
      if (venueId && !isShown)
        report.leftOut.add('An event’s venue is not in the file, or is not public', describe(item));
      // An occurrence whose event is not in the file carries the rule of the whole series.
      const own =
        item.parent === 0 ? item : { ...item, meta: item.meta.filter(([key]) => key !== '_EventRecurrence') };
      return toEvent(own, children.get(item.id) ?? [], isShown ? venue : undefined, report);
    });
  },
};
