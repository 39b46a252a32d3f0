import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { aFunction, checkDeclaration } from '../kernel/check.js';
import { DeclarationError, messageOf } from '../kernel/errors.js';
import type { TypeExtension } from '../schema/extension.js';
import type { PostType } from '../schema/post-type.js';
import { type Settings, settingsShape } from '../schema/settings.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import type { Plugin } from './plugin.js';
import type { Theme } from './theme.js';

/** What `quoin.config.ts` exports. */
export interface SiteConfig {
  /** Types, and what `extendType` adds to other types. */
  readonly types?: readonly (PostType | TypeExtension)[];
  /** Taxonomies that no type lists. */
  readonly taxonomies?: readonly Taxonomy[];
  /** Set up in this order. */
  readonly plugins?: readonly Plugin[];
  readonly theme?: Theme;
  /** Settings that stay as given here, whatever is stored. */
  readonly settings?: Partial<Settings>;
  /** The site's own hooks, shortcodes and templates. It runs last. */
  readonly setup?: Plugin['setup'];
}

const madeBy = (maker: string, ...kinds: string[]): z.ZodType =>
  z.custom((value) => kinds.includes((value as { kind: string })?.kind), `Expected what ${maker}() returns`);

const shape = z
  .strictObject({
    types: z.array(madeBy('defineType', 'type', 'extension')),
    taxonomies: z.array(madeBy('defineTaxonomy', 'taxonomy')),
    plugins: z.array(
      z.object({ name: z.string(), setup: aFunction }, 'Expected what definePlugin() returns'),
    ),
    theme: madeBy('defineTheme', 'theme'),
    settings: settingsShape,
    setup: aFunction,
  })
  .partial();

/** Declares what a site is made of. */
export function defineSite(config: SiteConfig): SiteConfig {
  checkDeclaration('The site', shape, config);
  return config;
}

export function configFileIn(folder: string): string | undefined {
  return ['ts', 'tsx', 'mts', 'js', 'mjs']
    .map((ending) => join(folder, `quoin.config.${ending}`))
    .find((file) => existsSync(file));
}

/** Runs a folder's config file, if it has one, with no build step. */
export async function loadConfig(folder: string): Promise<SiteConfig> {
  const file = configFileIn(folder);
  if (!file) return {};
  const { createJiti } = await import('jiti');
  const runtime = await import('../kernel/jsx-runtime.js');
  const jiti = createJiti(file, {
    jsx: { runtime: 'automatic', importSource: 'quoin' },
    moduleCache: false,
    interopDefault: false,
    // Site code gets this very Quoin, whether or not the folder has one installed.
    virtualModules: {
      quoin: await import('../index.js'),
      'quoin/jsx-runtime': runtime,
      'quoin/themes/default': await import('../../themes/default/index.js'),
    },
  });
  try {
    const { default: config } = await jiti.import<{ default?: SiteConfig }>(file);
    if (!config)
      throw new DeclarationError('It has no default export. End it with: export default defineSite({ … }).');
    return defineSite(config);
  } catch (error) {
    throw new DeclarationError(`${basename(file)}: ${messageOf(error)}`, { cause: error });
  }
}
