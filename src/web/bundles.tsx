import { fileURLToPath } from 'node:url';
import type { Plugin } from 'esbuild';
import { z } from 'zod';
import { getOrSet } from '../kernel/collections.js';
import { DeclarationError } from '../kernel/errors.js';
import { type Html, raw } from '../kernel/html.js';
import type { Logger } from '../kernel/logger.js';
import { Registry, type Remove } from '../kernel/registry.js';
import { suggest } from '../kernel/text.js';
import { browserTexts } from '../languages/browser-texts.js';
import { type Message, messagesOfBundle } from '../languages/extract.js';
import type { Languages } from '../languages/languages.js';
import type { Assets } from './assets.js';
import { rendering } from './request.js';

/** How a script or style sheet is loaded. */
export interface BundleOptions {
  /** The names of the scripts and styles that load before it. */
  readonly needs?: readonly string[];
  /** Loads it on every page of the site, or of the admin. Otherwise it loads where `site.use` names it. */
  readonly on?: 'site' | 'admin';
  /** Serves a script as it is, for an old library that sets globals. */
  readonly classic?: boolean;
}

export const bundleShape = z
  .strictObject({ needs: z.array(z.string()), on: z.enum(['site', 'admin']), classic: z.boolean() })
  .partial();

type Kind = 'script' | 'style';

interface Bundle extends BundleOptions {
  readonly name: string;
  readonly file: URL;
  readonly owner: string;
  /** Of its texts. */
  readonly domain: string;
}

interface Built {
  /** Of the files that a page links to. */
  readonly paths: readonly string[];
  readonly remove: Remove;
  /** What its code gives to `t`. It is looked for only once a page is in a language that has translations. */
  texts?(): Promise<readonly Message[]>;
}

const BROWSER_API = fileURLToPath(new URL('browser/api.browser.ts', import.meta.url));
const FILES = ['png', 'jpg', 'jpeg', 'gif', 'webp', 'avif', 'svg', 'woff', 'woff2', 'ttf', 'otf'];
const keepSitePaths: Plugin = {
  name: 'site paths',
  setup: (build) =>
    build.onResolve({ filter: /^\// }, ({ kind }) => (kind === 'url-token' ? { external: true } : undefined)),
};

/** JSON that can stand inside a script element. */
export const embeddedJson = (value: unknown): Html => raw(JSON.stringify(value).replaceAll('<', '\\u003c'));

/** The translations that the script of this name reads, if it has any. */
export function textsTag(
  languages: Languages,
  script: string,
  domain: string,
  messages: readonly Message[],
): Html {
  const texts = browserTexts(languages, domain, messages);
  return (
    texts && (
      <script type="application/json" id={`quoin-texts-${script}`}>
        {embeddedJson(texts)}
      </script>
    )
  );
}

/** The scripts and styles of plugins and themes. Each is bundled, from TypeScript too, when it is first needed. */
export class Bundles {
  readonly all = { style: new Registry<Bundle>('style'), script: new Registry<Bundle>('script') };
  readonly #built = new Map<Bundle, Promise<Built | undefined>>();
  readonly #assets: Assets;
  readonly #languages: Languages;
  readonly #log: Logger;

  constructor(assets: Assets, languages: Languages, log: Logger) {
    [this.#assets, this.#languages, this.#log] = [assets, languages, log];
  }

  add(kind: Kind, name: string, given: Omit<Bundle, 'name'>, rank: number): Remove {
    const bundle = { ...given, name };
    const remove = this.all[kind].add(name, bundle, bundle.owner, rank);
    return () => {
      remove();
      void this.#built.get(bundle)?.then((built) => built?.remove());
      this.#built.delete(bundle);
    };
  }

  /** Has the page that is being rendered load the script and the style of this name. */
  use(name: string, data?: object): void {
    this.#named(name);
    const used = rendering.get()?.used;
    used?.set(name, { ...used.get(name), ...data });
  }

  /** For a file that is asked for before this process has rendered a page with it. */
  async buildAll(): Promise<void> {
    for (const kind of ['style', 'script'] as const)
      for (const bundle of this.all[kind].values()) await this.#build(bundle);
  }

  /** What goes into the head of the page that has just been rendered. `link` makes the link to a path. */
  async tags(area: 'site' | 'admin', link: (path: string) => string): Promise<Html> {
    const used = rendering.get()?.used ?? new Map<string, object>();
    const always = [...this.all.style.entries(), ...this.all.script.entries()].filter(
      ([, { on }]) => on === area,
    );
    const [seen, tags]: [Set<string>, Html[]] = [new Set(), []];
    const include = async (name: string): Promise<void> => {
      if (seen.has(name)) return;
      seen.add(name);
      const bundles = this.#named(name);
      for (const needed of bundles.flatMap(({ needs = [] }) => needs)) await include(needed);
      const data = used.get(name) ?? {};
      if (Object.keys(data).length > 0)
        tags.push(
          <script type="application/json" id={`quoin-data-${name}`}>
            {embeddedJson(data)}
          </script>,
        );
      for (const bundle of bundles) {
        const built = await this.#build(bundle);
        if (built?.texts && this.#languages.isTranslating)
          tags.push(textsTag(this.#languages, name, bundle.domain, await built.texts()));
        for (const path of built?.paths ?? []) {
          if (path.endsWith('.css')) tags.push(<link rel="stylesheet" href={link(path)} />);
          else
            tags.push(
              bundle.classic ? <script defer src={link(path)} /> : <script type="module" src={link(path)} />,
            );
        }
      }
    };
    for (const name of [...always.map(([name]) => name), ...used.keys()])
      await include(name).catch((err: unknown) => this.#log.error({ err }, `"${name}" was not loaded`));
    return tags;
  }

  #named(name: string): Bundle[] {
    const found = [this.all.style, this.all.script].flatMap((registry) => registry.get(name) ?? []);
    if (found.length > 0) return found;
    const names = [...this.all.style.names(), ...this.all.script.names()];
    throw new DeclarationError(`There is no script or style "${name}". ${suggest(name, names)}`);
  }

  #build(bundle: Bundle): Promise<Built | undefined> {
    return getOrSet(this.#built, bundle, () =>
      this.#compile(bundle).catch((err: unknown) => {
        this.#log.error({ err }, `A script or style of ${bundle.owner} could not be bundled`);
        return undefined;
      }),
    );
  }

  async #compile({ name, file, owner, classic }: Bundle): Promise<Built> {
    if (classic) {
      const { path, remove } = this.#assets.add(file, owner);
      return { paths: [path], remove };
    }
    const { outputFiles, metafile } = await (await import('esbuild')).build({
      entryPoints: { main: fileURLToPath(file) },
      outdir: '/',
      write: false,
      bundle: true,
      splitting: true,
      minify: true,
      format: 'esm',
      target: 'es2022',
      logLevel: 'silent',
      tsconfigRaw: {},
      metafile: true,
      define: { QUOIN_SCRIPT: JSON.stringify(name) },
      alias: { 'quoin/browser': BROWSER_API },
      loader: Object.fromEntries(FILES.map((ending) => [`.${ending}`, 'file'])),
      plugins: [keepSitePaths],
    });
    const files = outputFiles.map(({ path, contents }) => ({
      name: path.replace(/^.*[/\\]/, ''),
      content: contents,
    }));
    const { path, remove } = this.#assets.addFiles(files, owner);
    const paths = ['main.css', 'main.js'].filter((main) => files.some((one) => one.name === main));
    let texts: Promise<Message[]> | undefined;
    return {
      paths: paths.map((main) => `${path}/${main}`),
      remove,
      texts: () => (texts ??= messagesOfBundle(metafile)),
    };
  }
}
