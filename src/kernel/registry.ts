import { DeclarationError } from './errors.js';

/** Takes a registration back. Calling it again does nothing. */
export type Remove = () => void;

interface Entry<Value> {
  readonly value: Value;
  readonly owner: string;
  readonly rank: number;
}

const byRank = (a: Entry<unknown>, b: Entry<unknown>): number => a.rank - b.rank;

/** Named things of one kind, each with the plugin that owns it. */
export class Registry<Value> {
  readonly #noun: string;
  readonly #replaceable: boolean;
  readonly #entries = new Map<string, Entry<Value>[]>();

  /** In a `replaceable` registry a later entry hides an earlier one of its name until it is removed. */
  constructor(noun: string, { replaceable = false } = {}) {
    this.#noun = noun;
    this.#replaceable = replaceable;
  }

  /** An entry of a higher `rank` counts as later, so that the order does not depend on when a plugin was switched on. */
  add(name: string, value: Value, owner: string, rank = 0): Remove {
    const earlier = this.#entries.get(name) ?? [];
    if (earlier[0] && !this.#replaceable) {
      throw new DeclarationError(
        `The ${this.#noun} "${name}" is declared twice, by ${earlier[0].owner} and by ${owner}. Rename one.`,
      );
    }
    const entry = { value, owner, rank };
    this.#entries.set(name, [...earlier, entry].sort(byRank));
    return () => {
      const left = this.#entries.get(name)?.filter((other) => other !== entry) ?? [];
      if (left.length > 0) this.#entries.set(name, left);
      else this.#entries.delete(name);
    };
  }

  get size(): number {
    return this.#entries.size;
  }

  get(name: string): Value | undefined {
    return this.#entries.get(name)?.at(-1)?.value;
  }

  entries(): [name: string, value: Value][] {
    if (this.#entries.size === 0) return [];
    return [...this.#entries]
      .map(([name, all]) => ({ name, ...(all.at(-1) as Entry<Value>) }))
      .sort(byRank)
      .map(({ name, value }) => [name, value]);
  }

  names(): string[] {
    return this.entries().map(([name]) => name);
  }

  values(): Value[] {
    return this.entries().map(([, value]) => value);
  }

  /** A line for each entry, hidden ones too. */
  describe(): string[] {
    return [...this.#entries].flatMap(([name, all]) =>
      all.map(({ owner }) => `${this.#noun} "${name}" of ${owner}`),
    );
  }
}
