import type { MetaBox } from '../admin/edit/meta-box.js';
import type { ListScreen } from '../admin/list/hook.js';
import type { Content } from '../content/api.js';
import type { AddMediaOptions, MediaFile } from '../content/media/add.js';
import type { Fields } from '../fields/field.js';
import type { Media } from '../fields/media.js';
import type { JobHandler } from '../jobs/jobs.js';
import type { Mail } from '../jobs/mail.js';
import type { Action, Awaitable, Filter, HookOptions } from '../kernel/hooks.js';
import type { Html } from '../kernel/html.js';
import type { Logger } from '../kernel/logger.js';
import type { Remove } from '../kernel/registry.js';
import type { Query } from '../query/model.js';
import type { TypeExtension, TypeRef } from '../schema/extension.js';
import type { Named } from '../schema/names.js';
import type { PostType } from '../schema/post-type.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import type { Role, RoleName } from '../users/roles.js';
import type { User } from '../users/users.js';
import type { AssetSource } from '../web/assets.js';
import type { BlockRenderer } from '../web/text/blocks.js';
import type { ShortcodeRenderer } from '../web/text/shortcodes.js';
import type { Template } from '../web/themes/theme.js';
import type { AnyPost } from '../web/themes/view.js';
import type { Actions, Filters } from './core-hooks.js';

/** An action: the name of one of Quoin's, or what `defineAction` or `postHooks` gives. */
export type ActionRef = keyof Actions | Action<unknown[]>;

/** A filter: the name of one of Quoin's, or what `defineFilter` or `postHooks` gives. */
export type FilterRef = keyof Filters | Filter<unknown, unknown[]>;

/** A handler of an action. */
export type ActionHandler<Ref extends ActionRef> =
  (Ref extends keyof Actions ? Actions[Ref] : Ref) extends Action<infer Args>
    ? (...args: Args) => unknown
    : never;

/** A handler of a filter. */
export type FilterHandler<Ref extends FilterRef> =
  (Ref extends keyof Filters ? Filters[Ref] : Ref) extends Filter<infer Value, infer Args>
    ? (value: Value, ...args: Args) => Awaitable<Value>
    : never;

type FilterValue<Ref extends FilterRef> = Parameters<FilterHandler<Ref>>[0];

type KeysOf<Value> = Value extends unknown ? keyof Value : never;
type StrayKeys<Given, Allowed> = Given extends object ? Exclude<keyof Given, KeysOf<Allowed>> : never;
type StrayFields<Given, Allowed> = Given extends { readonly fields?: infer Fields }
  ? StrayKeys<Fields, NonNullable<Allowed extends { readonly fields?: infer Known } ? Known : never>>
  : never;

// The compiler does not look for misspelt keys in what a function returns, so this does.
type NoStrayKeys<
  Given,
  Allowed,
  Stray = StrayKeys<Given, Allowed> | StrayFields<Given, Allowed>,
> = unknown extends Allowed
  ? unknown
  : [Stray] extends [never]
    ? unknown
    : { readonly 'returns a key that does not exist': Stray };

/** A site as a plugin sees it. Whatever the plugin registers is its own, and goes when it does. */
export interface Site extends Content {
  /** Registers a type, or what `extendType` adds to one. Only during `setup`. */
  type(type: PostType | TypeExtension): void;
  /** Registers a taxonomy that no type lists. Only during `setup`. */
  taxonomy(taxonomy: Taxonomy): void;
  /** Adds a shortcode whose attributes are read as these fields. It hides an earlier one of its name. */
  shortcode<F extends Fields>(name: string, attributes: F, render: ShortcodeRenderer<NoInfer<F>>): Remove;
  /** Renders a block, such as `core/quote`, in place of its stored markup. */
  block(name: string, render: BlockRenderer): Remove;
  /** Adds a template that is used unless the theme has one of this name. A part is named `parts/NAME`. */
  template(name: string, template: Template): Remove;
  /** Serves a file under an address that changes with its content, and returns the link. */
  asset(source: AssetSource): string;

  /** Adds a role. */
  role(role: Role): Remove;
  /** Gives a role further capabilities, and so every role that inherits from it. */
  grant(role: RoleName, capabilities: readonly string[]): Remove;
  /** Adds fields to every user's profile. Users can set their own, unless a field is `hidden`. */
  userFields(fields: Fields): Remove;
  /** Adds a box to the edit screen of a type. It takes the place of one with its id. */
  metaBox<T extends TypeRef = TypeRef>(type: T | string, box: NoInfer<MetaBox<T>>): Remove;
  /** Takes a box off the edit screen of a type. What it would have set stays as it is. */
  removeMetaBox(type: Named, id: string): Remove;
  /** Changes the list screen of a type: its columns, filters, totals, views and actions. */
  list<T extends TypeRef = TypeRef>(
    type: T | string,
    change: NoInfer<(list: ListScreen<T>, user: User) => Awaitable<Partial<ListScreen<T>>>>,
  ): Remove;
  /** Says what to do for the jobs of this name. A handler that throws is tried again later. */
  job(name: string, handler: JobHandler): Remove;

  /** Stores a job, with the transaction that is under way if there is one. The payload is kept as JSON. */
  enqueue(name: string, payload: unknown, options?: { readonly runAt?: Date }): Promise<void>;
  /** Sends a mail in the background. */
  sendMail(mail: Mail): Promise<void>;
  /** Stores a file as an attachment, and can attach it and make it the featured image. Throws an `UploadError`. */
  addMedia(file: MediaFile, options?: AddMediaOptions): Promise<Media>;

  /** Runs the handler, which may be async, whenever the action happens. */
  action<Ref extends ActionRef>(
    action: Ref,
    handler: ActionHandler<NoInfer<Ref>>,
    options?: HookOptions,
  ): Remove;
  /** Passes the filter's value through the handler, which may be async. */
  filter<Ref extends FilterRef, Handler extends FilterHandler<Ref>>(
    filter: Ref,
    handler: Handler & NoStrayKeys<Awaited<ReturnType<Handler>>, FilterValue<Ref>>,
    options?: HookOptions,
  ): Remove;
  /** Removes a handler, whichever plugin added it. */
  removeAction<Ref extends ActionRef>(action: Ref, handler: ActionHandler<NoInfer<Ref>>): void;
  /** Removes a handler, whichever plugin added it. */
  removeFilter<Ref extends FilterRef>(filter: Ref, handler: FilterHandler<NoInfer<Ref>>): void;
  /** Runs the handlers of a plugin's own action, one after another. */
  doAction<Args extends unknown[]>(action: Action<Args>, ...args: NoInfer<Args>): Promise<void>;
  /** Passes a value through the handlers of a plugin's own filter. */
  applyFilters<Value, Args extends unknown[]>(
    filter: Filter<Value, Args>,
    value: NoInfer<Value>,
    ...args: NoInfer<Args>
  ): Promise<Value>;

  /** A post's content as HTML, or nothing if a password protects it. */
  content(post: AnyPost): Promise<Html>;
  /** A post's excerpt as plain text, or nothing if a password protects it. */
  excerpt(post: AnyPost, words?: number): Promise<string>;
  /** The query that means what these `WP_Query` arguments do. Run it with `site.query(types, options)`. */
  fromWpQuery(args: Readonly<Record<string, unknown>>): Promise<Query>;
  readonly log: Logger;
}
