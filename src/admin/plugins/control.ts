/** A plugin that a site has, running or not. */
export interface PluginInfo {
  readonly name: string;
  readonly title: string;
  readonly version: string;
  readonly description: string;
  readonly author: string;
  readonly homepage: string;
  /** `code` is the config or a script, and `missing` one that has left data and is no longer there. */
  readonly source: 'code' | 'bundled' | 'folder' | 'npm' | 'missing';
  /** `always` is named in the config. `failed` should be running, and `error` says why it is not. */
  readonly status: 'always' | 'active' | 'inactive' | 'failed';
  /** Why it last failed to load, start or activate. */
  readonly error: string;
  /** Whether it has ever been activated, and so may have stored something. */
  readonly hasData: boolean;
  /** The names of the tables that uninstalling it drops. */
  readonly tables: readonly string[];
  /** The names of its pages in the admin, while it runs. */
  readonly adminPages: readonly string[];
}

/** A plugin in the npm registry. Its words are its author's, made into one line each. */
export type FoundPlugin = Pick<PluginInfo, 'name' | 'version' | 'description' | 'author' | 'homepage'>;

/** One page of a search. */
export interface FoundPlugins {
  readonly plugins: readonly FoundPlugin[];
  readonly hasMore: boolean;
}

/** A package that has been installed. */
export type AddedPlugin = Pick<PluginInfo, 'name' | 'version'>;

/** The registry that npm is set to in the site's folder. Each call contacts it. */
export interface PluginRegistry {
  search(text: string, page?: number): Promise<FoundPlugins>;
  starredBy(user: string): Promise<FoundPlugin[]>;
  /** Installs or updates `NAME` or `NAME@VERSION`, and runs none of its code. All or nothing. */
  add(spec: string): Promise<AddedPlugin>;
}

/** Switches a site's plugins, in every process that serves it, with no restart. */
export interface PluginControl {
  list(): Promise<PluginInfo[]>;
  /** All or nothing. Repeating it changes nothing. */
  activate(name: string): Promise<void>;
  /** Takes away all that it registered. What it stored stays. */
  deactivate(name: string): Promise<void>;
  /** Deletes an inactive plugin's tables, settings and jobs, its pages that nobody has edited, and its npm package. */
  uninstall(name: string, options?: { readonly keepPackage?: boolean }): Promise<void>;
  readonly registry: PluginRegistry;
  /** Those that should be running and are not, with the reasons. */
  readonly failures: ReadonlyMap<string, string>;
}
