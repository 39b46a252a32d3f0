import type { Notation } from '../fields/cell.js';
import { distinct, getOrSet } from '../kernel/collections.js';
import { quote } from '../kernel/errors.js';
import { readerLanguage } from '../kernel/language.js';
import { formatLocalTime } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import { type DateOrder, DateReader, readTime } from './dates.js';
import { type DecimalMark, readNumeral } from './numerals.js';
import type { Question } from './question.js';
import { type Epoch, readDateSerial, readTimeSerial } from './serials.js';

export interface NotationOptions {
  /** How 1.234 and 1,234 are read. */
  readonly decimal?: DecimalMark | undefined;
  /** How 03/04/2026 is read. */
  readonly dateOrder?: DateOrder | undefined;
}

interface Place {
  readonly row: number;
  readonly heading: string;
  /** Set for a workbook's number, which says nothing of how its text is spelled. */
  readonly isTyped: boolean;
}

interface Doubt {
  readonly place: Place;
  readonly text: string;
  readonly readings: [way: string, value: string][];
}

/** A choice between two ways of spelling. Cells that can be read in only one way settle it for the others. */
class Convention {
  readonly #given: string | undefined;
  readonly #seen = new Map<string, Set<string>>();
  readonly #doubts = new Map<string, Doubt>();

  constructor(given: string | undefined) {
    this.#given = given;
  }

  choose(text: string, byWay: Readonly<Record<string, string>>, place: Place): string {
    const readings = Object.entries(byWay);
    const [first, second] = readings;
    if (!first) return text;
    if (!second && !place.isTyped) getOrSet(this.#seen, place.heading, () => new Set()).add(first[0]);
    if (!second || first[1] === second[1]) return first[1];
    getOrSet(this.#doubts, place.heading, () => ({ place, text, readings }));
    return byWay[this.#wayIn(place.heading) ?? ''] ?? text;
  }

  get doubt(): Doubt | undefined {
    return [...this.#doubts.values()].find(({ place }) => !this.#wayIn(place.heading));
  }

  #wayIn(heading: string): string | undefined {
    const ways = distinct(this.#seen.get(heading) ?? [...this.#seen.values()].flatMap((seen) => [...seen]));
    return this.#given ?? (ways.length === 1 ? ways[0] : undefined);
  }
}

/** How one file spells numbers and dates. Its answers hold once every cell has been read through it. */
export class FileNotation {
  readonly #decimal: Convention;
  readonly #order: Convention;
  readonly #dates: DateReader;
  readonly #epoch: Epoch;

  constructor(options: NotationOptions, settings: { language: string; timeZone: string }, epoch: Epoch) {
    this.#epoch = epoch;
    this.#decimal = new Convention(options.decimal);
    this.#order = new Convention(options.dateOrder);
    this.#dates = new DateReader(settings);
  }

  at(place: Place): Notation {
    return {
      numeral: (text) => this.#decimal.choose(text, readNumeral(text), place),
      dateTime: (text) =>
        readDateSerial(text, this.#epoch) ?? this.#order.choose(text, this.#dates.read(text), place),
      time: (text) => readTimeSerial(text, place.isTyped) ?? readTime(text) ?? text,
    };
  }

  get questions(): Question[] {
    const language = readerLanguage() === 'en' ? 'en-GB' : readerLanguage();
    const formats = { language, dateFormat: 'long', timeFormat: 'auto' } as const;
    return [
      ...ask('decimal', this.#decimal.doubt, (way, value) =>
        way === 'comma'
          ? t('{value}: the decimal mark is a comma', { value })
          : t('{value}: the decimal mark is a point', { value }),
      ),
      ...ask('dateOrder', this.#order.doubt, (way, value) => {
        const date = formatLocalTime(value, formats, 'date');
        return way === 'dmy'
          ? t('{date}: the day comes first', { date })
          : t('{date}: the month comes first', { date });
      }),
    ];
  }
}

function ask(
  option: Question['option'],
  doubt: Doubt | undefined,
  label: (way: string, value: string) => string,
): Question[] {
  if (!doubt) return [];
  const { place, text, readings } = doubt;
  return [
    {
      option,
      text: t('Row {row}, "{heading}": what does {value} mean?', {
        row: place.row,
        heading: place.heading,
        value: quote(text),
      }),
      answers: readings.map(([way, value]) => ({ value: way, label: label(way, value) })),
    },
  ];
}
