import { boxesFilter, type MetaBox, metaBoxShape } from '../admin/edit/meta-box.js';
import { type ListScreen, listFilter } from '../admin/list/hook.js';
import type { Content } from '../content/api.js';
import { addMedia } from '../content/media/add.js';
import { checkFields } from '../fields/field-set.js';
import { queueMail } from '../jobs/mail.js';
import { checkDeclaration } from '../kernel/check.js';
import { DeclarationError, messageOf, QuoinError } from '../kernel/errors.js';
import type { HookOptions } from '../kernel/hooks.js';
import { raw } from '../kernel/html.js';
import type { Remove } from '../kernel/registry.js';
import type { Post } from '../query/post.js';
import { type Named, nameOf } from '../schema/names.js';
import type { User } from '../users/users.js';
import { contentOfPost, excerptOfPost } from '../web/text/post-text.js';
import { checkShortcode, type Shortcode } from '../web/text/shortcodes.js';
import { translateWpQuery } from '../wordpress/wp-query/translate.js';
import { hookOf } from './core-hooks.js';
import type { Plugin } from './plugin.js';
import type { Site } from './site.js';
import type { SiteState } from './state.js';

/** A plugin, theme or config: it has its own view of the site, and all that it registers through that. */
export class Owner {
  readonly site: Site;
  readonly #name: string;
  readonly #removers = new Set<Remove>();
  #isSettingUp = false;
  #isGone = false;

  /** `name` is how messages speak of it: `the plugin "events"`. */
  constructor(state: SiteState, name: string) {
    this.#name = name;
    this.site = Object.assign(Object.create(state.content), this.#extras(state));
  }

  async setUp(setup: Plugin['setup']): Promise<void> {
    this.#isSettingUp = true;
    try {
      await setup(this.site);
    } catch (error) {
      throw new DeclarationError(`Setting up ${this.#name} failed. ${messageOf(error)}`, { cause: error });
    } finally {
      this.#isSettingUp = false;
    }
  }

  removeAll(): void {
    this.#isGone = true;
    for (const remove of this.#removers) remove();
    this.#removers.clear();
  }

  #own(register: () => Remove): Remove {
    if (this.#isGone)
      throw new QuoinError(`Something was registered for ${this.#name} after it was removed.`);
    const remove = register();
    this.#removers.add(remove);
    return () => {
      this.#removers.delete(remove);
      remove();
    };
  }

  #declare(method: string, isRightKind: boolean, register: () => Remove): void {
    if (!this.#isSettingUp) throw new DeclarationError(`site.${method}() can only be called in "setup".`);
    if (!isRightKind)
      throw new DeclarationError(
        `site.${method}() takes what define${method === 'type' ? 'Type' : 'Taxonomy'}() returns.`,
      );
    this.#own(register);
  }

  #extras(state: SiteState): Omit<Site, keyof Content> {
    const { hooks } = state;
    const name = this.#name;
    const withFunction = (subject: string, given: unknown, register: () => Remove): Remove => {
      if (typeof given !== 'function') throw new DeclarationError(`${subject} needs a function.`);
      return this.#own(register);
    };
    const attach =
      (kind: 'action' | 'filter') =>
      (ref: Parameters<typeof hookOf>[1], handler: (...args: never[]) => unknown, options?: HookOptions) => {
        const hook = hookOf(kind, ref);
        return withFunction(`The ${kind} "${hook.name}"`, handler, () =>
          hooks.add(hook, handler, name, options),
        );
      };
    const changeBoxes = (
      type: Named,
      id: string,
      added: readonly MetaBox[],
      options?: HookOptions,
    ): Remove => {
      const change = (boxes: readonly MetaBox[], screen: { type: string }): readonly MetaBox[] =>
        screen.type === nameOf(type) ? [...boxes.filter((box) => box.id !== id), ...added] : boxes;
      return this.#own(() => hooks.add(boxesFilter, change, name, options));
    };
    return {
      type: (type) =>
        this.#declare('type', type?.kind === 'type' || type?.kind === 'extension', () => {
          if (type.kind === 'type') return state.types.add(type.name, type, name);
          state.extensions.add(type);
          return () => state.extensions.delete(type);
        }),
      taxonomy: (taxonomy) =>
        this.#declare('taxonomy', taxonomy?.kind === 'taxonomy', () =>
          state.taxonomies.add(taxonomy.name, taxonomy, name),
        ),
      shortcode: (tag, attributes, render) => {
        const shortcode = { attributes, render } as Shortcode;
        checkShortcode(tag, shortcode);
        return this.#own(() => state.shortcodes.add(tag, shortcode, name));
      },
      block: (block, render) =>
        withFunction(`The block "${block}"`, render, () => state.blocks.add(block, render, name)),
      template: (key, template) =>
        withFunction(`The template "${key}"`, template, () => state.templates.add(key, template, name)),
      asset: (source) => {
        const { path, remove } = state.assets.add(source, name);
        this.#own(() => remove);
        return new URL(state.url).pathname.replace(/\/+$/, '') + encodeURI(path);
      },
      role: (role) => this.#own(() => state.roles.add(role, name)),
      grant: (role, capabilities) => this.#own(() => state.roles.grant(role, capabilities)),
      userFields: (fields) => {
        checkFields('Users', fields, { ...state.userFields, ...fields });
        const removers = Object.entries(fields).map(([key, field]) =>
          this.#own(() => state.profileFields.add(key, field, name)),
        );
        return () => {
          for (const remove of removers) remove();
        };
      },
      metaBox: (type, box) => {
        checkDeclaration(`The meta box "${box?.id}"`, metaBoxShape, box);
        return changeBoxes(type, box.id, [box as unknown as MetaBox]);
      },
      // It runs late, to remove what other plugins add too.
      removeMetaBox: (type, id) => changeBoxes(type, id, [], { priority: 1000 }),
      list: (type, change) => {
        const changed = async (list: ListScreen, screen: { type: string; user: User }): Promise<object> =>
          screen.type === nameOf(type) ? { ...list, ...(await change(list as never, screen.user)) } : list;
        return withFunction(`The list of "${nameOf(type)}"`, change, () =>
          hooks.add(listFilter, changed, name),
        );
      },
      job: (job, handler) =>
        withFunction(`The job "${job}"`, handler, () => state.jobs.handlers.add(job, handler, name)),
      enqueue: (job, payload, options) => state.jobs.enqueue(job, payload, options),
      sendMail: (mail) => queueMail(state.jobs, mail),
      addMedia: (file, options) => addMedia(state, file, options),
      action: attach('action'),
      filter: attach('filter'),
      removeAction: (action, handler) => hooks.remove(hookOf('action', action), handler),
      removeFilter: (filter, handler) => hooks.remove(hookOf('filter', filter), handler),
      doAction: (action, ...args) => hooks.run(action, ...args),
      applyFilters: (filter, value, ...args) => hooks.apply(filter, value, ...args),
      content: async (post) =>
        (post as Post).password ? null : raw(await contentOfPost(state, post as Post)),
      excerpt: async (post, words) =>
        (post as Post).password ? '' : excerptOfPost(state, post as Post, words),
      fromWpQuery: (args) => translateWpQuery(state, args),
      log: state.log,
    };
  }
}
