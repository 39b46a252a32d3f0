import { isUploadPath, uploadPathOf } from '../../../content/media/old-files.js';
import { amendPosts } from '../../../content/write.js';
import { decodePercent } from '../../../kernel/text.js';
import { type MapLink, mapHtmlLinks } from '../../links.js';
import { hostOf, parseAddress } from '../old-site.js';
import { postsHolding, relinkFields, relinkPost } from '../relink.js';
import type { Run } from '../run.js';

const UPLOADS = '/wp-content/uploads/';

/** A link to a file of the old site. */
export interface FileLink {
  readonly url: URL;
  readonly path: string;
  /** Whether it is among the uploads, and so wanted even if it has no attachment. */
  readonly isUpload: boolean;
}

/** The links to the old site's files in posts, terms and menus. */
export class FileLinks {
  /** By how they are written. */
  readonly found = new Map<string, FileLink>();
  readonly #run: Run;
  readonly #hosts: ReadonlySet<string>;
  readonly #posts: number[] = [];

  private constructor(run: Run, hosts: ReadonlySet<string>) {
    [this.#run, this.#hosts] = [run, hosts];
  }

  /** `hosts` are where the old site had its files. */
  static async find(run: Run, hosts: ReadonlySet<string>): Promise<FileLinks> {
    const links = new FileLinks(run, hosts);
    for await (const rows of postsHolding(run.store.db, [...hosts, 'wp-content'])) {
      for (const row of rows) {
        let isLinking = false;
        relinkPost(row, (link) => {
          isLinking = links.#note(link) || isLinking;
          return undefined;
        });
        if (isLinking) links.#posts.push(row.id);
      }
    }
    await links.#elsewhere((link) => void links.#note(link));
    return links;
  }

  /** Puts these links in the place of those that were found. */
  async replace(
    links: ReadonlyMap<string, string>,
    afterEach: (done: number) => Promise<void>,
  ): Promise<void> {
    if (links.size === 0) return;
    const { store } = this.#run;
    const map: MapLink = (link) => links.get(link);
    for (let at = 0; at < this.#posts.length; at += 200) {
      const ids = this.#posts.slice(at, at + 200);
      await store.write(() => amendPosts(store, ids, (row) => relinkPost(row, map)));
      await afterEach(at / this.#posts.length);
    }
    await store.write(() => this.#elsewhere(map));
  }

  #note(link: string): boolean {
    if (this.found.has(link)) return true;
    const isPath = /^\/(?!\/)/.test(link);
    if (isPath && !link.includes(UPLOADS)) return false;
    const url = parseAddress(
      (isPath ? this.#run.survey.oldSite.origin : '') + link.replace(/&(?:amp|#0?38);/g, '&'),
    );
    if (!url || !this.#hosts.has(hostOf(url)) || !/\.\w+$/.test(url.pathname)) return false;
    const path = decodePercent(url.pathname);
    const isUpload = isUploadPath(path) || url.hostname.endsWith('.files.wordpress.com');
    this.found.set(link, { url, path: uploadPathOf(path), isUpload });
    return true;
  }

  async #elsewhere(map: MapLink): Promise<void> {
    const { db, addresses } = this.#run.store;
    const terms = db.kysely.selectFrom('terms').select(['id', 'description', 'fields']);
    const written = terms.where(({ or, eb }) => or([eb('description', '!=', ''), eb('fields', '!=', '{}')]));
    for (const { id, ...before } of await written.execute()) {
      const after = {
        description: mapHtmlLinks(before.description, map),
        fields: relinkFields(before.fields, map),
      };
      if (after.description !== before.description || after.fields !== before.fields)
        await db.update('terms', id, after);
    }
    for (const { id, url } of await db.kysely.selectFrom('menu_items').select(['id', 'url']).execute()) {
      // A menu's paths start at the site's home.
      const link = url ? map(url, false) : undefined;
      if (link) await db.update('menu_items', id, { url: link.slice(addresses.base.length) });
    }
  }
}
