import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import { type Branch, unionAll } from './selection.js';

// Up to this many matches, or where they are this thinly spread, reading all their ids is the cheaper way.
const FEW_MATCHES = 1000;
const MIN_DENSITY = 1 / 200;
const MAX_PROBES = 20_000;

/**
 * The first `count` matches in a random order that the seed fixes. The table is never sorted: ids are
 * drawn from its range and kept if they match, which gives each match the same chance.
 */
export async function randomIds(
  db: Database,
  branches: readonly Branch[],
  { total, count, seed }: { total: number; count: number; seed: number },
): Promise<number[]> {
  const wanted = Math.min(count, total);
  const select = (ids?: readonly number[]): Promise<{ id: number }[]> =>
    db.all(
      sql`${unionAll(branches.map(({ id, from }) => sql`select ${id} as id ${from} ${ids ? sql`and ${db.syntax.isIn(id, ids)}` : sql``}`))}`,
    );
  const [lowest, size] = total > FEW_MATCHES ? await idRange(db, branches) : [0, Infinity];

  if (total / size < MIN_DENSITY) {
    const ids = (await select()).map(({ id }) => id).sort((a, b) => a - b);
    return shuffled(ids.length, seed)(wanted).map((place) => ids[place] as number);
  }
  const draw = shuffled(size, seed);
  const found: number[] = [];
  while (found.length < wanted) {
    const probes = Math.min(Math.ceil(((wanted - found.length) * 2 + 20) * (size / total)), MAX_PROBES);
    const drawn = draw(probes).map((place) => lowest + place);
    if (drawn.length === 0) break;
    const matching = new Set((await select(drawn)).map(({ id }) => id));
    found.push(...drawn.filter((id) => matching.has(id)));
  }
  return found.slice(0, wanted);
}

async function idRange(db: Database, branches: readonly Branch[]): Promise<[lowest: number, size: number]> {
  const selects = branches.flatMap(({ scope }) =>
    ['min', 'max'].map(
      (end) => sql`select ${sql.raw(end)}(id) as id from ${sql.id(scope.type.lookup.table)}`,
    ),
  );
  const ends = (await db.all(sql<{ id: number | null }>`${unionAll(selects)}`)).flatMap(({ id }) => id ?? []);
  return [Math.min(...ends), Math.max(...ends) - Math.min(...ends) + 1];
}

/** Deals the numbers below `size` in a random order, using memory only for those that were dealt. */
function shuffled(size: number, seed: number): (count: number) => number[] {
  const random = generator(seed);
  const moved = new Map<number, number>();
  let dealt = 0;
  return (count) =>
    Array.from({ length: Math.min(count, size - dealt) }, () => {
      const place = dealt + Math.floor(random() * (size - dealt));
      const number = moved.get(place) ?? place;
      moved.set(place, moved.get(dealt) ?? dealt);
      dealt++;
      return number;
    });
}

// A counter passed through an integer hash.
function generator(seed: number): () => number {
  const mix = (value: number): number => {
    let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
    return bits ^ (bits >>> 16);
  };
  let state = mix(seed);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (mix(state) >>> 0) / 2 ** 32;
  };
}
