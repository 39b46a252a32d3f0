import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import ICAL from 'ical.js';
import { type ImportContext, ImportError, type ImportFile } from 'quoin';

export interface Property {
  readonly parameters: Readonly<Record<string, unknown>>;
  /** As it is written. */
  readonly value: string;
}

/** What stands between a `BEGIN` and its `END`. */
export class Component {
  readonly name: string;
  readonly line: number;
  readonly children: Component[] = [];
  readonly #properties = new Map<string, Property[]>();
  /** Set if it cannot be trusted. */
  fault: string | undefined;

  constructor(name: string, line: number) {
    [this.name, this.line] = [name, line];
  }

  add(name: string, property: Property): void {
    if (!this.#properties.get(name)?.push(property)) this.#properties.set(name, [property]);
  }

  all(name: string): readonly Property[] {
    return this.#properties.get(name) ?? [];
  }

  value(name: string): string {
    return this.all(name)[0]?.value.trim() ?? '';
  }

  text(name: string): string {
    return unescaped(this.value(name)).trim();
  }
}

export const unescaped = (value: string): string =>
  value.replace(/\\([nN\\;,:"])/g, (_, mark: string) => (mark.toLowerCase() === 'n' ? '\n' : mark));

/** One `VCALENDAR`, and the name of its file. */
export interface Calendar {
  readonly file: string;
  readonly root: Component;
}

// The library would refuse a whole file for one wrong value, and take some others for what they are not. So it only splits lines.
const UNTYPED = { value: {}, property: {}, param: {} };
const TOP = ['VEVENT', 'VTODO', 'VJOURNAL', 'VFREEBUSY', 'VTIMEZONE'];
/** Each END is looked for among all that are open. */
const MAX_DEPTH = 20;
const SAYS_WHEN = /^(DTSTART|DTEND|DURATION|RRULE|EXRULE|RDATE|EXDATE|RECURRENCE-ID)\b/i;
/** A larger file is left to `text()`, which stops reading at its limit. */
const MAX_MENDED_BYTES = 100 * 1024 ** 2;

/** Some programs fold a line in the middle of a character, which has to be undone before it is decoded. */
async function textOf(file: ImportFile, encoding: string | undefined): Promise<string> {
  if (encoding || (await stat(file.path)).size > MAX_MENDED_BYTES) return file.text();
  const bytes = await readFile(file.path, 'latin1');
  const whole = bytes.replace(/(\r?\n[ \t])([\x80-\xbf]+)/g, '$2$1');
  const mended = whole === bytes ? undefined : Buffer.from(whole, 'latin1');
  return mended && isUtf8(mended)
    ? mended
        .toString()
        .replace(/^\ufeff/, '')
        .replace(/\r\n?/g, '\n')
    : file.text();
}

function* unfolded(text: string): Generator<[text: string, line: number]> {
  let held: [string, number] | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    if (line === '') continue;
    if (held && /^[ \t]/.test(line)) held[0] += line.slice(1);
    else {
      if (held) yield held;
      held = [line.trimStart(), index + 1];
    }
  }
  if (held) yield held;
}

function addLine(component: Component, text: string, line: number): void {
  try {
    const [name, parameters, , value] = ICAL.parse.property(text, UNTYPED as never) as [
      string,
      Property['parameters'],
      string,
      unknown,
    ];
    component.add(name.toUpperCase(), { parameters, value: String(value) });
  } catch {
    if (SAYS_WHEN.test(text)) component.fault ??= `Line ${line} cannot be read.`;
  }
}

function calendarsIn(text: string): Component[] {
  const [calendars, open]: [Component[], Component[]] = [[], []];
  const closeFrom = (depth: number): void => {
    for (const component of open.splice(depth)) component.fault ??= `It has no END:${component.name}.`;
  };
  for (const [content, line] of unfolded(text)) {
    const [, edge, name = ''] = /^(BEGIN|END):\s*(\S+)\s*$/.exec(content.slice(0, 80).toUpperCase()) ?? [];
    if (edge === 'BEGIN') {
      if (name === 'VCALENDAR' || TOP.includes(name)) closeFrom(name === 'VCALENDAR' ? 0 : 1);
      closeFrom(MAX_DEPTH);
      const component = new Component(name, line);
      const isCalendar = name === 'VCALENDAR';
      (isCalendar ? calendars : open.at(-1)?.children)?.push(component);
      if (isCalendar || open.length > 0) open.push(component);
    } else if (edge === 'END') {
      const depth = open.findLastIndex((one) => one.name === name);
      if (depth >= 0) open.length = depth;
    } else if (open.length > 0) addLine(open.at(-1) as Component, content, line);
  }
  closeFrom(0);
  return calendars;
}

export async function readCalendars(
  files: readonly ImportFile[],
  { options, report, progress }: ImportContext,
): Promise<Calendar[]> {
  const all: Calendar[] = [];
  for (const [index, file] of files.entries()) {
    const text = await textOf(file, options.encoding);
    const roots = calendarsIn(text);
    if (roots.length === 0)
      throw new ImportError(
        `${file.name}: It has no BEGIN:VCALENDAR, so it is not an iCalendar file. Nothing was imported.`,
      );
    if (roots.some((root) => root.value('VERSION') === '1.0'))
      throw new ImportError(
        `${file.name}: It is vCalendar 1.0. Export it as iCalendar. Nothing was imported.`,
      );
    if (roots.some((root) => root.fault))
      report.leftOut.add('A file has no END:VCALENDAR, so it may have been cut off', file.name);
    if (text.includes('\ufffd'))
      report.changed.add('Characters that were unreadable in the file are \ufffd', file.name);
    all.push(...roots.map((root) => ({ file: file.name, root })));
    await progress((index + 1) / files.length);
  }
  return all;
}
