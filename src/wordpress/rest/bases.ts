import { own } from '../../kernel/check.js';
import type { Schema } from '../../schema/schema.js';
import type { RestSite } from './call.js';

export const WP_V2 = 'wp/v2';

/** The address of the API's index, which pages link to so that clients can find it. */
export const restLink = ({ addresses }: Pick<RestSite, 'addresses'>): string =>
  `${addresses.origin}${addresses.base}/wp-json/`;

/** The address of a path in `wp/v2`, such as `posts/5`. */
export const v2Link = (site: RestSite, path: string): string => `${restLink(site)}${WP_V2}/${path}`;

/** Works something out once for each declaration, and forgets it with the declaration. */
export function oncePer<Key extends object, Value, Rest extends unknown[]>(
  make: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const made = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!made.has(key)) made.set(key, make(key, ...rest));
    return made.get(key) as Value;
  };
}

const OWN_ROUTES = ['users', 'comments', 'search', 'settings', 'types', 'taxonomies', 'statuses'];
const BUILT_IN: Readonly<Record<string, string>> = {
  'type post': 'posts',
  'type page': 'pages',
  'type attachment': 'media',
  'taxonomy category': 'categories',
  'taxonomy post_tag': 'tags',
};

const basesOf = oncePer((schema: Schema): ReadonlyMap<string, string> => {
  const bases = new Map(Object.entries(BUILT_IN));
  for (const { kind, name, restBase } of [...schema.types.values(), ...schema.taxonomies.values()]) {
    const key = `${kind} ${name}`;
    if (own(BUILT_IN, key)) continue;
    let base = restBase;
    while (OWN_ROUTES.includes(base) || [...bases.values()].includes(base)) base += `-${kind}`;
    bases.set(key, base);
  }
  return bases;
});

/** The first segment of a type's routes. One that is taken gets `-type` added. */
export const typeBase = (schema: Schema, name: string): string => basesOf(schema).get(`type ${name}`) ?? name;

export const taxonomyBase = (schema: Schema, name: string): string =>
  basesOf(schema).get(`taxonomy ${name}`) ?? name;
