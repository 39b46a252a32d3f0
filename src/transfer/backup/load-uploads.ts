import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { type FileStore, Files } from '../../content/media/files.js';
import { messageOf, QuoinError } from '../../kernel/errors.js';
import { Mutex } from '../../kernel/mutex.js';
import type { Archive } from './read-archive.js';
import type { TarEntry } from './tar.js';

async function digestOf(files: FileStore, key: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of (await files.open(key)) ?? []) hash.update(chunk);
  return hash.digest('hex');
}

async function copy(key: string, from: FileStore, to: FileStore): Promise<void> {
  const content = await from.open(key);
  if (!content) return;
  try {
    await to.remove(key);
    await to.put(key, () => content);
  } finally {
    content.destroy();
  }
}

/** Brings an archive's uploads into a store, in steps that can be taken back. No file that was there is lost. */
export class UploadsLoad {
  /** How many files the archive has. */
  count = 0;
  /** The keys that the store had with other bytes. Those files are now in the folder `aside`. */
  readonly replaced: string[] = [];
  readonly #archive: Archive;
  readonly #files: FileStore;
  readonly #aside: string;
  readonly #differing = new Set<string>();
  readonly #turn = new Mutex();
  /** Holds the list of the keys that were added, which can be too long for memory. */
  #scratch: string | undefined;

  constructor(archive: Archive, files: FileStore, aside: string) {
    [this.#archive, this.#files, this.#aside] = [archive, files, aside];
  }

  /** The slow step, which the site that is there does not notice. */
  async addMissing(): Promise<void> {
    for await (const part of this.#archive.parts()) {
      if (part.kind !== 'upload') continue;
      const { key, entry } = part;
      this.count++;
      this.#scratch ??= await mkdtemp(join(tmpdir(), 'quoin-restore-'));
      if (await this.#put(key, entry)) await appendFile(join(this.#scratch, 'added'), `${key}\n`);
      else if ((await entry.digest()) !== (await digestOf(this.#files, key))) this.#differing.add(key);
    }
  }

  /** The last step before the commit. */
  replaceDiffering(): Promise<void> {
    return this.#turn.run(async () => {
      if (this.#differing.size === 0) return;
      for await (const part of this.#archive.parts()) {
        if (part.kind !== 'upload' || !this.#differing.has(part.key)) continue;
        await copy(part.key, this.#files, new Files(this.#aside));
        this.replaced.push(part.key);
        await this.#files.remove(part.key);
        if (!(await this.#put(part.key, part.entry)))
          throw new QuoinError(`Something that is no file stands in the place of the upload ${part.key}.`);
      }
    });
  }

  undo(): Promise<void> {
    return this.#turn.run(async () => {
      if (this.#scratch) {
        const added = join(this.#scratch, 'added');
        await appendFile(added, '');
        for await (const key of createInterface(createReadStream(added))) await this.#files.remove(key);
      }
      for (const key of this.replaced) await copy(key, new Files(this.#aside), this.#files);
      await rm(this.#aside, { recursive: true, force: true });
    });
  }

  async close(): Promise<void> {
    if (this.#scratch) await rm(this.#scratch, { recursive: true, force: true });
  }

  #put(key: string, entry: TarEntry): Promise<boolean> {
    return this.#files
      .put(key, () => Readable.from(entry.content(), { objectMode: false }))
      .catch((error: unknown) => {
        if (error instanceof QuoinError) throw error;
        throw new QuoinError(`The upload ${key} cannot be stored: ${messageOf(error)}.`);
      });
  }
}
