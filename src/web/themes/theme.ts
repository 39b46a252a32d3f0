import { z } from 'zod';
import { aFunction, checkDeclaration } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { jsx } from '../../kernel/jsx-runtime.js';
import type { TypeRef } from '../../schema/extension.js';
import { nameShape } from '../../schema/names.js';
import type { View } from './view.js';

/** Renders the main part of a page, or a part that templates share. */
export type Template<T extends TypeRef = TypeRef> = (view: View<T>) => Awaitable<Html>;

/** A template that an editor can choose for a post. */
export interface PageTemplate {
  readonly label: string;
  readonly template: Template;
}

/** The templates and styles that a theme declares. */
export interface ThemeTemplatesOptions {
  readonly name: string;
  /** The theme that has whatever this one lacks. */
  readonly parent?: ThemeTemplates;
  /** Renders the whole document around a template's output. */
  readonly layout?: (view: View, main: Html) => Awaitable<Html>;
  /** Renders the heading and the content of a plugin's own page, inside the layout. */
  readonly frame?: (view: View, content: Html) => Awaitable<Html>;
  /** By their names in the template hierarchy: `single-car`, `archive`, `index`. */
  readonly templates?: Readonly<Record<string, Template>>;
  /** By the names that `view.part` is given. */
  readonly parts?: Readonly<Record<string, Template>>;
  readonly pageTemplates?: Readonly<Record<string, PageTemplate>>;
  /** Style sheets, as `new URL('./style.css', import.meta.url)`. They load after the parent's. */
  readonly styles?: readonly URL[];
  /** The places for menus, each with its label. */
  readonly menus?: Readonly<Record<string, string>>;
  /** The places for widgets, each with its label. */
  readonly sidebars?: Readonly<Record<string, string>>;
}

/** A theme's templates and styles, with those of its parents. */
export interface ThemeTemplates extends Required<Omit<ThemeTemplatesOptions, 'parent'>> {
  readonly kind: 'theme';
}

const templates = z.record(z.string(), aFunction);
const shape = z
  .strictObject({
    parent: z.object({ kind: z.literal('theme') }, 'Expected what defineTheme() returns'),
    layout: aFunction,
    frame: aFunction,
    templates,
    parts: templates,
    pageTemplates: z.record(z.string(), z.strictObject({ label: z.string(), template: aFunction })),
    styles: z.array(z.instanceof(URL)),
    menus: z.record(z.string(), z.string()),
    sidebars: z.record(nameShape, z.string().min(1)),
  })
  .partial()
  .extend({ name: z.string().min(1) })
  .refine((theme) => theme.parent || (theme.layout && theme.templates?.index), {
    message: 'A theme without a parent needs a "layout" and the template "index"',
  });

export function combineTheme(options: ThemeTemplatesOptions): ThemeTemplates {
  checkDeclaration(`Theme "${options?.name}"`, shape, options);
  const { name, parent } = options;
  return {
    kind: 'theme',
    name,
    layout: (options.layout ?? parent?.layout) as ThemeTemplates['layout'],
    frame:
      options.frame ??
      parent?.frame ??
      (({ heading }, content) => [jsx('h1', { children: heading }), content]),
    templates: { ...parent?.templates, ...options.templates },
    parts: { ...parent?.parts, ...options.parts },
    pageTemplates: { ...parent?.pageTemplates, ...options.pageTemplates },
    styles: [...(parent?.styles ?? []), ...(options.styles ?? [])],
    menus: { ...parent?.menus, ...options.menus },
    sidebars: { ...parent?.sidebars, ...options.sidebars },
  };
}

/** A template for the posts of one type, which knows their fields and terms. */
export function defineTemplate<T extends TypeRef>(_type: T, template: Template<NoInfer<T>>): Template {
  return template as unknown as Template;
}
