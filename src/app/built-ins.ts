import { attachment, page, post } from '../content/built-in.js';
import { builtInBlocks } from '../web/text/built-in-blocks.js';
import { builtInShortcodes } from '../web/text/built-in-shortcodes.js';
import type { Site } from './site.js';

/** What every site has, registered as any plugin would. */
export function setUpBuiltIns(site: Site): void {
  for (const type of [post, page, attachment]) site.type(type);
  for (const [name, { attributes, render }] of Object.entries(builtInShortcodes(site)))
    site.shortcode(name, attributes, render);
  for (const [name, render] of Object.entries(builtInBlocks(site))) site.block(name, render);
}
