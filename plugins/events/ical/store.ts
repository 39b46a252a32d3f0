import { createHash } from 'node:crypto';
import {
  htmlToText,
  type ImportContext,
  InvalidValue,
  type Post,
  type PostInput,
  type Site,
  textToHtml,
  ValidationError,
} from 'quoin';
import { refuse } from '../dates/value.js';
import { event } from '../types.js';
import { datesIn, type Reading } from './entry-dates.js';
import { uidOf } from './feed.js';
import { type Calendar, type Component, unescaped } from './read.js';
import { Zones } from './zones.js';

const BATCH = 50;
const ALL_STATUSES = ['draft', 'pending', 'future', 'publish', 'private', 'trash'];

/** An entry, with those that change one of its occurrences. */
interface Group {
  readonly uid: string;
  readonly entry: Component;
  readonly changes: Component[];
}

type Known = Pick<Post, 'id' | 'status' | 'meta'>;

const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);
const oneLine = (text: string, length = 500): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, length)
    .replace(/\p{Cs}$/u, '');
const lone = (entry: Component, uid: string): Group => ({
  uid: `${uid}/${entry.value('RECURRENCE-ID')}`,
  entry,
  changes: [],
});

function groupsOf(entries: readonly Component[]): Group[] {
  const groups = new Map<string, Group>();
  const uidIn = (entry: Component): string =>
    entry.text('UID') || digestOf([entry.text('SUMMARY'), entry.value('DTSTART')]);
  const sequence = (entry: Component): number => Number(entry.value('SEQUENCE')) || 0;
  // Of several versions the latest is set last.
  const inTurn = entries.toSorted((a, b) => sequence(a) - sequence(b));
  for (const entry of inTurn.filter((one) => !one.value('RECURRENCE-ID'))) {
    const earlier = groups.get(uidIn(entry))?.entry;
    // Some programs give all their events one UID.
    const isOther =
      earlier &&
      sequence(earlier) === sequence(entry) &&
      ['DTSTART', 'SUMMARY'].some((name) => earlier.value(name) !== entry.value(name));
    const uid =
      uidIn(entry) + (isOther ? `/${digestOf([entry.text('SUMMARY'), entry.value('DTSTART')])}` : '');
    groups.set(uid, { uid, entry, changes: [] });
  }
  for (const change of inTurn.filter((one) => one.value('RECURRENCE-ID'))) {
    const alone = lone(change, uidIn(change));
    if (!groups.get(uidIn(change))?.changes.push(change)) groups.set(alone.uid, alone);
  }
  return [...groups.values()].sort((a, b) => a.entry.line - b.entry.line);
}

/** Google's descriptions are HTML. Its words and the addresses of its links are kept, and nothing of it runs. */
function contentOf(description: string): string {
  if (!/<(br|\/p|\/a|\/b|\/li|\/div|\/span|\/i|\/u)\s*\/?>/i.test(description))
    return textToHtml(description);
  const lines = description
    .replace(/<a\s[^<>]*?href="(https?:[^"<>]*)"[^<>]*>([^<]*)<\/a>/gi, (_, link, text) =>
      text === link ? text : `${text} (${link})`,
    )
    .replace(/<\/(p|div|ul|ol)>/gi, '\n\n')
    .split(/\n|<br\s*\/?>|<\/li>/i);
  return textToHtml(lines.map(htmlToText).join('\n'));
}

function statusOf(entry: Component): 'draft' | 'private' | 'publish' {
  if (entry.value('STATUS').toUpperCase() === 'CANCELLED') return 'draft';
  return /^(PUBLIC)?$/i.test(entry.value('CLASS')) ? 'publish' : 'private';
}

function venueOf(entry: Component): NonNullable<NonNullable<PostInput<typeof event>['fields']>['venue']> {
  const [lat = Number.NaN, lng = Number.NaN] = unescaped(entry.value('GEO'))
    .split(/[;,]/)
    .map(Number.parseFloat);
  const isOnMap = Math.abs(lat) <= 90 && Math.abs(lng) <= 180;
  return {
    name: oneLine(entry.text('LOCATION').replace(/(?<!\s)\s*\n/g, ', ')) || null,
    ...(isOnMap && { map: { lat, lng } }),
  };
}

const categoriesOf = (entry: Component): { name: string }[] =>
  entry
    .all('CATEGORIES')
    .flatMap(({ value }) => value.match(/(?:\\.|[^,\\])+/g) ?? [])
    .map((name) => ({ name: oneLine(unescaped(name), 200) }))
    .filter(({ name }) => /[\p{L}\p{N}]/u.test(name));

async function knownEvents(site: Site): Promise<Map<string, Known>> {
  const known = new Map<string, Known>();
  for (let after = 0; ; ) {
    const { posts } = await site.query(event, {
      where: { id: { gt: after } },
      orderBy: { id: 'asc' },
      status: ALL_STATUSES,
      limit: 500,
    });
    for (const post of posts as Post[])
      known.set(uidOf(site, post), { id: post.id, status: post.status, meta: post.meta });
    if (posts.length === 0) return known;
    after = posts.at(-1)?.id ?? after;
  }
}

/** Adds or updates one event, and returns the entries that turned out to be events of their own. */
async function storeGroup(
  site: Site,
  group: Group,
  known: Map<string, Known>,
  reading: Reading,
  { report }: ImportContext,
): Promise<Group[]> {
  const { uid, entry, changes } = group;
  const fault = [entry, ...changes].find((one) => one.fault)?.fault;
  if (fault) refuse(fault);
  const { dates, strays } = datesIn(entry, changes, reading);
  const [before, status] = [known.get(uid), statusOf(entry)];
  const input = {
    title: oneLine(entry.text('SUMMARY')),
    content: contentOf(entry.text('DESCRIPTION')),
    fields: { dates, venue: venueOf(entry) },
    terms: { event_category: { add: categoriesOf(entry) } },
  };
  const meta = { _uid: uid, _ical_digest: digestOf([input, status]), _ical_status: status };
  // An event that was made here is the original of its entry. One that was edited here stays so until its entry changes.
  const isCurrent =
    before &&
    (before.status === 'trash' || !before.meta._uid || before.meta._ical_digest === meta._ical_digest);
  if (!isCurrent) {
    const isNewStatus = before?.meta._ical_status !== status;
    const saved = await site.save(event, {
      ...input,
      ...(before && { id: before.id }),
      ...(isNewStatus && { status }),
      meta,
    });
    known.set(uid, { id: saved.id, status: saved.status, meta });
    if (before) reading.note('An event was updated, since its entry has changed');
    if (isNewStatus && status !== 'publish')
      reading.note(
        status === 'draft'
          ? 'A cancelled event is a draft'
          : 'An event that is not public in its calendar is private',
      );
  }
  report.countPost(event.name, before ? 'alreadyThere' : 'added');
  return strays.map((stray) => lone(stray, uid));
}

export async function storeCalendars(
  site: Site,
  calendars: readonly Calendar[],
  context: ImportContext,
): Promise<void> {
  const { report, progress } = context;
  const known = await knownEvents(site);
  for (const [index, { file, root }] of calendars.entries()) {
    const describe = (entry: Component): string =>
      `"${oneLine(entry.text('SUMMARY'), 60)}" (${file}, line ${entry.line})`;
    for (const other of root.children.filter(({ name }) => name === 'VTODO' || name === 'VJOURNAL'))
      report.leftOut.add('Tasks and notes are not events', describe(other));
    const zones = new Zones(root, site.settings.timeZone, (name, zone) =>
      report.changed.add(
        'No known time zone changes its clocks as the file says, so one offset stands for it',
        `"${name}" is ${zone}`,
      ),
    );
    const groups = groupsOf(root.children.filter(({ name }) => name === 'VEVENT'));
    for (let done = 0; done < groups.length; ) {
      await site.transaction(async () => {
        for (const group of groups.slice(done, done + BATCH)) {
          const note = (reason: string): void => report.changed.add(reason, describe(group.entry));
          try {
            groups.push(...(await storeGroup(site, group, known, { zones, note }, context)));
          } catch (error) {
            if (!(error instanceof InvalidValue || error instanceof ValidationError)) throw error;
            const reason =
              error instanceof ValidationError
                ? error.issues.map(({ message }) => message).join(' ')
                : error.message;
            report.leftOut.add(`An entry could not be imported. ${reason}`, describe(group.entry));
          }
          done++;
        }
      });
      await progress((index + done / groups.length) / calendars.length);
    }
  }
}
