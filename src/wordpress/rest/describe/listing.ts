import type { Actor } from '../../../users/roles.js';
import { describeArgs } from '../args.js';
import { restLink } from '../bases.js';
import { argsFor, type Json, parametersOf, type RestSite, type Route } from '../call.js';

export const typeOfParameter = ({ numbers }: Route, name: string): string =>
  numbers?.includes(name) ? 'integer' : 'string';

export const shownTo = (actor: Actor, routes: readonly Route[]): Route[] =>
  routes.filter(({ isShownTo }) => isShownTo?.(actor) ?? true);

/** Clients read WordPress's patterns to learn a route's parameters. */
function patternOf({ namespace, path, numbers }: Route): string {
  const whole = (namespace && `/${namespace}`) + path || '/';
  return whole.replace(
    /:(\w+)/g,
    (_, name) => `(?P<${name}>${numbers?.includes(name) ? '[\\d]+' : '[^/]+'})`,
  );
}

/** A route as the index and `OPTIONS` give it. */
export function describeRoute(site: RestSite, actor: Actor, route: Route, withSchema: boolean): Json {
  const { namespace, endpoints, item } = route;
  const inPath = parametersOf(route.path).map((name) => [
    name,
    { type: typeOfParameter(route, name), required: false },
  ]);
  return {
    namespace,
    methods: endpoints.flatMap(({ methods }) => methods),
    endpoints: endpoints.map((endpoint) => ({
      methods: endpoint.methods,
      args: Object.fromEntries([
        ...inPath,
        ...describeArgs(argsFor(endpoint, actor)).map(({ name, schema, required }) => [
          name,
          { ...schema, required },
        ]),
      ]),
    })),
    ...(withSchema && item && { schema: item.describe(actor) }),
    ...(inPath.length === 0 && { _links: { self: [{ href: restLink(site) + patternOf(route).slice(1) }] } }),
  };
}

export const describeRoutes = (
  site: RestSite,
  actor: Actor,
  routes: readonly Route[],
  withSchema: boolean,
): Json =>
  Object.fromEntries(
    shownTo(actor, routes).map((route) => [patternOf(route), describeRoute(site, actor, route, withSchema)]),
  );
