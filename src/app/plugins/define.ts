import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { z } from 'zod';
import type { Table } from '../../db/own-tables/define.js';
import type { Migration } from '../../db/own-tables/migrate.js';
import { aFunction, checkDeclaration } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import { languagesShape } from '../../languages/languages.js';
import type { Site } from '../site.js';

/** A page that a plugin needs, such as one that holds its shortcode. */
export interface PluginPage {
  readonly title: string;
  readonly slug?: string;
  readonly content?: string;
}

/** What extends a site. */
export interface Plugin {
  /** Small letters, digits and dashes. It is also the name of its folder, or of its npm package. */
  readonly name: string;
  readonly version: string;
  /** The default is made from the name. */
  readonly title?: string;
  readonly description?: string;
  readonly author?: string;
  readonly homepage?: string;
  /** An SPDX identifier, such as `GPL-2.0-or-later`. */
  readonly license?: string;
  /** The versions of Quoin that it works with, as an npm range. */
  readonly quoin?: string;
  /** The plugins that have to be running first, each with a range of its versions. */
  readonly needs?: Readonly<Record<string, string>>;
  /** The folder of its translations, as `new URL('./languages/', import.meta.url)`. Its name is their domain. */
  readonly languages?: URL;
  /** Made on activation, and dropped on uninstall. */
  readonly tables?: readonly Table[];
  /** Each brings a site's data one step on from an earlier version. A new installation runs none. */
  readonly migrations?: readonly Migration[];
  /** Each is published once, on the first activation that knows its key. */
  readonly pages?: Readonly<Record<string, PluginPage>>;
  /** Registers what the plugin adds. It runs at every start, before content can be used. */
  setup(site: Site): Awaitable<void>;
  /** Runs whenever it is switched on, after its tables and pages are made. Throwing undoes it all. */
  activate?(site: Site): Awaitable<unknown>;
  /** Runs whenever it is switched off. */
  deactivate?(site: Site): Awaitable<unknown>;
  /** Deletes what else it has stored, before its tables, settings and jobs go. */
  uninstall?(site: Site): Awaitable<unknown>;
}

export const fits = (version: string, range: string): boolean =>
  satisfies(version, range, { includePrerelease: true });

export const pluginName = z
  .string()
  .regex(/^(@[\w.-]+\/)?[a-z0-9][a-z0-9._-]*$/, 'A name has small letters, digits and dashes');
const range = z
  .string()
  .refine((text) => validRange(text) !== null, 'Expected a range of versions, such as ^1.2.0');

const shape = z
  .strictObject({
    title: z.string(),
    description: z.string(),
    author: z.string(),
    homepage: z.url({ protocol: /^https?$/ }),
    license: z.string(),
    quoin: range,
    languages: languagesShape,
    needs: z.record(pluginName, range),
    tables: z.array(z.object({ kind: z.literal('table') }, 'Expected what defineTable() returns')),
    migrations: z.array(aFunction),
    pages: z.record(
      z.string(),
      z.strictObject({ title: z.string(), slug: z.string().optional(), content: z.string().optional() }),
    ),
    setup: aFunction,
    activate: aFunction,
    deactivate: aFunction,
    uninstall: aFunction,
  })
  .partial()
  .extend({
    name: pluginName,
    version: z.string().regex(/^\d+\.\d+\.\d+([-+].+)?$/, 'Expected a version such as 1.0.0'),
  });

/** Declares a plugin. Export it as the default of its file, or list it in the config's `plugins`. */
export function definePlugin(plugin: Omit<Plugin, 'setup'> & Partial<Pick<Plugin, 'setup'>>): Plugin {
  checkDeclaration(`Plugin "${plugin?.name}"`, shape, plugin);
  return { ...plugin, setup: plugin.setup ?? (() => undefined) };
}
