import { isRecord, toList } from '../../kernel/check.js';

/** The keys that `_fields` names, each with those below it. `true` is everything. */
export type KeyTree = true | ReadonlyMap<string, KeyTree>;

const MAX_DEPTH = 16;

/** The names in a parameter such as `_fields`: `a,b`, or a list. */
export const namesIn = (param: unknown): string[] =>
  toList(param).flatMap((one) => (typeof one === 'string' ? one.split(/[\s,]+/).filter(Boolean) : []));

export function keyTree(paths: readonly string[]): KeyTree {
  type Branch = Map<string, true | Branch>;
  const add = (branch: Branch, [name = '', ...rest]: readonly string[]): void => {
    const below = rest.length === 0 ? true : (branch.get(name) ?? new Map());
    branch.set(name, below);
    if (below !== true) add(below, rest);
  };
  const root: Branch = new Map();
  for (const path of paths) add(root, path.split('.', MAX_DEPTH));
  return paths.length === 0 ? true : root;
}

const NO_KEYS: KeyTree = new Map();

export const below = (tree: KeyTree, name: string): KeyTree =>
  tree === true ? true : (tree.get(name) ?? NO_KEYS);

export function wants(tree: KeyTree, name: string, part?: string): boolean {
  return tree === true || (tree.has(name) && (part === undefined || wants(below(tree, name), part)));
}

/** A value with only the wanted keys. Those of a list apply to each of its items. */
export function pick(value: unknown, tree: KeyTree): unknown {
  if (tree === true) return value;
  if (Array.isArray(value)) return value.map((item) => pick(item, tree));
  if (!isRecord(value)) return value;
  if (typeof value.toJSON === 'function') return pick(value.toJSON(), tree);
  const kept = Object.entries(value).filter(([name]) => tree.has(name));
  return Object.fromEntries(kept.map(([name, part]) => [name, pick(part, below(tree, name))]));
}
