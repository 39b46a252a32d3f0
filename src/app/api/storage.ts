import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CachedValues } from '../../content/cached-values.js';
import { type AddMediaOptions, addMedia, type MediaFile, UploadError } from '../../content/media/add.js';
import type { Table } from '../../db/own-tables/define.js';
import { type TableRows, tableRows } from '../../db/own-tables/rows.js';
import { type RunSql, sqlRunner } from '../../db/own-tables/statement.js';
import type { Media } from '../../fields/media.js';
import { DeclarationError } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Post } from '../../query/post.js';
import { queryFirst } from '../../query/run.js';
import type { Owner } from '../owner.js';
import { pageIdOf } from '../plugins/records.js';
import type { SiteState } from '../state.js';

/** What a plugin keeps, beside posts. */
export interface StorageApi {
  /** The rows of a table that a plugin lists in its `tables`. */
  table<T extends Table>(table: T): TableRows<T>;
  /** For what `table` cannot say. Write SQL that both SQLite and PostgreSQL understand. */
  readonly sql: RunSql;
  /** What `make` gives, kept as JSON for some minutes. Each plugin has its own keys. */
  cached<Value>(
    key: string,
    keep: { readonly minutes: number },
    make: () => Awaitable<Value>,
  ): Promise<Value>;
  /** Drops one of this plugin's cached values, or without a key all of them. */
  forget(key?: string): Promise<void>;
  /** Stores a file as an attachment, and can attach it and make it the featured image. Throws an `UploadError`. */
  addMedia(file: MediaFile | URL, options?: AddMediaOptions): Promise<Media>;
  /** The page that was made for a key of this plugin's `pages`, while it is published. */
  ownPage(key: string): Promise<Post | undefined>;
}

function fileAt(url: URL): MediaFile {
  if (url.protocol !== 'file:') throw new UploadError(`${url} is not a file on this machine.`);
  const path = fileURLToPath(url);
  return { name: basename(path), path };
}

export function storageApi(state: SiteState, owner: Owner, plugin: string | undefined): StorageApi {
  const values = new CachedValues(state, owner.name);
  return {
    table(table) {
      if (!state.tables.get(table?.name))
        throw new DeclarationError(`No running plugin lists the table "${table?.name}" in its "tables".`);
      return tableRows(state.db, table);
    },
    sql: sqlRunner(state.db),
    cached: (key, keep, make) => values.get(key, keep?.minutes, make),
    forget: (key) => values.forget(key),
    addMedia: async (file, options) => addMedia(state, file instanceof URL ? fileAt(file) : file, options),
    async ownPage(key) {
      const id = plugin && (await pageIdOf(state.db, plugin, key));
      return id ? queryFirst(state, { types: ['page'], where: { id } }) : undefined;
    },
  };
}
