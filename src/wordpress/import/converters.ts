import { type Awaitable, defineFilter } from '../../kernel/hooks.js';
import type { WxrItem } from '../wxr/records.js';
import type { ImportReporter } from './importer.js';

/** Turns what a WordPress plugin stored into the posts and terms of a plugin here, before any of it is imported. */
export interface WxrConverter {
  /** The types whose items it is given. They are held in memory until all files are read. */
  readonly types: readonly string[];
  /** Other names for taxonomies, by their names in the export. */
  readonly taxonomies?: Readonly<Record<string, string>>;
  /** Returns the items to import in place of these. */
  convert(items: readonly WxrItem[], report: ImportReporter): Awaitable<readonly WxrItem[]>;
}

export const convertersFilter = defineFilter<readonly WxrConverter[]>('import.converters');
