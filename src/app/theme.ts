import { z } from 'zod';
import { checkDeclaration } from '../kernel/check.js';
import { DeclarationError } from '../kernel/errors.js';
import { languagesShape } from '../languages/languages.js';
import { combineTheme, type ThemeTemplates, type ThemeTemplatesOptions } from '../web/themes/theme.js';
import type { Plugin } from './plugins/define.js';

/** What `defineTheme` takes. */
export interface ThemeOptions extends ThemeTemplatesOptions {
  readonly parent?: Theme;
  /** The folder of its translations, as `new URL('./languages/', import.meta.url)`. Its name is their domain. */
  readonly languages?: URL;
  /** Registers hooks, shortcodes and the like, as a plugin does. It runs after the plugins' and the parent's. */
  readonly setup?: Plugin['setup'];
}

/** A theme, with all that it has from its parents. */
export interface Theme extends ThemeTemplates {
  readonly setups: readonly Plugin['setup'][];
  /** The folders of translations, by the name of each theme. */
  readonly languages: Readonly<Record<string, URL>>;
}

/** Declares a theme, or with `parent` a child theme. */
export function defineTheme({ setup, languages, ...options }: ThemeOptions): Theme {
  if (setup !== undefined && typeof setup !== 'function') {
    throw new DeclarationError(`Theme "${options.name}": "setup": Expected a function.`);
  }
  checkDeclaration(`Theme "${options.name}"`, z.object({ languages: languagesShape.optional() }), {
    languages,
  });
  return {
    ...combineTheme(options),
    setups: [...(options.parent?.setups ?? []), ...(setup ? [setup] : [])],
    languages: { ...options.parent?.languages, ...(languages && { [options.name]: languages }) },
  };
}
