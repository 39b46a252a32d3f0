import type { JsonSchema } from '../../fields/field.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Actor } from '../../users/roles.js';
import { type Call, CONTEXTS, type ItemSchema, type Json, type Reply, type RestContext } from './call.js';
import { below, wants } from './key-tree.js';

/** One key of an item's JSON. Its value and its description stand together, so that they cannot drift apart. */
export interface Key<Item> {
  /** The least context that has it. */
  readonly from: RestContext;
  readonly schema: JsonSchema | ((actor: Actor) => JsonSchema | undefined);
  /** `undefined` leaves the key out. */
  get(item: Item, call: Call): unknown;
}

export type Keys<Item> = Readonly<Record<string, Key<Item>>>;

export const key = <Item>(
  from: RestContext,
  schema: Key<Item>['schema'],
  get: Key<Item>['get'],
): Key<Item> => ({
  from,
  schema,
  get,
});

export const TEXT = { type: 'string' };
export const INTEGER = { type: 'integer' };
export const FLAG = { type: 'boolean' };
export const URI = { type: 'string', format: 'uri' };
export const MOMENT = { type: 'string', format: 'date-time' };
export const OBJECT = { type: 'object' };
export const listOf = (items: JsonSchema): JsonSchema => ({ type: 'array', items });

/** What a link embeds: one item by its id, or the terms or comments of a post. */
export type Embed = readonly [
  kind: 'post' | 'user' | 'term' | 'comment' | 'termsOf' | 'commentsOf',
  id: number,
];

export const EMBED = Symbol('embed');

export interface Link extends Json {
  readonly href: string;
  readonly [EMBED]?: Embed;
}

/** Links by relation. A relation that is `false` is left out. */
export type Links = Record<string, readonly Link[] | false>;

export function link(href: string, embed?: Embed, more?: Json): Link {
  const own = embed ? { embeddable: true, href, [EMBED]: embed } : { href };
  return more ? Object.assign({}, more, own) : own;
}

const CURIES = [{ name: 'wp', href: 'https://api.w.org/{rel}', templated: true }];

const holds = (context: RestContext, from: RestContext): boolean =>
  CONTEXTS.indexOf(from) <= CONTEXTS.indexOf(context);

/** The JSON of one kind of item. */
export class Shape<Item> implements ItemSchema {
  readonly name: string;
  readonly #keys: Keys<Item>;
  readonly #links: ((item: Item, call: Call) => Links) | undefined;

  constructor(name: string, keys: Keys<Item>, links?: (item: Item, call: Call) => Links) {
    [this.name, this.#keys, this.#links] = [name, keys, links];
  }

  /** Whether the answer will have this key, so that what it is made from has to be loaded. */
  shows({ context, keys }: Call, name: string, part?: string): boolean {
    const found = this.#keys[name];
    return found !== undefined && holds(context, found.from) && wants(keys, name, part);
  }

  async present(call: Call, items: readonly Item[]): Promise<Json[]> {
    const shown = Object.entries(this.#keys).filter(([name]) => this.shows(call, name));
    const linksOf = wants(call.keys, '_links') && this.#links;
    const all: Json[] = [];
    for (const item of items) {
      const json: Json = {};
      for (const [name, { get }] of shown) {
        const got = get(item, call);
        const value = got instanceof Promise ? await got : got;
        if (value !== undefined) json[name] = value;
      }
      if (linksOf) json._links = withCuries(linksOf(item, call));
      all.push(json);
    }
    return all;
  }

  describe(actor: Actor): JsonSchema {
    const properties = Object.entries(this.#keys).flatMap(([name, { from, schema }]) => {
      const own = typeof schema === 'function' ? schema(actor) : schema;
      return own ? [[name, { ...own, context: CONTEXTS.filter((context) => holds(context, from)) }]] : [];
    });
    return { title: this.name, type: 'object', properties: Object.fromEntries(properties) };
  }
}

function withCuries(links: Links): Json {
  const kept: Json = {};
  let hasCurie = false;
  for (const rel in links) {
    if (!links[rel] || links[rel].length === 0) continue;
    kept[rel] = links[rel];
    hasCurie ||= rel.startsWith('wp:');
  }
  if (hasCurie) kept.curies = CURIES;
  return kept;
}

interface Markup<Item> {
  raw(item: Item): string | undefined;
  rendered(item: Item, call: Call): Awaitable<string>;
  /** Further parts, and their descriptions. */
  readonly more?: { readonly schemas: JsonSchema; of(item: Item, call: Call): Json };
}

/** A key such as `content`, which has its stored form in the `edit` context, and is rendered only on demand. */
export function markupKey<Item>(
  name: string,
  from: RestContext,
  { raw, rendered, more }: Markup<Item>,
): Key<Item> {
  const properties = { raw: { ...TEXT, context: ['edit'] }, rendered: TEXT, ...more?.schemas };
  return key(from, { type: 'object', properties }, (item, call) => {
    const finish = (html: string | undefined): Json => ({
      ...(call.context === 'edit' && { raw: raw(item) }),
      rendered: html,
      ...more?.of(item, call),
    });
    const html = wants(call.keys, name, 'rendered') ? rendered(item, call) : undefined;
    return html instanceof Promise ? html.then(finish) : finish(html);
  });
}

/** As in WordPress, a write is answered with all that the `edit` context has. */
export const editing = (call: Call): Call => ({ ...call, context: 'edit' });

export const one = ([body]: readonly Json[]): Reply => ({ body });

export const created = ([body]: readonly Json[], location: string): Reply => ({
  body,
  status: 201,
  headers: { Location: location },
});

/** Deletes something for good, and answers with what it was. */
export async function deleted(
  call: Call,
  show: (call: Call) => Promise<Json[]>,
  remove: () => Promise<void>,
): Promise<Reply> {
  const [{ _links, ...previous } = {}] = await show({ ...call, keys: below(call.keys, 'previous') });
  await remove();
  return { body: { deleted: true, previous } };
}
