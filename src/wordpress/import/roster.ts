import type { PostRow } from '../../db/tables.js';
import { getOrSet } from '../../kernel/collections.js';
import type { WxrItem } from '../wxr/records.js';

/** FNV-1a, cut to a size that V8 keeps without an object. Empty text is 0. */
export function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return text === '' ? 0 : hash >>> 2 || 1;
}

const printsOf = ({ date, slug, title, content }: WxrItem): number[] =>
  [date.local ?? date.utc ?? '', slug, title, content].map(fingerprint);

const marksFrom = (type: string | undefined, prints: readonly number[]): string =>
  `${type} ${prints.map((print) => print.toString(36)).join(' ')}`;

/** The marks that a stored post would have in an export, apart from its content. */
export const marksOfRow = ({
  type,
  date,
  slug,
  title,
}: Pick<PostRow, 'type' | 'date' | 'slug' | 'title'>): string =>
  marksFrom(type, [...[date, slug, title].map(fingerprint), -1]);

/** The little that is kept in memory of each post of a file, by its place in the file. */
export class Roster {
  readonly ids: number[] = [];
  readonly parents: number[] = [];
  readonly types: string[] = [];
  readonly #prints: number[] = [];
  readonly #first = new Map<number, number>();
  readonly #typeNames = new Map<string, string>();

  add(item: WxrItem): number {
    const place = this.ids.push(item.id) - 1;
    this.parents.push(item.parent);
    // One string for each type, or a million items would keep the text that theirs were cut from.
    this.types.push(getOrSet(this.#typeNames, item.type, () => item.type));
    this.#prints.push(...printsOf(item));
    if (item.id && !this.#first.has(item.id)) this.#first.set(item.id, place);
    return place;
  }

  /** The first item with this id, which is the one that references mean. */
  placeOf(id: number): number | undefined {
    return this.#first.get(id);
  }

  parentOf(place: number): number | undefined {
    return this.placeOf(this.parents[place] ?? 0);
  }

  hasSlug(place: number, slug: string): boolean {
    return this.#prints[place * 4 + 1] === fingerprint(slug);
  }

  /** Its type, and fingerprints of its date, slug, title and content. */
  marks(place: number): string {
    return marksFrom(this.types[place], this.#prints.slice(place * 4, place * 4 + 4));
  }
}

/** Whether two items with the same id on the same site are one post, perhaps edited between two exports. */
export function isSamePost(earlierMarks: string, marks: string): boolean {
  const [earlier, now] = [earlierMarks.split(' '), marks.split(' ')];
  const [type, date, slug, title, content] = earlier.map((mark, index) => Number(mark === now[index]));
  // A draft has no slug, and gets a new date when it is published, and at each save before that.
  const keptItsTitle = title === 1 && now[3] !== '0';
  const wasDraft = earlier[2] === '0' && (now[2] !== '0' || keptItsTitle);
  return type === 1 && 2 * (date ?? 0) + (wasDraft ? 2 : (slug ?? 0)) + (title ?? 0) + (content ?? 0) >= 3;
}
