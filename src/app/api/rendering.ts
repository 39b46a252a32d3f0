import { existsSync } from 'node:fs';
import { saveSettingsGroup } from '../../content/settings.js';
import type { Fields } from '../../fields/field.js';
import { checkFields, isShown, labelOf } from '../../fields/field-set.js';
import { checkDeclaration, own } from '../../kernel/check.js';
import { DeclarationError } from '../../kernel/errors.js';
import { type Html, raw } from '../../kernel/html.js';
import { forReader } from '../../kernel/language.js';
import type { Remove } from '../../kernel/registry.js';
import { type DateStyle, formatLocalTime, type LocalTime } from '../../kernel/time.js';
import type { Post } from '../../query/post.js';
import { type Named, nameShape } from '../../schema/names.js';
import type { User } from '../../users/users.js';
import type { AssetSource } from '../../web/assets.js';
import { type BundleOptions, bundleShape } from '../../web/bundles.js';
import { currentRequest, type PageRequest } from '../../web/request.js';
import type { BlockRenderer } from '../../web/text/blocks.js';
import { contentOfPost, displayOf, excerptOfPost } from '../../web/text/post-text.js';
import {
  checkShortcode,
  type Shortcode,
  type ShortcodeOptions,
  type ShortcodeRenderer,
} from '../../web/text/shortcodes.js';
import {
  type PlacedWidget,
  type Widget,
  type WidgetRenderer,
  widgetSettings,
} from '../../web/themes/sidebars.js';
import type { Template } from '../../web/themes/theme.js';
import type { AnyPost } from '../../web/themes/view.js';
import { type Owner, requireFunction } from '../owner.js';
import type { SiteState } from '../state.js';

/** What the site's pages are made of. */
export interface RenderingApi {
  /** Adds a shortcode whose attributes are read as these fields. It hides an earlier one of its name. */
  shortcode<F extends Fields>(
    name: string,
    attributes: F,
    render: ShortcodeRenderer<NoInfer<F>>,
    options?: ShortcodeOptions,
  ): Remove;
  /** Renders a block, such as `core/quote`, in place of its stored markup. */
  block(name: string, render: BlockRenderer): Remove;
  /** Adds a template that is used unless the theme has one of this name. A part is named `parts/NAME`. */
  template(name: string, template: Template): Remove;
  /** Adds a kind of widget for the theme's sidebars. Each gets a title, and these fields. */
  widget<F extends Fields>(name: string, fields: F, render: WidgetRenderer<NoInfer<F>>): Remove;
  /** Puts these widgets into one of the theme's sidebars, in place of those that it has. */
  placeWidgets(sidebar: string, widgets: readonly PlacedWidget[]): Promise<void>;
  /** Adds to the `<head>` of every page of the site. */
  head(render: Template): Remove;
  /** Adds to the end of the `<body>` of every page of the site. */
  footer(render: Template): Remove;
  /** Declares a script, in TypeScript or JavaScript. It is bundled with what it imports. */
  script(name: string, file: URL, options?: BundleOptions): Remove;
  /** Declares a style sheet. It is bundled with the sheets, images and fonts that it names. */
  style(name: string, file: URL, options?: Omit<BundleOptions, 'classic'>): Remove;
  /** Has the page that is being rendered load the script and the style of this name. The script reads `data` with `dataOf`. */
  use(name: string, data?: object): void;
  /** Serves a file under an address that changes with its content, and returns the link. */
  asset(source: AssetSource): string;
  /** The request that the page is being rendered for, as in a shortcode. */
  request(): PageRequest;
  /** Writes a moment, or a time on the site's clock, in the reader's language. The default is the date alone. */
  date(time: Date | LocalTime, style?: DateStyle): string;
  /** The reader's language, such as `de-CH`, for `Intl`: the site's on its pages, and the user's in the admin. */
  language(): string;
  /** Runs work in a user's language, as for a mail to them. Without a user it is the site's. */
  inLanguageOf<Result>(user: Pick<User, 'language'> | null | undefined, work: () => Result): Result;
  /** A post's content as HTML, or nothing if a password protects it. */
  content(post: AnyPost): Promise<Html>;
  /** A post's excerpt as plain text, or nothing if a password protects it. */
  excerpt(post: AnyPost, words?: number): Promise<string>;
  /** A field's value as HTML, or nothing if it is private or a password protects it. */
  field(post: AnyPost, name: string): Promise<Html>;
  /** The label of a type's field. */
  fieldLabel(type: Named, name: string): string;
}

export function renderingApi(state: SiteState, owner: Owner): RenderingApi {
  const bundle =
    (kind: 'script' | 'style') =>
    (name: string, file: URL, options: BundleOptions = {}): Remove => {
      const subject = `The ${kind} "${name}"`;
      checkDeclaration(subject, nameShape, name);
      checkDeclaration(subject, bundleShape, options);
      if (!(file instanceof URL))
        throw new DeclarationError(`${subject}: Give its file as new URL('./FILE', import.meta.url).`);
      if (!existsSync(file)) throw new DeclarationError(`${subject}: There is no file ${file.pathname}.`);
      return owner.own(() =>
        state.bundles.add(
          kind,
          name,
          { ...options, file, owner: owner.name, domain: owner.domain },
          owner.rank,
        ),
      );
    };
  return {
    shortcode(name, attributes, render, options) {
      const shortcode = { ...options, attributes, render } as Shortcode;
      checkShortcode(name, shortcode);
      return owner.add(state.shortcodes, name, shortcode);
    },
    block: (name, render) => owner.add(state.blocks, name, requireFunction(`The block "${name}"`, render)),
    template: (name, template) =>
      owner.add(state.templates, name, requireFunction(`The template "${name}"`, template)),
    widget(name, fields, render) {
      const subject = `The widget "${name}"`;
      checkDeclaration(subject, nameShape, name);
      checkFields(subject, fields);
      if ('layout' in fields || 'title' in fields)
        throw new DeclarationError(`${subject}: The names "layout" and "title" are taken.`);
      return owner.add(state.widgets, name, { fields, render: requireFunction(subject, render) } as Widget);
    },
    placeWidgets: (sidebar, widgets) =>
      saveSettingsGroup(state, widgetSettings(state), { [sidebar]: widgets }),
    head: (render) => owner.append(state.heads, 'head output', render),
    footer: (render) => owner.append(state.footers, 'footer output', render),
    script: bundle('script'),
    style: bundle('style'),
    use: (name, data) => state.bundles.use(name, data),
    asset(source) {
      const { path, remove } = state.assets.add(source, owner.name);
      owner.own(() => remove);
      return state.base + encodeURI(path);
    },
    request: currentRequest,
    date: (time, style = 'date') =>
      formatLocalTime(
        typeof time === 'string' ? time : state.content.localTime(time),
        forReader(state.settings),
        style,
      ),
    language: () => forReader(state.settings).language,
    inLanguageOf: (user, work) => state.languages.speak(user, work),
    content: async (post) => ((post as Post).password ? null : raw(await contentOfPost(state, post as Post))),
    async field(given, name) {
      const [post, declared] = [given as Post, own(state.schema.type(given.type).fields, name)];
      if (!declared?.options.public || post.password || !isShown(declared, post.fields)) return null;
      return declared.show(post.fields[name], await displayOf(state, post, [name]));
    },
    fieldLabel(type, name) {
      const declared = own(state.schema.type(type).fields, name);
      return declared ? labelOf(name, declared) : name;
    },
    excerpt: async (post, words) =>
      (post as Post).password ? '' : excerptOfPost(state, post as Post, words),
  };
}
