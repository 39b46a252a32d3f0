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

/** Switches a site's plugins, in every process that serves it, with no restart. */
export interface PluginControl {
  list(): Promise<PluginInfo[]>;
  /** All or nothing. Repeating it changes nothing. */
  activate(name: string): Promise<void>;
  /** Takes away all that it registered. What it stored stays. */
  deactivate(name: string): Promise<void>;
  /** Deletes an inactive plugin's tables, settings and jobs, and the pages made for it that nobody has edited. */
  uninstall(name: string): Promise<void>;
  /** Those that should be running and are not, with the reasons. */
  readonly failures: ReadonlyMap<string, string>;
}
