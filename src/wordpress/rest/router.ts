import { groupBy } from '../../kernel/collections.js';
import { decodePercent, escapeRegExp } from '../../kernel/text.js';
import type { RestSite, Route } from './call.js';
import { commentRoutes } from './comments/routes.js';
import { declarationRoutes } from './declarations/routes.js';
import { descriptionRoutes } from './describe/routes.js';
import { postRoutes } from './posts/routes.js';
import { searchRoute } from './search.js';
import { settingsRoute } from './settings.js';
import { termRoutes } from './terms/routes.js';
import { userRoutes } from './users/routes.js';
import { type UserShape, userShape } from './users/show.js';

export interface Match {
  readonly route: Route;
  readonly path: Readonly<Record<string, string>>;
}

/** All routes of a site, for as long as its declarations stay the same. */
export class Router {
  readonly users: UserShape;
  readonly #patterns: readonly { route: Route; pattern: RegExp }[];

  constructor({ schema, userFields }: RestSite, added: readonly Route[]) {
    this.users = userShape(userFields);
    const routes = [
      ...[...schema.types.values()].flatMap((type) => postRoutes(schema, type)),
      ...[...schema.taxonomies.values()].flatMap((taxonomy) => termRoutes(schema, taxonomy)),
      ...userRoutes(this.users, userFields),
      ...commentRoutes,
      searchRoute(schema),
      settingsRoute,
      ...declarationRoutes,
      ...joined(added),
    ];
    const parametersIn = ({ path }: Route): number => path.split(':').length;
    // `/events/next` is tried before `/events/:slug`.
    this.#patterns = [...descriptionRoutes(routes), ...routes]
      .sort((a, b) => parametersIn(a) - parametersIn(b))
      .map((route) => ({ route, pattern: patternOf(route) }));
  }

  /** The routes that have this path, whatever their methods. It is still percent-encoded. */
  match(path: string): Match[] {
    return this.#patterns.flatMap(({ route, pattern }) => {
      const found = pattern.exec(path);
      if (!found) return [];
      const values = Object.entries(found.groups ?? {}).map(([name, value]) => [name, decodePercent(value)]);
      return { route, path: Object.fromEntries(values) };
    });
  }
}

/** Plugins add a route for each method. Those of one path are described as one. */
const joined = (routes: readonly Route[]): Route[] =>
  [...groupBy(routes, ({ namespace, path, numbers }) => `${namespace}${path} ${numbers}`).values()].map(
    (same) => ({
      ...(same[0] as Route),
      endpoints: same.flatMap(({ endpoints }) => endpoints),
    }),
  );

// As in WordPress, neither case nor a last slash matters.
function patternOf({ namespace, path, numbers }: Route): RegExp {
  const source = escapeRegExp((namespace && `/${namespace}`) + path).replace(
    /:(\w+)/g,
    (_, name) => `(?<${name}>${numbers?.includes(name) ? '\\d+' : '[^/]+'})`,
  );
  return new RegExp(`^${source}/*$`, 'i');
}
