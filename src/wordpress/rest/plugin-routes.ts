import { z } from 'zod';
import type { Field } from '../../fields/field.js';
import { checkFields } from '../../fields/field-set.js';
import { checkDeclaration, own } from '../../kernel/check.js';
import { DeclarationError } from '../../kernel/errors.js';
import { Registry, type Remove } from '../../kernel/registry.js';
import { routeShape } from '../../web/calls/routes.js';
import { WP_V2 } from './bases.js';
import { parametersOf, type Route } from './call.js';
import { schemaOfField } from './field-schema.js';
import { pagingArgs } from './paging.js';
import { pluginEndpoint } from './plugin-endpoint.js';
import type { RestRouteOptions } from './plugin-route.js';

const addressShape = z.object({
  namespace: z
    .string()
    .regex(/^[a-z0-9_-]+\/[a-z0-9_.-]+$/, 'Write it like "events/v1"')
    .refine((namespace) => namespace !== WP_V2, 'This one is Quoin’s own'),
  path: z.string().regex(/^(\/(:[A-Za-z_]\w*|[\w.~-]+))+$/, 'Write it like "/events/:id/tickets"'),
});
const optionsShape = routeShape.extend({ summary: z.string().optional(), paged: z.boolean().optional() });

const RESERVED = ['_fields', '_embed', '_envelope', '_method', 'rest_route'];

/** A plugin's route as the API serves it. Throws a `DeclarationError`. */
export function pluginRoute(namespace: string, path: string, options: RestRouteOptions): Route {
  const subject = `The REST route ${namespace}${path}`;
  checkDeclaration(subject, addressShape, { namespace, path });
  checkDeclaration(subject, optionsShape, options);
  const { input = {}, paged } = options;
  checkFields(subject, input);
  const inPath = parametersOf(path);
  const stray = inPath.find((name, index) => !own(input, name) || inPath.indexOf(name) < index);
  if (stray)
    throw new DeclarationError(`${subject}: "${stray}" has to be a field of "input", and in the path once.`);
  const taken = [...RESERVED, ...(paged ? Object.keys(pagingArgs) : [])].find((name) => own(input, name));
  if (taken) throw new DeclarationError(`${subject}: the API uses "${taken}" itself. Rename the field.`);

  const numbers = inPath.filter(
    (name) => schemaOfField(input[name] as Field, { isNullable: false }).type === 'integer',
  );
  return { namespace, path, numbers, endpoints: [pluginEndpoint(namespace + path, options)] };
}

/** Two routes of one name would answer the same requests. */
export const routeName = ({ namespace, path, endpoints }: Route): string =>
  `${endpoints[0]?.methods} ${namespace}${path.replace(/:\w+/g, '*').toLowerCase()}`;

/** The routes that plugins have added to the REST API. */
export class RestRoutes extends Registry<Route> {
  #all: readonly Route[] = [];

  constructor() {
    super('REST route');
  }

  override add(...entry: Parameters<Registry<Route>['add']>): Remove {
    const remove = super.add(...entry);
    this.#all = this.values();
    return () => {
      remove();
      this.#all = this.values();
    };
  }

  /** It is the same list until a route comes or goes, so that the router knows when to be made again. */
  get all(): readonly Route[] {
    return this.#all;
  }
}
