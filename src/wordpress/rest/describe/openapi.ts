import type { JsonSchema } from '../../../fields/field.js';
import { isRecord, toList } from '../../../kernel/check.js';
import type { Actor } from '../../../users/roles.js';
import { describeArgs } from '../args.js';
import { restLink } from '../bases.js';
import {
  argsFor,
  type Endpoint,
  type ItemSchema,
  type Json,
  type Method,
  parametersOf,
  type RestSite,
  type Route,
} from '../call.js';
import { INTEGER, listOf, OBJECT, TEXT } from '../shape.js';
import { shownTo, typeOfParameter } from './listing.js';

const ERROR = {
  type: 'object',
  required: ['code', 'message', 'data'],
  properties: { code: TEXT, message: TEXT, data: { type: 'object', properties: { status: INTEGER } } },
};

const SHARED_PARAMETERS = {
  fields: { name: '_fields', in: 'query', schema: TEXT, description: 'The keys to give: id,title.rendered.' },
  embed: {
    name: '_embed',
    in: 'query',
    schema: TEXT,
    description: '1, or the links to embed: author,wp:term.',
  },
};

const PAGING_HEADERS = {
  'X-WP-Total': { description: 'How many there are on all pages.', schema: INTEGER },
  'X-WP-TotalPages': { description: 'How many pages there are.', schema: INTEGER },
};

const asJson = (schema: JsonSchema): Json => ({ 'application/json': { schema } });

/** A schema without WordPress's own keyword `context`, and with the time of a wall clock as the plain text that it is. */
function standard(schema: JsonSchema): JsonSchema {
  const { context: _context, properties, ...rest }: Json = schema;
  if (rest.format === 'date-time') delete rest.format;
  if (!isRecord(properties)) return rest;
  const inner = Object.entries(properties).map(([name, part]) => [name, standard(part as JsonSchema)]);
  return { ...rest, properties: Object.fromEntries(inner) };
}

function responsesOf({ returns }: Endpoint, item: JsonSchema): Json {
  const gone = { type: 'object', properties: { deleted: { const: true }, previous: item } };
  const schema = {
    list: listOf(item),
    byName: { ...OBJECT, additionalProperties: item },
    deleted: { anyOf: [item, gone] },
    created: item,
    one: item,
  }[returns ?? 'one'];
  return {
    [returns === 'created' ? 201 : 200]: {
      description: returns === 'list' ? 'One page.' : 'The result.',
      ...(returns === 'list' && { headers: PAGING_HEADERS }),
      content: asJson(schema),
    },
    default: { description: 'An error.', content: asJson({ $ref: '#/components/schemas/Error' }) },
  };
}

function inputOf(
  endpoint: Endpoint,
  method: Method,
  actor: Actor,
): { parameters: Json[]; requestBody?: Json } {
  const args = describeArgs(argsFor(endpoint, actor)).map((arg) => ({
    ...arg,
    schema: standard(arg.schema),
  }));
  if (method === 'GET' || method === 'DELETE' || endpoint.body === 'unread') {
    const parameters = args.map(({ name, required, schema: { description, ...schema } }) => {
      const [type] = toList(schema.type);
      const style =
        type === 'object' ? { style: 'deepObject', explode: true } : type === 'array' && { explode: false };
      return { name, in: 'query', description, required, ...style, schema };
    });
    return { parameters };
  }
  const properties = Object.fromEntries(args.map(({ name, schema }) => [name, schema]));
  const required = args.filter((arg) => arg.required).map(({ name }) => name);
  if (endpoint.body !== 'file')
    return { parameters: [], requestBody: { content: asJson({ ...OBJECT, properties, required }) } };
  const file = { type: 'string', format: 'binary' };
  const form = { ...OBJECT, properties: { file, ...properties }, required: ['file'] };
  return {
    parameters: [],
    requestBody: { required: true, content: { 'multipart/form-data': { schema: form } } },
  };
}

/** Gives a name that has not been given before. */
function namer(taken: Set<string>): (wanted: string) => string {
  return (wanted) => {
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
    taken.add(name);
    return name;
  };
}

/** The routes that an actor is told of, as an OpenAPI 3.1 document. */
export function openApi(site: RestSite, actor: Actor, routes: readonly Route[]): Json {
  const schemas: Json = { Error: ERROR };
  const [nameSchema, nameOperation] = [namer(new Set(['Error'])), namer(new Set())];
  const names = new Map<ItemSchema, string>();
  const referTo = (item: ItemSchema): JsonSchema => {
    if (!names.has(item)) {
      names.set(item, nameSchema(item.name));
      schemas[names.get(item) as string] = standard(item.describe(actor));
    }
    return { $ref: `#/components/schemas/${names.get(item)}` };
  };

  const paths: Record<string, Json> = {};
  for (const route of shownTo(actor, routes)) {
    const path = `/${route.namespace}${route.path.replace(/:(\w+)/g, '{$1}')}`;
    const inPath = parametersOf(route.path).map((name) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: typeOfParameter(route, name) },
    }));
    const shared = (route.item ? ['fields', 'embed'] : ['fields']).map((name) => ({
      $ref: `#/components/parameters/${name}`,
    }));
    for (const endpoint of route.endpoints) {
      for (const method of endpoint.methods) {
        const { parameters, requestBody } = inputOf(endpoint, method, actor);
        const operation = {
          operationId: nameOperation(`${method.toLowerCase()}${path.replace(/\W+/g, '_').replace(/_$/, '')}`),
          summary: endpoint.summary,
          tags: [route.item ? route.path.split('/')[1] : route.namespace],
          parameters: [...inPath, ...parameters, ...shared],
          requestBody,
          responses: responsesOf(endpoint, route.item ? referTo(route.item) : {}),
        };
        paths[path] = { ...paths[path], [method.toLowerCase()]: operation };
      }
    }
  }
  return {
    openapi: '3.1.0',
    info: { title: site.settings.title, description: site.settings.tagline, version: '2' },
    servers: [{ url: restLink(site).slice(0, -1) }],
    security: [{}, { applicationPassword: [] }],
    paths,
    components: {
      schemas,
      parameters: SHARED_PARAMETERS,
      securitySchemes: { applicationPassword: { type: 'http', scheme: 'basic' } },
    },
  };
}
