import { z } from 'zod';
import { readArgs } from './args.js';
import { argsFor, type Call, CONTEXTS, type Endpoint, type Json, type Method, type Reply } from './call.js';
import { describeRoute, shownTo } from './describe/listing.js';
import { embed } from './embed.js';
import { asRestError, RestError } from './errors.js';
import { type KeyTree, keyTree, namesIn, pick } from './key-tree.js';
import { readBody } from './parameters.js';
import type { Match, Router } from './router.js';

/** A request before its route is known. */
export type Arrival = Omit<Call, 'path' | 'files' | 'context' | 'keys'>;

/** Finds the endpoint of a request and runs it. `query` holds the parameters of its address. */
export async function dispatch(
  router: Router,
  arrival: Arrival,
  { method, path, query }: { method: string; path: string; query: Json },
): Promise<Reply | Response> {
  const matches = router.match(path);
  if (method === 'OPTIONS') return describe(arrival, matches);
  const [found] = matches.flatMap((match) =>
    match.route.endpoints
      .filter(({ methods }) => methods.includes(method as Method))
      .map((endpoint) => ({ match, endpoint })),
  );
  if (!found) throw new RestError(404, 'rest_no_route', 'There is no route for this address and method.');
  const { match, endpoint } = found;

  const body = await readBody(arrival.request, endpoint, arrival.actor);
  try {
    const sent = { ...query, ...body.params };
    const params = readArgs(argsFor(endpoint, arrival.actor), sent);
    const { kept, needed, rels } = keysOf(query);
    const context = CONTEXTS.find((one) => match.route.item && one === params.context) ?? 'view';
    const call: Call = { ...arrival, path: match.path, files: body.files, context, keys: needed };
    const reply = await endpoint.run(call, params, await endpoint.permit?.(call, params));
    if (reply instanceof Response) return reply;
    if (rels && match.route.item) await embed(call, router.users, reply.body, rels);
    return { ...reply, body: pick(reply.body, kept) };
  } finally {
    await body.dispose?.();
  }
}

/** The keys that the answer keeps, those that making it needs, and the links to embed: all, if none is named. */
function keysOf({ _fields, _embed }: Json): { kept: KeyTree; needed: KeyTree; rels?: string[] } {
  const names = namesIn(_fields);
  const rels = namesIn(_embed).filter((rel) => rel !== '1' && rel !== 'true');
  const hasRoom = names.length === 0 || names.some((name) => /^_(links|embedded)(\.|$)/.test(name));
  if (_embed === undefined || !hasRoom || rels[0] === '0' || rels[0] === 'false')
    return { kept: keyTree(names), needed: keyTree(names) };
  if (names.length === 0) return { kept: true, needed: true, rels };
  // WordPress embeds wherever `_links` is kept.
  const namesEmbedded = names.some((name) => name.startsWith('_embedded'));
  return {
    kept: keyTree(namesEmbedded ? names : [...names, '_embedded']),
    needed: keyTree([...names, '_links']),
    rels,
  };
}

/** The answer to `OPTIONS`: the route, and in `Allow` what this caller may do with it. */
async function describe(arrival: Arrival, matches: readonly Match[]): Promise<Reply> {
  const shown = matches.filter(({ route }) => shownTo(arrival.actor, [route]).length > 0);
  if (!shown[0]) return { body: {} };
  const allowed = new Set<Method>();
  for (const { route, path } of shown) {
    const call: Call = { ...arrival, path, files: [], context: 'view', keys: true };
    for (const endpoint of route.endpoints)
      if (await isAllowed(call, endpoint)) for (const method of endpoint.methods) allowed.add(method);
  }
  return {
    body: describeRoute(arrival.site, arrival.actor, shown[0].route, true),
    headers: { Allow: [...allowed].join(', ') },
  };
}

async function isAllowed(call: Call, endpoint: Endpoint): Promise<boolean> {
  const defaults = Object.entries(argsFor(endpoint, call.actor).shape).map(([name, arg]) => [
    name,
    z.safeParse(arg, undefined).data,
  ]);
  try {
    await endpoint.permit?.(call, Object.fromEntries(defaults));
    return true;
  } catch (error) {
    if (asRestError(error, call.actor)) return false;
    throw error;
  }
}
