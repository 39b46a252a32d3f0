import { LRUCache } from 'lru-cache';
import { IMAGE_EXTENSIONS } from '../../content/media/kinds.js';
import { keyOfLink, type MediaStore } from '../../content/media/placement.js';
import { own } from '../../kernel/check.js';
import { increase } from '../../kernel/collections.js';
import { hostOf, parseAddress } from '../import/old-site.js';
import type { Imported } from '../imported.js';
import type { MapLink } from '../links.js';

const SIZE = /-(\d+)x(\d+)\.webp$/;

/** Whether a site is at an address that only its own machine can open, as it is until `QUOIN_URL` is set. */
export const hasLocalAddress = (origin: string): boolean =>
  /^(?:127(?:\.\d+){3}|localhost|\[::1\])$/.test(new URL(origin).hostname);

/** Writes links as the whole addresses that WordPress expects. */
export class WholeLinks {
  readonly #store: MediaStore;
  readonly #isLocal: boolean;
  readonly #host: string;
  readonly #files = new LRUCache<string, string>({ max: 5000 });

  constructor(store: MediaStore) {
    this.#store = store;
    this.#isLocal = hasLocalAddress(store.addresses.origin);
    this.#host = hostOf(new URL(store.addresses.origin));
  }

  /**
   * What `change` makes of one post's or term's texts. A link that an import made to lead here goes back as it came,
   * unless the site has moved to another public address since. `meant` gives what each of those stands for.
   */
  async apply<Texts>(
    { links = {} }: Imported,
    change: (map: MapLink) => Texts,
  ): Promise<{ texts: Texts; meant: Record<string, string> }> {
    const paths = new Set<string>();
    const texts = change((link) => void (link.startsWith('/') && paths.add(link)));
    if (paths.size === 0) return { texts, meant: {} };
    const files = new Map<string, string | undefined>();
    for (const link of paths) files.set(link, await this.#file(link));

    const [seen, meant] = [new Map<string, number>(), new Map<string, string>()];
    const whole = change((link) => {
      const places = own(links, link);
      if (!places) return files.get(link);
      const was = places[seen.get(link) ?? 0] ?? places[0] ?? link;
      increase(seen, link);
      const [old, now] = [parseAddress(was), this.#store.addresses.url(link)];
      if (was === link || (!old && !this.#isLocal)) return link;
      if (old && !this.#isLocal && hostOf(old) !== this.#host) return now;
      meant.set(was, now);
      return was;
    });
    return { texts: whole, meant: Object.fromEntries(meant) };
  }

  // WordPress makes sizes of its own, under other names, so a size is written as its image with a parameter.
  async #file(link: string): Promise<string | undefined> {
    const { addresses, files } = this.#store;
    const key = keyOfLink(this.#store, link.replace(/[?#].*/, ''));
    const [ending, width, height] = SIZE.exec(link) ?? [];
    if (!key || !ending) return key && addresses.url(link);
    let found = this.#files.get(link);
    for (const extension of IMAGE_EXTENSIONS) {
      if (!found && (await files.info(key.replace(SIZE, `.${extension}`))))
        found = link.replace(SIZE, `.${extension}?resize=${width},${height}`);
    }
    this.#files.set(link, found ?? link);
    return addresses.url(found ?? link);
  }
}
