import { DeclarationError } from './errors.js';

/** Takes a registration back. Calling it again does nothing. */
export type Remove = () => void;

/** Named things of one kind, each with the plugin that owns it. */
export class Registry<Value> {
  readonly #noun: string;
  readonly #replaceable: boolean;
  readonly #entries = new Map<string, { value: Value; owner: string }[]>();

  /** In a `replaceable` registry a later entry hides an earlier one of its name until it is removed. */
  constructor(noun: string, { replaceable = false } = {}) {
    this.#noun = noun;
    this.#replaceable = replaceable;
  }

  add(name: string, value: Value, owner: string): Remove {
    const earlier = this.#entries.get(name) ?? [];
    if (earlier[0] && !this.#replaceable) {
      throw new DeclarationError(
        `The ${this.#noun} "${name}" is declared twice, by ${earlier[0].owner} and by ${owner}. Rename one.`,
      );
    }
    const entry = { value, owner };
    this.#entries.set(name, [...earlier, entry]);
    return () => {
      const left = this.#entries.get(name)?.filter((other) => other !== entry) ?? [];
      if (left.length > 0) this.#entries.set(name, left);
      else this.#entries.delete(name);
    };
  }

  get(name: string): Value | undefined {
    return this.#entries.get(name)?.at(-1)?.value;
  }

  names(): string[] {
    return [...this.#entries.keys()];
  }

  values(): Value[] {
    return this.names().map((name) => this.get(name) as Value);
  }
}
