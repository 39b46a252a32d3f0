import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_UPLOAD_BYTES, UploadError } from '../../../content/media/add.js';
import { identify } from '../../../content/media/identify.js';
import { IMAGE_EXTENSIONS, isImage, kindOfExtension, splitName } from '../../../content/media/kinds.js';
import type { MediaStore } from '../../../content/media/placement.js';
import { withFileOnDisk } from '../../../content/media/receive.js';
import { type KnownFile, type StoredFile, storeFile } from '../../../content/media/store-file.js';
import { Mutex } from '../../../kernel/mutex.js';
import type { ImportOptions } from '../importer.js';
import type { Downloader } from './download.js';
import type { UploadsFolder } from './folder.js';
import { Unavailable } from './unavailable.js';

/** A file of the old site. */
export interface Wanted {
  readonly url: URL | undefined;
  /** Its paths in the uploads folder: its own, and then those of files that will do in its place. */
  readonly paths: readonly string[];
  /** Where it goes if its path has no year and month. */
  readonly month: string;
  readonly withSizes: boolean;
}

/** Gets the old site's files from a copied folder or from the site itself, and stores them as uploads are. */
export class Supply {
  readonly #store: MediaStore;
  readonly #uploads: UploadsFolder | undefined;
  readonly #options: ImportOptions;
  // An image takes all cores and much memory, so downloads overlap and this does not.
  readonly #storing = new Mutex();
  #downloads: Promise<{ downloader: Downloader; folder: string }> | undefined;

  constructor(store: MediaStore, uploads: UploadsFolder | undefined, options: ImportOptions) {
    [this.#store, this.#uploads, this.#options] = [store, uploads, options];
  }

  /** Throws `Unavailable`. A dry run only looks for the file, and gives nothing. */
  async bring(wanted: Wanted): Promise<StoredFile | undefined> {
    const { dryRun, downloadMedia, signal } = this.#options;
    const { extension } = splitName(wanted.paths[0] ?? '');
    if (extension && !kindOfExtension(extension))
      throw new Unavailable('A file is of a kind that the media library does not take');
    for (const path of wanted.paths) {
      const found = await this.#uploads?.find(path);
      if (found) return dryRun ? undefined : this.#keep(wanted, found);
    }
    if (!downloadMedia) throw new Unavailable('A file is not in the media folder');
    if (!wanted.url) throw new Unavailable('A file has no address to download it from');
    if (dryRun) return undefined;

    this.#downloads ??= this.#startDownloads();
    const { downloader, folder } = await this.#downloads;
    const path = join(folder, randomUUID());
    try {
      await downloader.download(wanted.url, path, signal);
      return await this.#keep(wanted, path);
    } finally {
      await rm(path, { force: true });
    }
  }

  async close(): Promise<void> {
    if (!this.#downloads) return;
    const { downloader, folder } = await this.#downloads;
    await downloader.close();
    await rm(folder, { recursive: true, force: true });
  }

  // Loading the HTTP client would slow the start of every command.
  async #startDownloads(): Promise<{ downloader: Downloader; folder: string }> {
    const [{ Downloader }, { isPublicAddress }] = [
      await import('./download.js'),
      await import('./address-rule.js'),
    ];
    return {
      downloader: new Downloader(this.#options.allowPrivateAddresses ? () => true : isPublicAddress),
      folder: await mkdtemp(join(tmpdir(), 'quoin-download-')),
    };
  }

  async #keep({ paths: [own = ''], month, withSizes }: Wanted, path: string): Promise<StoredFile> {
    const name = own.slice(own.lastIndexOf('/') + 1);
    const folder = /(?:^|\/)(\d{4}\/\d\d)\/[^/]+$/.exec(own)?.[1] ?? month;
    try {
      return await withFileOnDisk({ name, path }, MAX_UPLOAD_BYTES, async () => {
        const file = { name, path, ...(await kindOf(name, path)) };
        return this.#storing.run(() => storeFile(this.#store, file, { folder, withSizes }));
      });
    } catch (error) {
      if (error instanceof UploadError)
        throw new Unavailable(
          'The media library refused a file',
          error.message.split(/(?<=\.) (?=[A-Z])/)[0],
        );
      const { code, path: unread } = error as NodeJS.ErrnoException;
      if (code === 'EACCES' && unread === path) throw new Unavailable('A file may not be read');
      throw error;
    }
  }
}

/** Old sites have many a PNG that is named .jpg, and browsers showed them all the same. */
async function kindOf(name: string, path: string): Promise<Pick<KnownFile, 'kind' | 'extension'>> {
  try {
    return await identify(name, path);
  } catch (error) {
    const isNamedImage = IMAGE_EXTENSIONS.includes(splitName(name).extension);
    const byContent = isNamedImage ? await identify('', path).catch(() => undefined) : undefined;
    if (byContent && isImage(byContent.kind)) return byContent;
    throw error;
  }
}
