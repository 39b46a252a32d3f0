import type { Content } from '../content/api.js';
import type { Files } from '../content/media/files.js';
import type { Html } from '../kernel/html.js';
import type { Registry } from '../kernel/registry.js';
import type { Store } from '../query/store.js';
import type { User } from '../users/users.js';
import type { Assets } from './assets.js';
import type { BlockRenderer } from './text/blocks.js';
import type { Shortcode } from './text/shortcodes.js';
import type { Template, ThemeTemplates } from './themes/theme.js';
import type { Page } from './themes/view.js';

/** What serving the public site needs. */
export interface Web extends Store {
  readonly content: Content;
  readonly shortcodes: Registry<Shortcode>;
  readonly blocks: Registry<BlockRenderer>;
  /** The templates that plugins bring. */
  readonly templates: Registry<Template>;
  readonly theme: ThemeTemplates;
  readonly assets: Assets;
  readonly files: Files;
  /** What a signed-in user sees at the top of a page. */
  adminBar(page: Page, user: User): Html;
  /** Signs cookies. */
  readonly secret: string;
}
