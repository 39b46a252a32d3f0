import type { PostRow } from '../db/tables.js';
import type { Check } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { getOrSet } from '../kernel/collections.js';
import type { PostType } from './post-type.js';

/** Stored values that a field's declaration does not allow. They are kept as they are. */
export interface Misfit {
  readonly type: string;
  readonly field: string;
  /** How many posts have one. */
  readonly count: number;
  /** The first few. */
  readonly examples: readonly { readonly id: number; readonly message: string }[];
}

export class MisfitReport {
  readonly #type: PostType;
  readonly #found = new Map<string, { count: number; examples: Misfit['examples'][number][] }>();

  constructor(type: PostType) {
    this.#type = type;
  }

  inspect({ id, fields }: Pick<PostRow, 'id' | 'fields'>): void {
    const check: Check = { path: '', issues: [], complete: false };
    const values = readFields(this.#type.fields, JSON.parse(fields), check);
    for (const [path, field] of Object.entries(this.#type.fields)) {
      field.check(values[path], undefined, { ...check, path });
    }
    const messages = new Map(check.issues.map(({ path, message }) => [path.split('.')[0] ?? '', message]));
    for (const [name, message] of messages) {
      const found = getOrSet(this.#found, name, () => ({ count: 0, examples: [] }));
      if (found.count++ < 5) found.examples.push({ id, message });
    }
  }

  get misfits(): Misfit[] {
    return [...this.#found].map(([field, found]) => ({ type: this.#type.name, field, ...found }));
  }
}

export function describeMisfit({ type, field, count, examples }: Misfit): string {
  const posts = count === 1 ? '1 post keeps a value' : `${count} posts keep values`;
  return `Type "${type}", field "${field}": ${posts} that it does not allow. Post ${examples[0]?.id}: ${examples[0]?.message}`;
}
