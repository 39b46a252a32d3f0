import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getMimeType } from 'hono/utils/mime';
import { getOrSet } from '../kernel/collections.js';
import { DeclarationError, messageOf } from '../kernel/errors.js';
import { Registry, type Remove } from '../kernel/registry.js';
import { KeptPage } from './cache/kept-page.js';

/** A file on disk, or one made in code. */
export type AssetSource = URL | { readonly name: string; readonly content: string | Uint8Array };

const RELATIVE_URL = /url\(\s*(["']?)(?![a-z]+:|[/#%])([^"'()\s]+)\1\s*\)/gi;
const IMPORT = /^@import\s.*;$/gm;

const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 12);
const toAsset = (name: string, content: string | Uint8Array): KeptPage =>
  new KeptPage(
    new Headers({
      'content-type': getMimeType(name) ?? 'application/octet-stream',
      'cache-control': 'public, max-age=31536000, immutable',
    }),
    Buffer.from(content),
  );

/** Files that are served under an address made from their content, so that browsers can keep them for good. */
export class Assets {
  readonly #served = new Registry<KeptPage>('asset', { replaceable: true });
  readonly #paths = new Map<string, string>();

  add(source: AssetSource, owner: string): { path: string; remove: Remove } {
    const { name, content } = source instanceof URL ? read(source, owner) : source;
    const path = `/_assets/${digest(content)}/${name}`;
    return { path, remove: this.#served.add(path, toAsset(name, content), owner) };
  }

  /** The path of these style sheets as one. The fonts and images beside them that they name are served too. */
  joinStyles(files: readonly URL[], owner: string): string {
    return getOrSet(this.#paths, files.join(' '), () => {
      const sheets = files.map((file) =>
        Buffer.from(read(file, owner).content)
          .toString()
          .replace(RELATIVE_URL, (_, _quote, name: string) => {
            // From one asset's folder, this leads to another's under any base path.
            return `url("../..${encodeURI(this.add(new URL(name, file), owner).path)}")`;
          }),
      );
      // A browser only follows an @import that comes before all rules.
      const imports = sheets.flatMap((sheet) => sheet.match(IMPORT) ?? []);
      const content = [...imports, ...sheets.map((sheet) => sheet.replace(IMPORT, ''))].join('\n');
      return this.add({ name: 'style.css', content }, owner).path;
    });
  }

  /** Serves files side by side, as modules that import each other need. `path` is that of their folder. */
  addFiles(
    files: readonly { name: string; content: Uint8Array }[],
    owner: string,
  ): { path: string; remove: Remove } {
    const path = `/_assets/${digest(Buffer.concat(files.map(({ content }) => content)))}`;
    const removers = files.map(({ name, content }) =>
      this.#served.add(`${path}/${name}`, toAsset(name, content), owner),
    );
    return {
      path,
      remove() {
        for (const remove of removers) remove();
      },
    };
  }

  addFolder(folder: URL, owner: string): string {
    return this.addFiles(
      readdirSync(folder).map((name) => read(new URL(name, folder), owner)),
      owner,
    ).path;
  }

  describe(): string[] {
    return this.#served.describe();
  }

  get(path: string): KeptPage | undefined {
    return this.#served.get(path);
  }
}

function read(file: URL, owner: string): { name: string; content: Uint8Array } {
  try {
    return { name: basename(fileURLToPath(file)), content: readFileSync(file) };
  } catch (error) {
    throw new DeclarationError(`A file of ${owner} cannot be read: ${messageOf(error)}.`);
  }
}
