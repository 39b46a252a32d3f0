import { getOrSet } from '../../kernel/collections.js';
import { htmlToText, shorten } from '../../kernel/text.js';
import type { Definitions } from '../../schema/definitions.js';
import type { Settings } from '../../schema/settings.js';
import type { WxrItem } from '../wxr/records.js';

/** How many of each thing. Posts are counted by type, and terms by taxonomy. */
export interface ImportCounts {
  authors: number;
  readonly terms: Record<string, number>;
  readonly posts: Record<string, number>;
  comments: number;
  menuItems: number;
}

/** One thing that happened to a number of items, with the first few of them. */
export interface ImportNote {
  readonly reason: string;
  count: number;
  readonly examples: string[];
}

/** What an import did. */
export interface ImportReport {
  readonly file: string;
  /** The address of the site that made the export. */
  readonly source: string;
  readonly dryRun: boolean;
  readonly added: ImportCounts;
  /** What an earlier import had brought in, or the site had already. It was not touched. */
  readonly alreadyThere: ImportCounts;
  readonly inferred: Definitions & { readonly settings: Partial<Settings> };
  /** What came in differently from how the file has it. */
  readonly changed: readonly ImportNote[];
  readonly leftOut: readonly ImportNote[];
}

const MAX_EXAMPLES = 10;

export class Notes {
  readonly #notes = new Map<string, ImportNote>();

  add(reason: string, example?: string, count = 1): void {
    const note = getOrSet(this.#notes, reason, () => ({ reason, count: 0, examples: [] }));
    note.count += count;
    if (example && note.examples.length < MAX_EXAMPLES) note.examples.push(example);
  }

  get all(): ImportNote[] {
    return [...this.#notes.values()];
  }
}

const noCounts = (): ImportCounts => ({ authors: 0, terms: {}, posts: {}, comments: 0, menuItems: 0 });

/** The report while it is being made. */
export class Tally {
  readonly added = noCounts();
  readonly alreadyThere = noCounts();
  readonly changed = new Notes();
  readonly leftOut = new Notes();

  count(isNew: boolean, what: 'terms' | 'posts', name: string): void {
    const counts = (isNew ? this.added : this.alreadyThere)[what];
    counts[name] = (counts[name] ?? 0) + 1;
  }
}

export function describeItem({
  type,
  id,
  title,
  line,
}: Pick<WxrItem, 'type' | 'id' | 'title' | 'line'>): string {
  return `${type}${id ? ` ${id}` : ''}${title && ` "${shorten(htmlToText(title), 40)}"`} (line ${line})`;
}
