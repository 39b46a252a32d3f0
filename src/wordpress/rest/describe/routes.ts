import { z } from 'zod';
import { distinct, getOrSet } from '../../../kernel/collections.js';
import { fromUtc, toLocalTime } from '../../../kernel/time.js';
import { NO_ARGS } from '../args.js';
import { restLink } from '../bases.js';
import { type Call, type Endpoint, endpoint, type Json, type RestSite, type Route } from '../call.js';
import { wants } from '../key-tree.js';
import { homeOf } from '../settings.js';
import { nameToHtml } from '../text.js';
import { describeRoutes } from './listing.js';
import { openApi } from './openapi.js';

const OPEN_API = 'openapi.json';

const args = z.object({
  context: z.string().default('view').describe('With "help", each route has its schema.'),
});

function aboutSite(site: RestSite): Json {
  const { title, tagline, timeZone } = site.settings;
  const now = site.clock();
  const ahead = fromUtc(toLocalTime(now, timeZone)).getTime() - now.getTime();
  return {
    name: nameToHtml(title),
    description: nameToHtml(tagline),
    url: homeOf(site),
    home: homeOf(site),
    gmt_offset: Math.round(ahead / 900_000) / 4 + 0,
    timezone_string: /^[-+]/.test(timeZone) ? '' : timeZone,
  };
}

/** The index of the API, that of each namespace, and the OpenAPI description of `routes`. */
export function descriptionRoutes(routes: readonly Route[]): Route[] {
  const namespaces = distinct(routes.map(({ namespace }) => namespace));
  const forVisitors = new Map<string, Json>();
  // What a user is told depends on capabilities that a plugin can change at any time.
  const kept = ({ actor }: Call, name: string, make: () => Json): Json =>
    actor.id === null ? getOrSet(forVisitors, name, make) : make();

  const index = (namespace: string, around: (site: RestSite, routes: Json | undefined) => Json): Endpoint =>
    endpoint({
      methods: ['GET'],
      summary: 'List the routes',
      args,
      run(call, { context }) {
        const isHelp = context === 'help';
        const listed = all.filter((route) => namespace === '' || route.namespace === namespace);
        const describe = (): Json => describeRoutes(call.site, call.actor, listed, isHelp);
        return {
          body: around(
            call.site,
            wants(call.keys, 'routes') ? kept(call, `${namespace} ${isHelp}`, describe) : undefined,
          ),
        };
      },
    });

  const root = index('', (site, described) => ({
    ...aboutSite(site),
    namespaces,
    authentication: { 'application-passwords': { endpoints: {} } },
    routes: described,
    _links: { 'service-desc': [{ href: restLink(site) + OPEN_API }] },
  }));
  const description = endpoint({
    methods: ['GET'],
    summary: 'Describe the API in OpenAPI',
    args: NO_ARGS,
    run: (call) => ({ body: kept(call, OPEN_API, () => openApi(call.site, call.actor, routes)) }),
  });
  const own: Route[] = [
    { namespace: '', path: '', endpoints: [root] },
    { namespace: '', path: `/${OPEN_API}`, endpoints: [description] },
    ...namespaces.map((namespace) => ({
      namespace,
      path: '',
      endpoints: [
        index(namespace, (site, described) => ({
          namespace,
          routes: described,
          _links: { up: [{ href: restLink(site) }] },
        })),
      ],
    })),
  ];
  const all = [...own, ...routes];
  return own;
}
