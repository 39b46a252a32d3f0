import { LRUCache } from 'lru-cache';
import type { Database } from '../../db/database.js';
import { ANY_TABLE, factsOf } from '../../db/statement-text.js';
import type { Clock } from '../../kernel/time.js';
import { type Read, Watch, watching } from '../../kernel/watch.js';
import { SESSION_COOKIE } from '../../users/sessions.js';
import { PASSWORD_COOKIE } from '../password.js';
import { withoutTracking } from '../tracking.js';
import { KeptPage, toResponse } from './kept-page.js';

/** A bound on what the cache cannot see, such as a template's own `new Date()`. */
const MAX_AGE_MS = 24 * 60 * 60 * 1000;
const ENTRY_BYTES = 1500;
const READ_BYTES = 200;

interface Entry {
  readonly page: KeptPage;
  readonly reads: readonly Read[];
  readonly from: number;
  readonly until: number;
  /** When it was last known to hold. */
  epoch: number;
}

const shared = new WeakSet<Response>();

/** Says that a response is the same for every visitor who asks for its address. */
export function forEveryone(response: Response): Response {
  shared.add(response);
  return response;
}

/** The key of a request whose answer can be another visitor's too. `target` is its path and query. */
export function keyOf(
  method: string | undefined,
  target: string,
  cookie?: string | null,
  authorization?: string | null,
): string | undefined {
  const isOwn = authorization || cookie?.includes(SESSION_COOKIE) || cookie?.includes(PASSWORD_COOKIE);
  if ((method !== 'GET' && method !== 'HEAD') || isOwn) return undefined;
  const start = target.indexOf('?');
  if (start < 0) return target;
  const query = withoutTracking(new URLSearchParams(target.slice(start)));
  return target.slice(0, start) + (query.size > 0 ? `?${query}` : '');
}

/**
 * Pages as visitors get them. Each is kept with the statements that it read and a digest of what they gave. After a
 * change to one of their tables, those statements are run again, and the page is dropped only if one now gives something
 * else. So nothing has to say which pages a change affects, and a plugin's tables count as Quoin's do.
 */
export class PageCache {
  readonly #db: Database;
  readonly #clock: Clock;
  readonly #entries: LRUCache<string, Entry>;
  /** Many pages read the same, such as a menu, which is then checked once for them all. */
  readonly #checked = new LRUCache<string, { epoch: number; digest: Promise<string> }>({
    max: 2000,
    maxSize: 2e6,
    sizeCalculation: (_, key) => key.length,
  });
  readonly #making = new Map<string, { epoch: number; entry: Promise<Entry | undefined> }>();
  #generation = 0;

  constructor(db: Database, clock: Clock, maxBytes: number) {
    [this.#db, this.#clock] = [db, clock];
    const sizeOfRead = ({ parameters }: Read): number => READ_BYTES + String(parameters).length;
    this.#entries = new LRUCache({
      maxSize: maxBytes,
      maxEntrySize: Math.ceil(maxBytes / 8),
      sizeCalculation: ({ page, reads }, key) =>
        reads.reduce((sum, read) => sum + sizeOfRead(read), ENTRY_BYTES + key.length + page.bytes),
    });
  }

  /** For a change to settings or code, which any page may depend on. */
  clear(): void {
    this.#generation++;
    this.#entries.clear();
    this.#making.clear();
  }

  /** The page, if it is known to hold without asking the database. */
  peek(key: string): KeptPage | undefined {
    const entry = this.#entries.get(key);
    return entry?.epoch === this.#db.changes.epoch && this.#isInTime(entry) ? entry.page : undefined;
  }

  async serve(request: Request, key: string, render: () => Promise<Response>): Promise<Response> {
    let own: Response | undefined;
    const make = async (): Promise<Entry | undefined> => {
      const kept = this.#entries.get(key);
      if (kept && (await this.#stillHolds(kept))) return kept;
      this.#entries.delete(key);
      const made = await this.#render(key, render);
      if (made instanceof Response) own = made;
      return made instanceof Response ? undefined : made;
    };
    const page = this.peek(key) ?? (await this.#once(key, make))?.page;
    if (!page) return own ?? render();
    const { headers } = request;
    return toResponse(
      await page.answer({
        acceptEncoding: headers.get('accept-encoding'),
        ifNoneMatch: headers.get('if-none-match'),
      }),
    );
  }

  /** Those who ask while a page is being made wait for it, unless something has changed since it was begun. */
  #once(key: string, make: () => Promise<Entry | undefined>): Promise<Entry | undefined> {
    const [{ epoch }, begun] = [this.#db.changes, this.#making.get(key)];
    if (begun?.epoch === epoch) return begun.entry;
    const entry: Promise<Entry | undefined> = make().finally(() => {
      if (this.#making.get(key)?.entry === entry) this.#making.delete(key);
    });
    this.#making.set(key, { epoch, entry });
    return entry;
  }

  async #render(key: string, render: () => Promise<Response>): Promise<Entry | Response> {
    const [watch, generation, { epoch }] = [new Watch(), this.#generation, this.#db.changes];
    const response = await watching.run(watch, render);
    const { status, headers } = response;
    const isShared = shared.has(response) && status === 200 && !headers.has('set-cookie');
    if (!isShared || !watch.isRepeatable || /private|no-store/.test(headers.get('cache-control') ?? ''))
      return response;
    const entry = {
      page: new KeptPage(headers, new Uint8Array(await response.arrayBuffer())),
      reads: [...watch.reads],
      from: watch.from,
      until: Math.min(watch.until, this.#clock().getTime() + MAX_AGE_MS),
      epoch,
    };
    if (generation === this.#generation) this.#entries.set(key, entry);
    return entry;
  }

  #isInTime({ from, until }: Entry): boolean {
    const now = this.#clock().getTime();
    return now >= from && now < until;
  }

  async #stillHolds(entry: Entry): Promise<boolean> {
    if (!this.#isInTime(entry)) return false;
    const [{ epoch }, tables] = [this.#db.changes, this.#db.changes.since(entry.epoch)];
    for (const read of entry.reads) {
      const { words } = factsOf(read.text);
      const mayDiffer = tables.some((table) => table === ANY_TABLE || words.has(table));
      if (mayDiffer && (await this.#digestOf(read, epoch)) !== read.digest) return false;
    }
    entry.epoch = Math.max(entry.epoch, epoch);
    return true;
  }

  #digestOf(read: Read, epoch: number): Promise<string> {
    const key = read.text + JSON.stringify(read.parameters);
    const known = this.#checked.get(key);
    if (known && known.epoch >= epoch) return known.digest;
    // A statement that no longer runs, as after a table has gone, has changed.
    const digest = this.#db.digestOf(read).catch(() => '');
    this.#checked.set(key, { epoch, digest });
    return digest;
  }
}
