import { DeclarationError } from '../kernel/errors.js';
import { combineTheme, type ThemeTemplates, type ThemeTemplatesOptions } from '../web/themes/theme.js';
import type { Plugin } from './plugins/define.js';

/** What `defineTheme` takes. */
export interface ThemeOptions extends ThemeTemplatesOptions {
  readonly parent?: Theme;
  /** Registers hooks, shortcodes and the like, as a plugin does. It runs after the plugins' and the parent's. */
  readonly setup?: Plugin['setup'];
}

/** A theme, with all that it has from its parents. */
export interface Theme extends ThemeTemplates {
  readonly setups: readonly Plugin['setup'][];
}

/** Declares a theme, or with `parent` a child theme. */
export function defineTheme({ setup, ...options }: ThemeOptions): Theme {
  if (setup !== undefined && typeof setup !== 'function') {
    throw new DeclarationError(`Theme "${options.name}": "setup": Expected a function.`);
  }
  return { ...combineTheme(options), setups: [...(options.parent?.setups ?? []), ...(setup ? [setup] : [])] };
}
