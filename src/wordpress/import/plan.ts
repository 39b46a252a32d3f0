import { setImmediate as breathe } from 'node:timers/promises';
import type { Database } from '../../db/database.js';
import { reserveIdsUpTo, takeIds } from '../../db/sequences.js';
import { sql } from '../../db/sql.js';
import type { OriginRow } from '../../db/tables.js';
import { getOrSet, groupBy } from '../../kernel/collections.js';
import { DELETED } from './deleted.js';
import { type Origin, originsOf } from './origins.js';
import { isSamePost, marksOfRow, type Roster } from './roster.js';
import type { Survey } from './survey.js';

const BATCH = 5000;
const REPEAT = -1;

/**
 * The id that each post of a file gets. It is stored before any post is, so that references can point
 * ahead, and an import that is stopped and run again gives every post the same id.
 */
export class Plan {
  readonly #roster: Roster;
  readonly #ids: number[];
  readonly #earlier: ReadonlyMap<number, readonly Origin[]>;
  readonly #inLoop = new Set<number>();
  readonly #deleted = new Set<number>();
  /** Whether any post is known here by another id than it had. */
  movesIds = false;
  /** Whether the site has posts that did not come from the old one. */
  sharesSite = false;

  private constructor(roster: Roster, earlier: ReadonlyMap<number, readonly Origin[]>) {
    this.#roster = roster;
    this.#earlier = earlier;
    this.#ids = roster.ids.map(() => 0);
  }

  /** Call it inside a transaction. */
  static async make(
    db: Database,
    { roster, oldSite, carried }: Survey,
    restoreDeleted: boolean,
  ): Promise<Plan> {
    const source = oldSite.name;
    const plan = new Plan(roster, await originsOf(db, source, 'post'));
    plan.#markRepeats();
    plan.#recognize();
    await reserveIdsUpTo(
      db,
      'posts',
      roster.ids.reduce((a, b) => Math.max(a, b), 0),
    );
    const others = await db.all(sql`
      select id from posts
      where not exists (select 1 from origins where kind = 'post' and new_id = posts.id and source = ${source})
      limit 1`);
    plan.sharesSite = others.length > 0;
    await plan.#assign(db, source, carried !== undefined);
    if (restoreDeleted)
      await db.run(sql`delete from origins where kind = ${DELETED} and ${db.isIn('new_id', plan.#ids)}`);
    for (const origins of (await originsOf(db, source, DELETED)).values())
      for (const { new_id } of origins) plan.#deleted.add(new_id);
    plan.#findLoops();
    plan.movesIds ||= [...plan.#earlier].some(([old, origins]) =>
      origins.some(({ new_id }) => new_id !== old),
    );
    return plan;
  }

  /** The id of the item at this place. One that only repeats an earlier item has none. */
  idAt(place: number): number | undefined {
    const id = this.#ids[place];
    return id === REPEAT ? undefined : id;
  }

  /** The id here of the post that had this one, in this file or an earlier one from the same site. */
  idOf(old: number): number | undefined {
    const place = this.#roster.placeOf(old);
    if (place !== undefined) return this.idAt(place);
    const origins = old === 0 ? undefined : this.#earlier.get(old);
    return origins?.[0]?.new_id;
  }

  /** The same, unless that post was deleted here. */
  presentIdOf(old: number): number | undefined {
    const id = this.idOf(old);
    return id === undefined || this.isDeleted(id) ? undefined : id;
  }

  isDeleted(id: number): boolean {
    return this.#deleted.has(id);
  }

  /** Whether following this item's parents leads back to it. */
  closesLoop(place: number): boolean {
    return this.#inLoop.has(place);
  }

  #markRepeats(): void {
    const roster = this.#roster;
    const seen = new Map<number, Set<string>>();
    for (const [place, old] of roster.ids.entries()) {
      const first = roster.placeOf(old) ?? place;
      if (first === place) continue;
      const marks = getOrSet(seen, old, () => new Set([roster.marks(first)]));
      if (marks.has(roster.marks(place))) this.#ids[place] = REPEAT;
      marks.add(roster.marks(place));
    }
  }

  #recognize(): void {
    const claimed = new Set<Origin>();
    const alike = groupBy(this.#earlier.get(0) ?? [], (origin) => origin.marks);
    for (const exactly of this.#earlier.size > 0 ? [true, false] : []) {
      for (const [place, old] of this.#roster.ids.entries()) {
        if (this.#ids[place] !== 0 || (old === 0 && !exactly)) continue;
        const marks = this.#roster.marks(place);
        const origin = (old === 0 ? alike.get(marks) : this.#earlier.get(old))?.find(
          (one) => !claimed.has(one) && (exactly ? one.marks === marks : isSamePost(one.marks, marks)),
        );
        if (!origin) continue;
        claimed.add(origin);
        this.#ids[place] = origin.new_id;
      }
    }
  }

  /** An export from Quoin may be this site's own, and then holds the very posts that have its ids. */
  async #assign(db: Database, source: string, mayBeOwn: boolean): Promise<void> {
    const roster = this.#roster;
    const places = [...this.#ids.keys()].filter((place) => this.#ids[place] === 0);
    for (let start = 0; start < places.length; start += BATCH) {
      const batch = places.slice(start, start + BATCH);
      const wanted = batch.map((place) => roster.ids[place] ?? 0);
      const rows = await db.all(sql<{ id: number }>`
        select id from posts where ${db.isIn('id', wanted)}
        union all select new_id from origins where kind = 'post' and ${db.isIn('new_id', wanted)}`);
      const taken = new Set(rows.map(({ id }) => id));
      const select = db.kysely.selectFrom('posts').select(['id', 'type', 'date', 'slug', 'title']);
      for (const row of mayBeOwn ? await select.where(db.isIn('id', wanted)).execute() : [])
        if (isSamePost(marksOfRow(row), roster.marks(roster.placeOf(row.id) ?? 0))) taken.delete(row.id);
      const keeps = wanted.map((old, index) => roster.placeOf(old) === batch[index] && !taken.has(old));
      let next = await takeIds(db, 'posts', keeps.filter((one) => !one).length);
      const origins: OriginRow[] = [];
      for (const [index, place] of batch.entries()) {
        const old_id = wanted[index] ?? 0;
        const new_id = keeps[index] ? old_id : next++;
        this.#ids[place] = new_id;
        this.movesIds ||= new_id !== old_id;
        // A site that has taken over the old one's address exports its imported posts as that site's.
        if (this.#earlier.get(old_id)?.some((origin) => origin.new_id === new_id)) continue;
        origins.push({ source, kind: 'post', old_id, new_id, marks: roster.marks(place) });
      }
      await db.insert('origins', origins);
      await breathe();
    }
  }

  #findLoops(): void {
    const reachedFrom = new Int32Array(this.#ids.length).fill(-1);
    for (const start of this.#ids.keys()) {
      let place: number | undefined = start;
      for (; place !== undefined && reachedFrom[place] === -1; place = this.#roster.parentOf(place))
        reachedFrom[place] = start;
      if (place !== undefined && reachedFrom[place] === start) this.#inLoop.add(place);
    }
  }
}
