import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { LRUCache } from 'lru-cache';
import { groupBy } from '../../../kernel/collections.js';
import { decodePercent } from '../../../kernel/text.js';
import { ImportError } from '../../wxr/errors.js';
import { Unavailable } from './unavailable.js';

const MAX_DEPTH = 5;
const MAX_FOLDERS = 2000;
// Nobody's uploads are below these, and they can be large.
const PASSED_OVER = /^(?:\..*|node_modules|vendor|wp-admin|wp-includes|plugins|themes|cache|\d{4})$/;

/** Copying may have changed a name's Unicode form or percent-encoded it. */
const likeness = (name: string): string => decodePercent(name).normalize('NFC');

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** A copy of a WordPress site's uploads. Paths are matched against what it lists, so that none can lead out of it. */
export class UploadsFolder {
  readonly #top: string;
  readonly #roots: readonly string[];
  readonly #listings = new LRUCache<string, Promise<Map<string, string[]>>>({ max: 200 });

  private constructor(top: string, roots: readonly string[]) {
    [this.#top, this.#roots] = [top, roots];
  }

  /** Takes the uploads folder itself, or a folder above it. */
  static async open(folder: string): Promise<UploadsFolder> {
    const top = await realpath(folder).catch(() => undefined);
    if (!top || !(await stat(top)).isDirectory())
      throw new ImportError(`${folder}: There is no such folder. Nothing was imported.`);
    const below = await uploadsBelow(top);
    const isWordPress = (path: string): boolean => basename(dirname(path)) === 'wp-content';
    return new UploadsFolder(top, below.some(isWordPress) ? below.filter(isWordPress) : [top, ...below]);
  }

  /** The file for a path such as `2020/05/a.jpg`. */
  async find(path: string): Promise<string | undefined> {
    for (const root of this.#roots) {
      // The folder of one site of a network may have been copied by itself.
      const isOneSite = !(await this.#entry(root, 'sites'));
      const found =
        (await this.#follow(root, path)) ??
        (isOneSite && /^sites\/\d+\//.test(path)
          ? await this.#follow(root, path.replace(/^sites\/\d+\//, ''))
          : undefined);
      if (found) return found;
    }
    return undefined;
  }

  async #follow(root: string, path: string): Promise<string | undefined> {
    let reached: string | undefined = root;
    for (const name of path.split('/').filter(Boolean)) {
      const entry: string | undefined = await this.#entry(reached, name);
      reached = entry && (await realpath(join(reached, entry)).catch(() => undefined));
      if (!reached) return undefined;
      if (!isInside(this.#top, reached))
        throw new Unavailable('A file is a link that leads out of the media folder');
    }
    return (await stat(reached)).isFile() ? reached : undefined;
  }

  async #entry(folder: string, name: string): Promise<string | undefined> {
    const listing =
      this.#listings.get(folder) ??
      readdir(folder).then(
        (names) => groupBy(names, (one) => likeness(one).toLowerCase()),
        () => new Map<string, string[]>(),
      );
    this.#listings.set(folder, listing);
    const alike = (await listing).get(likeness(name).toLowerCase()) ?? [];
    return (
      alike.find((one) => one === name) ??
      alike.find((one) => likeness(one) === likeness(name)) ??
      (alike.length === 1 ? alike[0] : undefined)
    );
  }
}

/** The folders named `uploads`, the nearest first. */
async function uploadsBelow(top: string): Promise<string[]> {
  const found: string[] = [];
  const queue: [path: string, depth: number][] = [[top, 0]];
  for (const [folder, depth] of queue) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const path = join(folder, entry.name);
      if (entry.name === 'uploads') found.push(path);
      else if (
        entry.isDirectory() &&
        !PASSED_OVER.test(entry.name) &&
        depth < MAX_DEPTH &&
        queue.length < MAX_FOLDERS
      )
        queue.push([path, depth + 1]);
    }
  }
  return found;
}
