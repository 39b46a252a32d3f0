import { z } from 'zod';
import type { Field, Fields, Values } from '../../fields/field.js';
import { isRecord } from '../../kernel/check.js';
import { QuoinError } from '../../kernel/errors.js';
import { countTry } from '../../users/throttle.js';
import { askerOf } from '../../web/calls/asker.js';
import { withBoundedBody } from '../../web/calls/bounded-body.js';
import { limitFor } from '../../web/calls/call.js';
import { patchOfJson, readInput } from '../../web/calls/input.js';
import { atOwnAddress } from '../../web/calls/own-address.js';
import { type Call, type Endpoint, endpoint, type Json, parametersOf } from './call.js';
import { allow, invalidParam, invalidParams, missingParams, tooManyTries } from './errors.js';
import { holdsList, schemaOfField } from './field-schema.js';
import { wants } from './key-tree.js';
import { type PagingParams, pagingArgs, placeOf, skipOf } from './paging.js';
import type { RestRouteOptions } from './plugin-route.js';

const isRequired = ({ options }: Field): boolean =>
  options.required === true && !options.showIf && options.default === undefined;

const holdsNull = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.includes('\0')
    : typeof value === 'object' && Object.values(value ?? {}).some(holdsNull);

async function inputOf({ site, actor, request, path }: Call, fields: Fields, params: Json): Promise<Values> {
  const isTyped = request.method !== 'GET' && /json/i.test(request.headers.get('content-type') ?? '');
  const sent: Json = { ...patchOfJson(fields, params), ...path };
  const missing: string[] = [];
  for (const [name, field] of Object.entries(fields)) {
    const value = sent[name];
    if (holdsNull(value)) throw invalidParam(name, 'Text cannot hold a null character.');
    if (value === undefined && isRequired(field)) missing.push(name);
    if (typeof value === 'string' && !isTyped && holdsList(field)) sent[name] = value.split(',');
  }
  if (missing.length > 0) throw missingParams(missing);
  const { values, issues } = await readInput(site, fields, sent, actor);
  if (issues.length > 0) throw invalidParams(issues);
  return values;
}

/** `address` is the route's namespace and path. */
export function pluginEndpoint(address: string, options: RestRouteOptions): Endpoint {
  const { method = 'GET', needs, limit, input: fields = {}, paged } = options;
  const name = `${method} ${address}`;
  const inPath = parametersOf(address);
  // The fields check their own values, and only once the caller is let in. These describe them.
  const described = Object.entries(fields)
    .filter(([key, field]) => !field.compute && !field.options.hidden && !inPath.includes(key))
    .map(([key, field]) => {
      const schema = { ...schemaOfField(field, { isNullable: false }), isRequired: isRequired(field) };
      return [key, z.unknown().optional().meta(schema)] as const;
    });
  return endpoint({
    methods: [method],
    summary: options.summary ?? name,
    args: z.object({ ...Object.fromEntries(described), ...(paged && pagingArgs) }),
    ...(described.length === 0 && { body: 'unread' }),
    ...(paged && { returns: 'list' }),
    permit: ({ actor }) => allow(actor, needs === 'nobody' || actor.can(needs), 'rest_forbidden', 'do this'),
    async run(call, params) {
      const { site, user, actor, ip, request, keys } = call;
      const asker = askerOf(site.secret, user, ip);
      const wait = limit ? await countTry(site, [limitFor(`REST route ${name}`, limit, asker)]) : 0;
      if (wait > 0) throw tooManyTries(wait);
      const place = params as PagingParams;
      const result = await options.handle({
        input: (await inputOf(call, fields, params)) as never,
        ...asker,
        as: actor,
        request: atOwnAddress(
          site.addresses.origin,
          described.length === 0 ? withBoundedBody(request) : request,
        ),
        wants: (key) => wants(keys, key),
        ...(paged && { paging: { limit: place.per_page, offset: skipOf(place) } }),
      });
      if (result instanceof Response) return result;
      if (!paged) return { body: result, status: result === undefined ? 204 : 200 };
      if (!isRecord(result) || !Array.isArray(result.items) || !Number.isSafeInteger(result.total))
        throw new QuoinError(`The REST route ${name} is paged, so it has to return { items, total }.`);
      return { body: result.items, list: placeOf(place, result.total as number) };
    },
  });
}
