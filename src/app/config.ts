import { basename, join } from 'node:path';
import { z } from 'zod';
import { aFunction, checkDeclaration } from '../kernel/check.js';
import { DeclarationError, messageOf } from '../kernel/errors.js';
import type { Extension } from '../schema/extension.js';
import type { PostType } from '../schema/post-type.js';
import { type Settings, settingsShape } from '../schema/settings.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import { type HeaderChanges, headersShape } from '../web/security-headers.js';
import type { Plugin } from './plugins/define.js';
import { importSiteCode, moduleAt } from './site-code.js';
import type { Theme } from './theme.js';

/** What `quoin.config.ts` exports. */
export interface SiteConfig {
  /** Types, and what `extendType` adds to other types. */
  readonly types?: readonly (PostType | Extension)[];
  /** Taxonomies that no type lists. */
  readonly taxonomies?: readonly Taxonomy[];
  /** They are always on, and set up in this order. */
  readonly plugins?: readonly Plugin[];
  readonly theme?: Theme;
  /** Settings that stay as given here, whatever is stored. */
  readonly settings?: Partial<Settings>;
  /** Headers for every response that has none of that name. They add to the security headers, or replace them. */
  readonly headers?: HeaderChanges;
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
    headers: headersShape,
    setup: aFunction,
  })
  .partial();

/** Declares what a site is made of. */
export function defineSite(config: SiteConfig): SiteConfig {
  checkDeclaration('The site', shape, config);
  return config;
}

export const configFileIn = (folder: string): string | undefined => moduleAt(join(folder, 'quoin.config'));

/** Runs a folder's config file, if it has one, with no build step. */
export async function loadConfig(folder: string): Promise<SiteConfig> {
  const file = configFileIn(folder);
  if (!file) return {};
  try {
    const config = (await importSiteCode(file, folder)) as SiteConfig | undefined;
    if (!config)
      throw new DeclarationError('It has no default export. End it with: export default defineSite({ … }).');
    return defineSite(config);
  } catch (error) {
    throw new DeclarationError(`${basename(file)}: ${messageOf(error)}`, { cause: error });
  }
}
