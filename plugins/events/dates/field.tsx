import { defineFieldType, field, type Index, type KeyTypes } from 'quoin';
import { DatesInput } from '../input/input.js';
import { fromForm, isBlankForm, isForm, toForm } from '../input/parts.js';
import { faultOf } from './check.js';
import { asLocalTime, dayOf, timeOf } from './days.js';
import { type Dates, isRecord, parseDates } from './value.js';
import { daysText, repeatText, timesText, zoneText } from './words.js';

const [moments, times] = [field.dateTime().keys[0] as Index, field.time().keys[0] as Index];
const when = { type: 'string', description: 'A day or a local time: 2026-03-29 or 2026-03-29T19:30:00' };
const whens = { type: 'array', items: when };

/** The kind of field that says when an event takes place. A query compares it by its first start. */
export const eventDates = defineFieldType<
  object,
  Dates,
  Dates | string,
  { '': KeyTypes<string>; '.time': KeyTypes<string> }
>('eventDates', {}, () => ({
  parse: (input) => parseDates(isForm(input) ? fromForm(input) : input),
  check: faultOf,
  index: {
    storage: 'text',
    periods: true,
    encode: (part) => moments.encode(isRecord(part) ? asLocalTime(String(part.start)) : part),
  },
  parts: { time: { storage: 'text', encode: times.encode, of: ({ start }) => timeOf(start) || null } },
  json: {
    type: 'object',
    properties: {
      start: when,
      end: when,
      timeZone: { type: 'string' },
      rule: { type: 'string' },
      also: whens,
      cancelled: whens,
      moved: {
        type: 'array',
        items: {
          type: 'object',
          properties: { from: when, start: when, end: when, title: { type: 'string' } },
        },
      },
    },
  },
  label: 'set',
  Input: DatesInput,
  toForm,
  isBlank: isBlankForm,
  toMeta: (dates) => JSON.stringify(dates),
  toCell: (dates) =>
    Object.keys(dates).length === 1 ? dates.start.replace('T', ' ') : JSON.stringify(dates),
  fromCell(text, notation) {
    if (text.startsWith('{')) return text;
    const start = notation.dateTime(text);
    return timeOf(start) === '00:00:00' && !text.includes(':') ? dayOf(start) : start;
  },
  toText: ({ start }) => dayOf(start),
  show(dates, display) {
    const [hours, repeat] = [timesText(dates, display), repeatText(dates, display)];
    return (
      <span class="event-dates">
        <time datetime={dates.start}>{daysText(dates, display)}</time>
        {hours && (
          <span class="event-dates-times">{`, ${hours}${dates.timeZone ? ` (${zoneText(dates.timeZone)})` : ''}`}</span>
        )}
        {repeat && [<br />, <small>{repeat}</small>]}
      </span>
    );
  },
}));
