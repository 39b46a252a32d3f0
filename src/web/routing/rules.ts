import { toList } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Registry } from '../../kernel/registry.js';
import type { QueryOptions } from '../../query/model.js';
import type { Post } from '../../query/post.js';
import { type Named, nameOf } from '../../schema/names.js';
import type { Pattern } from './pattern.js';
import type { Place } from './target.js';

/** What an address shows: a post, or a list, which gets paging and feeds. Either holds only what the visitor may see. */
export type AddressTarget =
  | { readonly post: Pick<Post, 'id' | 'type'> }
  | (Pick<QueryOptions, 'where' | 'search' | 'orderBy' | 'limit'> & {
      readonly types: Named | readonly Named[];
      readonly heading: string;
      /** The template to try before `archive`. */
      readonly template?: string;
    });

export interface AddressRule {
  readonly pattern: Pattern;
  resolve(params: Readonly<Record<string, string>>): Awaitable<AddressTarget | undefined>;
}

export async function placeOfRule(rules: Registry<AddressRule>, asked: string): Promise<Place | undefined> {
  for (const { pattern, resolve } of rules.size > 0 ? rules.values() : []) {
    const params = pattern.match(asked);
    const target = params && (await resolve(params));
    if (!params || !target) continue;
    const path = pattern.fill(params);
    if ('post' in target)
      return { route: { kind: 'single', type: target.post.type, id: target.post.id }, path };
    const { types, heading, template, ...options } = target;
    const query = { ...options, types: toList(types).map(nameOf) };
    return { route: { kind: 'custom', heading, template, query }, path };
  }
  return undefined;
}
