export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) getOrSet(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function byId<Item extends { readonly id: number }>(items: readonly Item[]): Map<number, Item> {
  const map = new Map<number, Item>();
  for (const item of items) map.set(item.id, item);
  return map;
}

export function getOrSet<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) {
    value = make();
    map.set(key, value);
  }
  return value as Value;
}

/** A function of one text that keeps its first results. It is for texts of which there are few, such as names and patterns. */
export function remembering<Value>(make: (text: string) => Value, most = 2000): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) =>
    known.size < most || known.has(text) ? getOrSet(known, text, () => make(text)) : make(text);
}

/** The different values of a list, without `null` and `undefined`. */
export function distinct<Item>(items: Iterable<Item | null | undefined>): Item[] {
  const found = new Set<Item>();
  for (const item of items) if (item !== null && item !== undefined) found.add(item);
  return Array.from(found);
}

/** The key that was counted most often. */
export function mostCommon<Key>(counts: ReadonlyMap<Key, number>): Key | undefined {
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function increase<Key>(counts: Map<Key, number>, key: Key, by = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + by);
}

export const mapValues = <From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
