import { z } from 'zod';
import type { FieldKeys, Fields, FieldValues, Values } from '../fields/field.js';
import { checkFields } from '../fields/field-set.js';
import { aFunction, checkDeclaration, toList, withoutUndefined } from '../kernel/check.js';
import { capabilitiesFor, capabilitiesShape, type TypeCapabilities } from './capabilities.js';
import type { CoreKeys } from './core-keys.js';
import { deriveLabels, type Labels, labelsShape } from './labels.js';
import { type CORE_COLUMNS, type ListOptions, listShape } from './list-options.js';
import { type Named, namedShape, nameOf, nameShape, pathShape, restBaseShape } from './names.js';
import { patternShape } from './permalink.js';
import type { SettingsGroup } from './settings-group.js';
import type { Taxonomy } from './taxonomy.js';

const PARTS = ['title', 'editor', 'excerpt', 'author', 'image', 'comments', 'revisions', 'order'] as const;

/** A part of a post that a type can support. `image` is the featured image. */
export type Part = (typeof PARTS)[number];

/** Which way a key is sorted. */
export type Direction = 'asc' | 'desc';

/** Where a type or a page stands in the admin's menu. */
export interface MenuPlace {
  /** Lower numbers come first. Posts are at 5 and pages at 20; the default is 25. */
  readonly position?: number;
  /** The name of a Lucide icon. */
  readonly icon?: string;
  /** The name of the type under whose menu it goes. A page can also go under another page, `settings` or `users`. */
  readonly under?: string;
}

/** Where a meta box stands on the edit screen. */
export interface BoxPlace {
  /** The default is `main`. */
  readonly place?: 'main' | 'side';
  /** Lower numbers come first. The default is 10. */
  readonly order?: number;
  /** Whether it starts closed. */
  readonly folded?: boolean;
}

/** A text field of what `defineSettings` made. */
export interface PathSetting {
  readonly settings: SettingsGroup;
  readonly field: string;
}

/** The keys of a type that has these fields. A field named like a core key is reached as `fields.NAME`. */
export type KeysOf<F extends Fields> = Omit<CoreKeys, keyof F> &
  Omit<FieldKeys<F>, keyof CoreKeys> &
  FieldKeys<F, 'fields.'> & { [Key in keyof CoreKeys as `post.${Key}`]: CoreKeys[Key] };

/** What `defineType` takes. */
export interface PostTypeOptions<
  Name extends string = string,
  F extends Fields = Fields,
  Tax extends Taxonomy = Taxonomy,
> {
  readonly name: Name;
  readonly labels?: Partial<Labels>;
  /** Shown at the top of its archive. */
  readonly description?: string;
  /** Whether its posts have pages that visitors can open. The default is `true`. */
  readonly public?: boolean;
  /** Whether the site's search finds its posts. The default follows `public`. */
  readonly inSearch?: boolean;
  /** The start of its posts' addresses. The default is its name. */
  readonly path?: string;
  /** A setting that takes the place of `path` while it has a value. Earlier addresses redirect. */
  readonly pathFrom?: PathSetting;
  /** The whole pattern of its posts' addresses, in place of `path`: `/news/%year%/%postname%/`. */
  readonly permalink?: string;
  /** Whether it has an archive at `path`, or the archive's own path. The default follows `public`. */
  readonly archive?: boolean | string;
  /** Its route in the REST API, below `wp/v2`. The default is its name. */
  readonly restBase?: string;
  /** Whether a post can have a parent of the same type. */
  readonly hierarchical?: boolean;
  /** Other types that a post's parent can have, or `'any'`. */
  readonly parent?: Named | readonly Named[];
  /** Whether visitors see a post only while they can see its parent. */
  readonly followsParent?: boolean;
  /** The default is title, editor, excerpt, author, image and revisions. */
  readonly supports?: readonly Part[];
  /** Makes the title at each save, so that there is none to type. Visitors see it, whichever fields it uses. */
  readonly titleFrom?: NoInfer<(fields: FieldValues<F>) => string>;
  /** The word in its capabilities (`cars` for `edit_cars`), or single ones to replace. The default is `posts`. */
  readonly capabilities?: string | Partial<TypeCapabilities>;
  /** `false` keeps it out of the admin's menu. */
  readonly menu?: MenuPlace | false;
  /** The order of its archive, and of queries that give none. The default is newest first. */
  readonly orderBy?: NoInfer<{ readonly [Key in keyof KeysOf<F>]?: Direction }>;
  /** Indexes on several keys, such as `[['fuel', 'price']]`: first those that a query tests for one value, then its order. */
  readonly indexes?: NoInfer<readonly (readonly (keyof KeysOf<F> & string)[])[]>;
  /** The places of the meta boxes that its fields name as `box`. */
  readonly boxes?: Readonly<Record<string, BoxPlace>>;
  /** Its list screen in the admin. */
  readonly list?: NoInfer<
    ListOptions<
      (typeof CORE_COLUMNS)[number] | (keyof F & string) | Tax['name'] | `${'fields' | 'terms'}.${string}`,
      (keyof KeysOf<F> & string) | Tax['name'] | `${'meta' | 'terms'}.${string}`
    >
  >;
  readonly taxonomies?: readonly Tax[];
  readonly fields?: F;
}

/** A declared post type. */
export interface PostType<
  Name extends string = string,
  F extends Fields = Fields,
  Tax extends Taxonomy = Taxonomy,
> {
  readonly kind: 'type';
  readonly name: Name;
  readonly labels: Labels;
  readonly description: string;
  readonly public: boolean;
  readonly inSearch: boolean;
  readonly permalink: string;
  readonly pathFrom?: (PathSetting & { readonly usual: string }) | undefined;
  /** The path of its archive. */
  readonly archive: string | null;
  readonly restBase: string;
  /** The types that a parent can have. */
  readonly parents: readonly string[] | 'any';
  readonly followsParent: boolean;
  readonly supports: readonly Part[];
  readonly titleFrom?: ((fields: Values) => string) | undefined;
  readonly capabilities: TypeCapabilities;
  readonly menu: MenuPlace | false;
  readonly orderBy: Readonly<Record<string, Direction>>;
  readonly boxes: Readonly<Record<string, BoxPlace>>;
  readonly indexes: readonly (readonly string[])[];
  readonly list: ListOptions;
  readonly taxonomies: readonly Tax[];
  readonly fields: F;
}

export const boxPlaceShape = z
  .strictObject({ place: z.enum(['main', 'side']), order: z.number(), folded: z.boolean() })
  .partial();

export const menuShape = z.union([
  z.literal(false),
  z.strictObject({ position: z.number(), icon: z.string(), under: z.string() }).partial(),
]);

export const additionsShape = z
  .strictObject({
    taxonomies: z.array(z.object({ kind: z.literal('taxonomy') }, 'Expected what defineTaxonomy() returns')),
    fields: z.record(z.string(), z.unknown()),
    boxes: z.record(z.string(), boxPlaceShape),
    indexes: z.array(z.array(z.string()).min(1).max(8)),
  })
  .partial();

const shape = additionsShape
  .extend({
    labels: labelsShape,
    description: z.string(),
    public: z.boolean(),
    inSearch: z.boolean(),
    path: pathShape,
    pathFrom: z
      .strictObject({ settings: z.object({ fields: z.record(z.string(), z.unknown()) }), field: z.string() })
      .refine(({ settings, field }) => field in settings.fields, 'These settings have no such field'),
    permalink: patternShape,
    archive: z.union([z.boolean(), pathShape.min(1)]),
    restBase: restBaseShape,
    hierarchical: z.boolean(),
    parent: z.union([namedShape, z.array(namedShape)]),
    followsParent: z.boolean(),
    supports: z.array(z.enum(PARTS)),
    titleFrom: aFunction,
    capabilities: capabilitiesShape,
    menu: menuShape,
    orderBy: z.record(z.string(), z.enum(['asc', 'desc'])),
    list: listShape,
  })
  .partial()
  .extend({ name: nameShape })
  .refine((type) => type.public !== false || !(type.archive || type.inSearch), {
    message: 'A type that is not public can have no archive and cannot be in search',
  })
  .refine((type) => !type.pathFrom || !(type.permalink || type.path === ''), {
    message: 'With "pathFrom", a type needs a "path" and can have no "permalink"',
  });

/** What tells one sort of type from another. No extension changes it. */
export type TypeTraits = Pick<PostType, 'name' | 'public' | 'inSearch' | 'supports'>;

export function traitsOf(options: Pick<PostTypeOptions, keyof TypeTraits>): TypeTraits {
  const { name, public: isPublic = true, inSearch = isPublic } = options;
  const { supports = ['title', 'editor', 'excerpt', 'author', 'image', 'revisions'] } = options;
  return { name, public: isPublic, inSearch, supports };
}

/** Declares a post type. Its storage, indexes, addresses and pages follow from this. */
export function defineType<
  const Name extends string,
  F extends Fields = Record<never, never>,
  Tax extends Taxonomy = never,
>(options: PostTypeOptions<Name, F, Tax>): PostType<Name, NoInfer<F>, NoInfer<Tax>> {
  const subject = `Type "${options?.name}"`;
  checkDeclaration(subject, shape, options);
  if (options.public !== false && !options.permalink) {
    checkDeclaration(subject, z.object({ path: pathShape }), { path: options.path ?? options.name });
  }
  checkFields(subject, options.fields ?? {});

  const { name, public: isPublic = true, path = name, archive = isPublic, capabilities = 'posts' } = options;
  const parents = [...(options.hierarchical ? [name] : []), ...toList(options.parent ?? []).map(nameOf)];
  const traits = traitsOf(options);
  const nested = parents.length > 0 && !parents.includes('any');
  return {
    kind: 'type',
    ...traits,
    supports: traits.supports.filter((part) => part !== 'title' || !options.titleFrom),
    titleFrom: options.titleFrom as PostType['titleFrom'],
    name,
    labels: deriveLabels(name, options.labels),
    description: options.description ?? '',
    permalink: options.permalink ?? `${path && '/'}${path}/${nested ? '%pagename%' : '%postname%'}/`,
    pathFrom: options.pathFrom && { ...options.pathFrom, usual: path },
    archive: (archive === true ? path : archive) || null,
    restBase: options.restBase ?? name,
    parents: parents.includes('any') ? 'any' : parents,
    followsParent: options.followsParent ?? false,
    capabilities:
      typeof capabilities === 'string'
        ? capabilitiesFor(capabilities)
        : { ...capabilitiesFor('posts'), ...withoutUndefined(capabilities) },
    menu: options.menu ?? {},
    orderBy: (options.orderBy as PostType['orderBy'] | undefined) ?? { date: 'desc' },
    boxes: options.boxes ?? {},
    indexes: options.indexes ?? [],
    list: withoutUndefined(options.list ?? {}),
    taxonomies: options.taxonomies ?? [],
    fields: options.fields ?? ({} as F),
  };
}
