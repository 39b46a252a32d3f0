import { createHash } from 'node:crypto';

export type FormEntries = readonly (readonly [name: string, value: string])[];

const MAX_DEPTH = 40;

/** A short text that differs for different JSON values. */
export const fingerprintOf = (value: unknown): string =>
  createHash('sha256')
    .update(JSON.stringify([value]))
    .digest('base64url')
    .slice(0, 12);

/** What a form holds under one name, as it was typed. The dots in the names of inputs make the tree. */
export class FormNode {
  values: string[];
  children = new Map<string, FormNode>();

  constructor(values: readonly string[] = [], children: Iterable<readonly [string, FormNode]> = []) {
    this.values = [...values];
    for (const [name, child] of children) this.children.set(name, child);
  }

  static of(entries: FormEntries): FormNode {
    const root = new FormNode();
    // Browsers send every line end as CRLF, whatever was typed.
    for (const [name, value] of entries) root.at(name).values.push(value.replace(/\r\n?/g, '\n'));
    return root;
  }

  get value(): string {
    return this.values[0] ?? '';
  }

  /** The node at a path, which is made if it is missing. */
  at(path: string): FormNode {
    let node: FormNode = this;
    for (const name of path.split('.', MAX_DEPTH)) {
      const child = node.children.get(name) ?? new FormNode();
      node.children.set(name, child);
      node = child;
    }
    return node;
  }

  /** What a browser would send for it. */
  entries(name = ''): FormEntries {
    const below = [...this.children].flatMap(([key, child]) => child.entries(name ? `${name}.${key}` : key));
    return [...this.values.map((value) => [name, value] as const), ...below];
  }

  /** Whether a browser would send the same for both. Empty inputs do not count. */
  equals(other: FormNode): boolean {
    return JSON.stringify(this.#sent()) === JSON.stringify(other.#sent());
  }

  /** The same for nodes that are equal. */
  fingerprint(): string {
    return fingerprintOf(this.#sent());
  }

  // Rows are named by numbers and keep their order. That of named parts depends on the page.
  #sent(): unknown[] {
    const rank = (name: string): string => (/^\d+$/.test(name) ? '' : name);
    const children = [...this.children]
      .map(([name, child]) => [name, child.#sent()] as const)
      .filter(([, sent]) => sent.length > 0)
      .sort(([a], [b]) => Number(rank(a) > rank(b)) - Number(rank(a) < rank(b)));
    const values = this.values.map((value) => value.replace(/\r\n?/g, '\n').replaceAll('\0', '\ufffd'));
    return [...values.filter(Boolean), ...children];
  }
}
