import type { Content } from '../content/api.js';
import type { Registry } from '../kernel/registry.js';
import type { Store } from '../query/store.js';
import type { Assets } from './assets.js';
import type { BlockRenderer } from './text/blocks.js';
import type { Shortcode } from './text/shortcodes.js';
import type { Template, ThemeTemplates } from './themes/theme.js';

/** What serving the public site needs. */
export interface Web extends Store {
  readonly content: Content;
  readonly shortcodes: Registry<Shortcode>;
  readonly blocks: Registry<BlockRenderer>;
  /** The templates that plugins bring. */
  readonly templates: Registry<Template>;
  readonly theme: ThemeTemplates;
  readonly assets: Assets;
  /** Signs cookies. */
  readonly secret: string;
}
