import { z } from 'zod';
import { aFunction, checkDeclaration } from '../kernel/check.js';
import type { Awaitable } from '../kernel/hooks.js';
import type { Site } from './site.js';

/** What extends a site. */
export interface Plugin {
  /** Small letters, digits and dashes, or the name of its npm package. */
  readonly name: string;
  readonly version: string;
  readonly description?: string;
  /** Registers what the plugin adds. It runs at every start, before content can be used. */
  setup(site: Site): Awaitable<void>;
}

const shape = z.strictObject({
  name: z
    .string()
    .regex(/^(@[\w.-]+\/)?[a-z0-9][a-z0-9._-]*$/, 'A name has small letters, digits and dashes'),
  version: z.string().regex(/^\d+\.\d+\.\d+([-+].+)?$/, 'Expected a version such as 1.0.0'),
  description: z.string().optional(),
  setup: aFunction,
});

/** Declares a plugin. List it in the config's `plugins` to use it. */
export function definePlugin(plugin: Plugin): Plugin {
  checkDeclaration(`Plugin "${plugin?.name}"`, shape, plugin);
  return plugin;
}
