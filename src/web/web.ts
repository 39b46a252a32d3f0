import type { Content } from '../content/api.js';
import type { FileStore } from '../content/media/files.js';
import type { Html } from '../kernel/html.js';
import type { Registry } from '../kernel/registry.js';
import type { Store } from '../query/store.js';
import type { User } from '../users/users.js';
import type { Assets } from './assets.js';
import type { Bundles } from './bundles.js';
import type { EndpointOptions } from './calls/endpoints.js';
import type { OwnRoute } from './calls/routes.js';
import type { AnyForm } from './forms/public-form.js';
import type { AddressRule } from './routing/rules.js';
import type { UsualHeaders } from './security-headers.js';
import type { BlockRenderer } from './text/blocks.js';
import type { Shortcode } from './text/shortcodes.js';
import type { Widget } from './themes/sidebars.js';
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
  readonly bundles: Bundles;
  readonly routes: Registry<OwnRoute>;
  readonly rules: Registry<AddressRule>;
  readonly endpoints: Registry<EndpointOptions>;
  readonly forms: Registry<AnyForm>;
  readonly widgets: Registry<Widget>;
  /** What plugins put at the end of every page's head and body. */
  readonly heads: Registry<Template>;
  readonly footers: Registry<Template>;
  readonly files: FileStore;
  /** What a signed-in user sees at the top of a page. */
  adminBar(page: Page, user: User): Promise<Html>;
  /** Leads to a screen of the admin, which then shows the message. */
  adminRedirect(link: string, notice: { text: string; undo: string | undefined }): Response;
  /** The address of the REST API, which every page gives so that clients can find it. */
  readonly restLink: string;
  /** What every response has, unless it has its own. */
  readonly headers: UsualHeaders;
  /** Signs cookies. */
  readonly secret: string;
}
