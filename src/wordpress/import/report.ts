import { getOrSet } from '../../kernel/collections.js';
import { htmlToText, shorten } from '../../kernel/text.js';
import type { Definitions } from '../../schema/definitions.js';
import type { Settings } from '../../schema/settings.js';
import type { WxrItem } from '../wxr/records.js';
import type { ImportReporter } from './importer.js';
import type { UnrenderedName } from './unrendered.js';

/** How many of each thing. Posts are counted by type, and terms by taxonomy. */
export interface ImportCounts {
  authors: number;
  readonly terms: Record<string, number>;
  readonly posts: Record<string, number>;
  comments: number;
  menuItems: number;
  /** Media files. They are counted only if the import was to bring them. */
  files: number;
}

/** One thing that happened to a number of items, with the first few of them. Of files, the first 10,000 are named. */
export interface ImportNote {
  readonly reason: string;
  count: number;
  readonly examples: string[];
}

/** A shortcode or block that nothing renders, and the posts that use it. */
export interface Unrendered extends UnrenderedName {
  /** How many posts use it. */
  count: number;
  /** The first 100 of them, with their ids here. */
  readonly posts: { readonly id: number; readonly type: string; readonly title: string }[];
}

/** What an import did. */
export interface ImportReport {
  /** The names of its files. */
  readonly file: string;
  /** The address of the site that made the export. */
  readonly source: string;
  readonly dryRun: boolean;
  /** Set if a dry run tried only this many posts. The others are counted, but not their comments or faults. */
  readonly sampled?: number | undefined;
  readonly added: ImportCounts;
  /** What an earlier import had brought in, or the site had already. It was not touched. */
  readonly alreadyThere: ImportCounts;
  readonly inferred: Definitions & { readonly settings: Partial<Settings> };
  /** What came in differently from how the file has it. */
  readonly changed: readonly ImportNote[];
  readonly leftOut: readonly ImportNote[];
  /** The most used first. */
  readonly unrendered: readonly Unrendered[];
}

const MAX_EXAMPLES = 10;
const MAX_FILES = 10_000;
const MAX_UNRENDERED = 500;
const MAX_USERS = 100;

export class Notes {
  readonly #notes = new Map<string, ImportNote>();

  add(reason: string, example?: string, count = 1, most = MAX_EXAMPLES): void {
    const note = getOrSet(this.#notes, reason, () => ({ reason, count: 0, examples: [] }));
    note.count += count;
    if (example && note.examples.length < most) note.examples.push(example);
  }

  /** Someone has to see to each file, so a few examples would not do. */
  addFile(reason: string, name: string): void {
    this.add(reason, name, 1, MAX_FILES);
  }

  get all(): ImportNote[] {
    return [...this.#notes.values()];
  }
}

const noCounts = (): ImportCounts => ({
  authors: 0,
  terms: {},
  posts: {},
  comments: 0,
  menuItems: 0,
  files: 0,
});

/** The report while it is being made. */
export class Tally implements ImportReporter {
  source = '';
  sampled: number | undefined;
  readonly added = noCounts();
  readonly alreadyThere = noCounts();
  readonly inferred: { -readonly [Key in keyof ImportReport['inferred']]: ImportReport['inferred'][Key] } = {
    types: [],
    taxonomies: [],
    settings: {},
  };
  readonly changed = new Notes();
  readonly leftOut = new Notes();
  readonly #unrendered = new Map<string, Unrendered>();

  count(isNew: boolean, what: 'terms' | 'posts', name: string): void {
    const counts = (isNew ? this.added : this.alreadyThere)[what];
    counts[name] = (counts[name] ?? 0) + 1;
  }

  countPost(type: string, outcome: 'added' | 'alreadyThere'): void {
    this.count(outcome === 'added', 'posts', type);
  }

  /** A definition that changes twice is listed once. */
  addInferred({ types, taxonomies, fieldSets = [] }: Definitions): void {
    const { inferred } = this;
    const joined = <One extends { name: string; of?: string }>(
      before: readonly One[],
      now: readonly One[],
    ): One[] => [...new Map([...before, ...now].map((one) => [`${one.of} ${one.name}`, one])).values()];
    inferred.types = joined(inferred.types, types);
    inferred.taxonomies = joined(inferred.taxonomies, taxonomies);
    if (fieldSets.length > 0) inferred.fieldSets = joined(inferred.fieldSets ?? [], fieldSets);
  }

  addUnrendered(what: UnrenderedName, { id, type, title }: Unrendered['posts'][number]): void {
    if (this.#unrendered.size >= MAX_UNRENDERED && !this.#unrendered.has(what.name)) return;
    const entry = getOrSet(this.#unrendered, what.name, () => ({ ...what, count: 0, posts: [] }));
    if (entry.count++ < MAX_USERS) entry.posts.push({ id, type, title: htmlToText(title) });
  }

  toReport(file: string, dryRun: boolean): ImportReport {
    const { source, sampled, added, alreadyThere, inferred } = this;
    return structuredClone({
      ...{ file, source, dryRun, ...(sampled !== undefined && { sampled }), added, alreadyThere, inferred },
      changed: this.changed.all,
      leftOut: this.leftOut.all,
      unrendered: [...this.#unrendered.values()].sort((a, b) => b.count - a.count),
    });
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
