import type { Content } from '../content/api.js';
import { DeclarationError, messageOf } from '../kernel/errors.js';
import type { Awaitable } from '../kernel/hooks.js';
import type { Logger } from '../kernel/logger.js';
import { speaking } from '../kernel/translate.js';
import type { Query } from '../query/model.js';
import { translateWpQuery } from '../wordpress/wp-query/translate.js';
import { type AdminApi, adminApi } from './api/admin.js';
import { type DeclarationsApi, declarationsApi } from './api/declarations.js';
import { type HooksApi, hooksApi } from './api/hooks.js';
import { type RenderingApi, renderingApi } from './api/rendering.js';
import { type RequestsApi, requestsApi } from './api/requests.js';
import { type StorageApi, storageApi } from './api/storage.js';
import { type WorkApi, workApi } from './api/work.js';
import type { Owner } from './owner.js';
import type { SiteState } from './state.js';

/** A site as a plugin sees it. Whatever the plugin registers is its own, and goes when it does. */
export interface Site
  extends Content,
    DeclarationsApi,
    HooksApi,
    RenderingApi,
    RequestsApi,
    AdminApi,
    WorkApi,
    StorageApi {
  /** The query that means what these `WP_Query` arguments do. Run it with `site.query(types, options)`. */
  fromWpQuery(args: Readonly<Record<string, unknown>>): Promise<Query>;
  readonly log: Logger;
}

/** One owner's view of the site. `plugin` is its name, if it is a plugin. */
export function siteOf(state: SiteState, owner: Owner, plugin?: string): Site {
  const own: Omit<Site, keyof Content> = {
    ...declarationsApi(state, owner),
    ...hooksApi(state, owner),
    ...renderingApi(state, owner),
    ...requestsApi(state, owner),
    ...adminApi(state, owner),
    ...workApi(state, owner),
    ...storageApi(state, owner, plugin),
    fromWpQuery: (args) => translateWpQuery(state, args),
    log: state.log,
  };
  return Object.assign(Object.create(state.content), own);
}

/** Runs an owner's `setup`, and returns its view of the site. */
export async function setUp(
  state: SiteState,
  owner: Owner,
  setup: (site: Site) => Awaitable<void>,
  plugin?: string,
): Promise<Site> {
  const site = siteOf(state, owner, plugin);
  owner.isSettingUp = true;
  try {
    // What it registers outlasts the request that switched it on, so it must not take that request's language.
    await speaking.run(undefined, () => setup(site));
    return site;
  } catch (error) {
    throw new DeclarationError(`Setting up ${owner.name} failed. ${messageOf(error)}`, { cause: error });
  } finally {
    owner.isSettingUp = false;
  }
}
