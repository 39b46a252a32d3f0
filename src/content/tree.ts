import { groupBy } from '../kernel/collections.js';

interface Node {
  readonly id: number;
  readonly parent_id: number | null;
}

const MAX_DEPTH = 50;

/**
 * Nests rows under their parents, in their order. No row is lost: one whose parent is missing,
 * that is part of a loop, or that is nested absurdly deep stands at the top.
 */
export function toTree<Row extends Node, Item>(
  rows: readonly Row[],
  make: (row: Row, children: Item[]) => Item,
): Item[] {
  const ids = new Set(rows.map(({ id }) => id));
  const childrenOf = groupBy(rows, (row) => (ids.has(row.parent_id ?? 0) ? row.parent_id : null));
  const placed = new Set<Row>();
  const build = (level: readonly Row[] = [], depth = 0): Item[] =>
    level.flatMap((row) => {
      if (placed.has(row) || depth > MAX_DEPTH) return [];
      placed.add(row);
      return [make(row, build(childrenOf.get(row.id), depth + 1))];
    });
  return [...build(childrenOf.get(null)), ...build(rows)];
}
