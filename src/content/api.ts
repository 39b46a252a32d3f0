import type { FieldInputs, Fields, FieldValues, KeyTypes } from '../fields/field.js';
import type { Money } from '../fields/kinds/money.js';
import { toList } from '../kernel/check.js';
import { type LocalTime, toLocalTime } from '../kernel/time.js';
import type { Moment } from '../kernel/watch.js';
import type { IsLoose, Query, QueryKeys, QueryOptions, Selection, TermRef } from '../query/model.js';
import { type NamedQuery, queryNamed } from '../query/named.js';
import type { Post } from '../query/post.js';
import {
  type IdsResult,
  type PostLink,
  type QueryResult,
  queryFirst,
  queryIds,
  queryLinks,
  queryPosts,
} from '../query/run.js';
import type { Store } from '../query/store.js';
import { type CountedTerm, findTerm, listTerms, type Term, type TermListOptions } from '../query/terms.js';
import { distinctValues, type Totals, totalsOf, type ValueCount } from '../query/totals.js';
import type { TypeRef } from '../schema/extension.js';
import { postsOfType } from '../schema/lookup-table.js';
import { type Misfit, MisfitReport } from '../schema/misfits.js';
import { type Named, nameOf } from '../schema/names.js';
import type { PostType } from '../schema/post-type.js';
import type { Settings } from '../schema/settings.js';
import type { SettingsGroup } from '../schema/settings-group.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import { addAppPassword, userOfRequest } from '../users/app-passwords.js';
import { listUsers, type UserQuery, type UsersResult } from '../users/list-users.js';
import { findUser, type User } from '../users/users.js';
import { addComment, type Comment, commentThread, type NewComment } from './comments.js';
import { deletePost, restorePost } from './delete-post.js';
import type { PostInput, SaveOptions, WriteOptions } from './input.js';
import { type MenuItem, type MenuItemInput, menuOfPages, readMenu, saveMenu } from './menus.js';
import { type CommentPatch, deleteComment, updateComment } from './moderation.js';
import { restoreRevision } from './restore-revision.js';
import { type Revision, revisionsOf } from './revisions.js';
import { savePost } from './save-post.js';
import { deleteTerm, saveTerm, type TermInput } from './save-term.js';
import { deleteUser, type NewUser, saveUser, type UserPatch } from './save-user.js';
import { groupNamed, saveSettingsGroup, settingsOf, updateSettings } from './settings.js';

/** One type or several, as declarations or by name. With names, the compiler cannot check the query. */
export type Types<T extends TypeRef> = T | readonly T[] | string | readonly string[];

type KeyName<T extends TypeRef, Part = unknown> =
  IsLoose<T> extends true
    ? string
    : { [Key in keyof QueryKeys<T>]: PartOf<T, Key> extends Part ? Key : never }[keyof QueryKeys<T>] & string;
type PartOf<T extends TypeRef, Key> = Key extends keyof QueryKeys<T>
  ? QueryKeys<T>[Key] extends KeyTypes<infer Part, unknown>
    ? Part
    : unknown
  : unknown;

/** Reading and changing a site's content. */
export interface Content {
  readonly settings: Settings;
  /** The declared types, with all that plugins have added to them. */
  readonly types: ReadonlyMap<string, PostType>;
  readonly taxonomies: ReadonlyMap<string, Taxonomy>;

  /** One page of posts, with the total. */
  query<T extends TypeRef = TypeRef>(
    types: Types<T>,
    options?: NoInfer<QueryOptions<T>>,
  ): Promise<QueryResult<T>>;
  /** Runs what `defineQuery` made, with further options, after its filters have had their say. */
  queryNamed<T extends TypeRef>(
    query: NamedQuery<T>,
    options?: NoInfer<QueryOptions<T>>,
  ): Promise<QueryResult<T>>;
  /** Like `query`, without loading the posts. */
  ids<T extends TypeRef = TypeRef>(types: Types<T>, options?: NoInfer<QueryOptions<T>>): Promise<IdsResult>;
  /** The id, title and link of each post that a query finds, for long lists that show no more. */
  links<T extends TypeRef = TypeRef>(
    types: Types<T>,
    options?: NoInfer<QueryOptions<T>>,
  ): Promise<PostLink[]>;
  /** The first post that a query finds. */
  first<T extends TypeRef = TypeRef>(
    types: Types<T>,
    options?: NoInfer<QueryOptions<T>>,
  ): Promise<Post<T> | undefined>;
  /** The post with this id, if it is published or has a status that is asked for. */
  get<T extends TypeRef = TypeRef>(
    type: T | string,
    id: number,
    options?: Pick<Selection, 'status' | 'as'>,
  ): Promise<Post<T> | undefined>;
  count<T extends TypeRef = TypeRef>(types: Types<T>, options?: NoInfer<Selection<T>>): Promise<number>;
  /** Sum, average, least and most over all that match: an entry for each currency, or one, or none if there are no values. */
  totals<Key extends KeyName<T, number | Money>, T extends TypeRef = TypeRef>(
    type: T | string,
    key: Key,
    options?: NoInfer<Selection<T>>,
  ): Promise<Totals<PartOf<T, Key>>[]>;
  /** The values in use among the posts that match, in order, with their counts. At most `limit`, or 1,000. */
  distinct<Key extends KeyName<T>, T extends TypeRef = TypeRef>(
    type: T | string,
    key: Key,
    options?: NoInfer<Selection<T>> & { readonly limit?: number },
  ): Promise<ValueCount<PartOf<T, Key>>[]>;

  /** Creates a post, or with `id` changes it. Throws a `ValidationError` that lists every fault. */
  save<T extends TypeRef = TypeRef>(
    type: T | string,
    input: NoInfer<PostInput<T>>,
    options?: SaveOptions,
  ): Promise<Post<T>>;
  trash<T extends TypeRef = TypeRef>(type: T | string, id: number, options?: WriteOptions): Promise<Post<T>>;
  /** Takes a post out of the trash, back to the status that it had. */
  restore<T extends TypeRef = TypeRef>(
    type: T | string,
    id: number,
    options?: WriteOptions,
  ): Promise<Post<T>>;
  /** Deletes a post for good, with its comments. Its children move up to its parent. */
  delete(type: Named, id: number, options?: WriteOptions): Promise<void>;
  /** Commits all the changes made inside, or none. */
  transaction<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Reads all posts of a type for stored values that its fields do not allow. */
  misfits(type: Named): Promise<Misfit[]>;

  readonly terms: {
    get<Tax extends Taxonomy = Taxonomy>(
      taxonomy: Tax | string,
      term: TermRef,
    ): Promise<Term<Tax> | undefined>;
    list<Tax extends Taxonomy = Taxonomy>(
      taxonomy: Tax | string,
      options?: TermListOptions,
    ): Promise<CountedTerm<Tax>[]>;
    save<Tax extends Taxonomy = Taxonomy>(
      taxonomy: Tax | string,
      input: NoInfer<TermInput<Tax>>,
      options?: WriteOptions,
    ): Promise<Term<Tax>>;
    /** Its posts lose it, and its children move up to its parent. */
    delete(taxonomy: Named, id: number, options?: WriteOptions): Promise<void>;
  };
  readonly users: {
    /** By id or login. */
    get(user: number | string): Promise<User | undefined>;
    /** Users by role and field. */
    list(query?: UserQuery): Promise<UsersResult>;
    add(user: NewUser, options?: WriteOptions): Promise<User>;
    update(id: number, patch: UserPatch, options?: WriteOptions): Promise<User>;
    /** Their posts stay, and go to `heir` if one is named. The last administrator is refused. */
    delete(id: number, options?: WriteOptions & { readonly heir?: number }): Promise<void>;
    /** Makes a password for a program. It cannot be read again later. */
    addAppPassword(id: number, name: string): Promise<string>;
    /** The user whose application password a request carries as HTTP Basic authentication. Wrong ones are counted by `ip`, and too many throw `TooManyTries`. */
    authenticate(request: Request, ip: string): Promise<User | undefined>;
  };
  readonly revisions: {
    /** The newest first. */
    list(postId: number): Promise<Revision[]>;
    /** Saves the post with the title, text, fields, terms and featured image of a revision. */
    restore(type: Named, postId: number, revision: number, options?: WriteOptions): Promise<Post>;
  };
  readonly comments: {
    /** A post's approved comments, oldest first, with replies under what they answer. */
    thread(postId: number): Promise<Comment[]>;
    add(comment: NewComment): Promise<Comment>;
    update(id: number, patch: CommentPatch, options?: WriteOptions): Promise<void>;
    /** Deletes it for good. Its replies move up. */
    delete(id: number, options?: WriteOptions): Promise<void>;
  };
  readonly menus: {
    get(slug: string): Promise<MenuItem[]>;
    /** The first published pages that have no parent, for a place that has no menu yet. */
    ofPages(limit: number): Promise<MenuItem[]>;
    /** Creates a menu or replaces its items, and returns its slug. */
    save(name: string, items: readonly MenuItemInput[]): Promise<string>;
  };

  /** Stores settings. They take effect at once, unless the config fixes them. */
  updateSettings(patch: Partial<Settings>): Promise<void>;
  /** The values of what `defineSettings` made, or by its name of an imported options page. */
  settingsOf<F extends Fields>(group: SettingsGroup<F> | string): FieldValues<F>;
  /** Changes some of them. Throws a `ValidationError`. */
  saveSettings<F extends Fields>(
    group: SettingsGroup<F> | string,
    patch: NoInfer<FieldInputs<F>>,
    options?: WriteOptions,
  ): Promise<void>;
  /** The present. Use it in place of `new Date()`: tests can set it, and a page that reads it is cached for a second at most. */
  now(): Date;
  /** The present, for a page that can say until when it holds, and is then cached for that long. */
  moment(): Moment;
  /** Drops all cached pages, in every process. Only what Quoin cannot see calls for it, such as a changed file. */
  clearCache(): Promise<void>;
  /** What the site's clock shows now, or at a given moment. */
  localTime(date?: Date): LocalTime;
  /** The link to a path of this site, such as `/`. */
  link(path: string): string;
  /** The link to a type's archive, if it has one. */
  archiveLink(type: Named): string | undefined;
  /** The link to a user's posts. */
  authorLink(user: Pick<User, 'slug'>): string;
  /** A link with the site's scheme and host. */
  url(link: string): string;
}

export function contentOf(store: Store): Content {
  const queryOf = (types: Types<TypeRef>, options: object = {}): Query => ({
    ...options,
    types: toList<Named>(types).map(nameOf),
  });
  // What the declarations promise the compiler is checked by the schema when these run.
  const typed = <Result>(result: Promise<unknown>): Promise<Result> => result as Promise<Result>;
  return {
    get settings() {
      return store.settings;
    },
    get types() {
      return store.schema.types;
    },
    get taxonomies() {
      return store.schema.taxonomies;
    },
    query: (types, options) => typed(queryPosts(store, queryOf(types, options))),
    queryNamed: (query, options) =>
      typed(queryNamed(store, query as unknown as NamedQuery, options as QueryOptions)),
    ids: (types, options) => queryIds(store, queryOf(types, options)),
    links: (types, options) => queryLinks(store, queryOf(types, options)),
    first: (types, options) => typed(queryFirst(store, queryOf(types, options))),
    get: (type, id, options) =>
      typed(queryFirst(store, queryOf(type, { ...options, where: { id: { in: [id] } } }))),
    count: async (types, options) => (await queryIds(store, queryOf(types, { ...options, limit: 0 }))).total,
    totals: (type, key, options) => typed(totalsOf(store, queryOf(type, options), key)),
    distinct: (type, key, { limit, ...options } = {}) =>
      typed(distinctValues(store, queryOf(type, options), key, limit)),
    save: (type, input, options) => typed(savePost(store, type, input as PostInput, options)),
    trash: (type, id, options) => typed(savePost(store, type, { id: id ?? 0, status: 'trash' }, options)),
    restore: (type, id, options) => typed(restorePost(store, type, id, options)),
    delete: (type, id, options) => deletePost(store, type, id, options),
    transaction: (work) => store.write(work),
    async misfits(type) {
      const report = new MisfitReport(store.schema.type(type));
      for await (const posts of postsOfType(store.db, nameOf(type)))
        for (const post of posts) report.inspect(post);
      return report.misfits;
    },
    terms: {
      get: (taxonomy, term) => typed(findTerm(store, taxonomy, term)),
      list: (taxonomy, options) => typed(listTerms(store, taxonomy, options)),
      save: (taxonomy, input, options) => typed(saveTerm(store, taxonomy, input, options)),
      delete: (taxonomy, id, options) => deleteTerm(store, taxonomy, id, options),
    },
    users: {
      get: (user) => findUser(store, typeof user === 'number' ? { id: user } : { login: user }),
      list: (query) => listUsers(store, query),
      add: (user, options) => saveUser(store, undefined, user, { as: options?.as }),
      update: (id, patch, options) => saveUser(store, id ?? 0, patch, { as: options?.as }),
      delete: (id, options) => deleteUser(store, id, options),
      addAppPassword: (id, name) => addAppPassword(store, id, name),
      authenticate: (request, ip) => userOfRequest(store, request, ip),
    },
    revisions: {
      list: (postId) => revisionsOf(store.db, postId),
      restore: (type, postId, revision, options) => restoreRevision(store, type, postId, revision, options),
    },
    comments: {
      thread: (postId) => commentThread(store.db, postId),
      add: (comment) => addComment(store, comment),
      update: (id, patch, options) => updateComment(store, id, patch, options),
      delete: (id, options) => deleteComment(store, id, options),
    },
    menus: {
      get: (slug) => readMenu(store, slug),
      ofPages: (limit) => menuOfPages(store, limit),
      save: (name, items) => saveMenu(store, name, items),
    },
    updateSettings: (patch) => updateSettings(store, patch),
    settingsOf: (group) => settingsOf(store, group) as never,
    saveSettings: async (group, patch, options) =>
      saveSettingsGroup(store, groupNamed(store, group), patch, options?.as),
    now: () => store.clock(),
    moment: () => store.moment(),
    clearCache: () => store.reconfigure(async () => undefined),
    localTime: (date = store.clock()) => toLocalTime(date, store.settings.timeZone),
    link: (path) => store.addresses.link(path),
    archiveLink(type) {
      const path = store.addresses.archive(store.schema.type(type));
      return path === null ? undefined : store.addresses.link(path);
    },
    authorLink: ({ slug }) => store.addresses.link(store.addresses.author(slug)),
    url: (link) => store.addresses.url(link),
  };
}
