import { z } from 'zod';
import type { Fields, Values } from '../../fields/field.js';
import { checkFields } from '../../fields/field-set.js';
import { checkDeclaration } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Remove } from '../../kernel/registry.js';
import type { QueryOptions, TaxonomyName } from '../../query/model.js';
import type { TypeRef } from '../../schema/extension.js';
import { nameOf } from '../../schema/names.js';
import { csvResponse } from '../../transfer/export-csv.js';
import {
  ENDPOINTS_PATH,
  type Endpoint,
  type EndpointOptions,
  endpointAt,
  endpointShape,
} from '../../web/calls/endpoints.js';
import { type RouteOptions, routeShape } from '../../web/calls/routes.js';
import { type FilterForm, filterForm } from '../../web/forms/filter-form.js';
import {
  type AnyForm,
  checkFormFields,
  type FormOptions,
  formShape,
  type PublicForm,
} from '../../web/forms/public-form.js';
import { renderForm } from '../../web/forms/render-form.js';
import { type PathParams, patternOf } from '../../web/routing/pattern.js';
import type { AddressRule, AddressTarget } from '../../web/routing/rules.js';
import type { RestRouteOptions } from '../../wordpress/rest/plugin-route.js';
import { pluginRoute, routeName } from '../../wordpress/rest/plugin-routes.js';
import { type Owner, requireFunction } from '../owner.js';
import type { SiteState } from '../state.js';

type NoFields = Record<never, never>;

/** What the site answers, beside its posts and lists. */
export interface RequestsApi {
  /** Answers an address such as `/cars/:id/brochure.pdf`. */
  route<Path extends string, Needs extends string, F extends Fields = NoFields>(
    path: Path,
    options: RouteOptions<Path, F, Needs>,
  ): Remove;
  /** Adds a route to the REST API, such as `/events/:id/tickets` in the namespace `events/v1`. */
  restRoute<
    Path extends string,
    Needs extends string,
    F extends Fields = NoFields,
    Paged extends boolean = false,
  >(namespace: string, path: Path, options: RestRouteOptions<Path, F, Needs, Paged>): Remove;
  /** Has an address such as `/cars/from/:year/` show a post or a list in the theme. With `undefined`, it is left to the site. */
  address<Path extends string>(
    path: Path,
    resolve: (params: PathParams<Path>) => Awaitable<AddressTarget | undefined>,
  ): Remove;
  /** Adds an action that the site's own forms and scripts can ask for. */
  endpoint<Needs extends string, F extends Fields = NoFields>(
    name: string,
    options: EndpointOptions<F, Needs>,
  ): Endpoint<F>;
  /** Adds a form for visitors, to render in a shortcode, widget or template. */
  form<F extends Fields, Needs extends string, Context = undefined>(
    name: string,
    options: FormOptions<F, Context, Needs>,
  ): PublicForm<F, Context>;
  /** All that a query finds, as a download that runs no formula. `headings` chooses columns by key, and names them. */
  csv<T extends TypeRef = TypeRef>(
    type: T | string,
    query?: NoInfer<Omit<QueryOptions<T>, 'limit' | 'page' | 'offset' | 'stickyFirst'>>,
    file?: { readonly name?: string; readonly headings?: Readonly<Record<string, string>> },
  ): Promise<Response>;
  /** Makes a form with which visitors narrow a type's posts by these public fields and taxonomies. */
  filterForm<T extends TypeRef>(
    type: T,
    names: readonly NoInfer<(keyof T['fields'] & string) | TaxonomyName<T>>[],
  ): FilterForm<T>;
}

const endpointName = z.string().regex(/^[\w-]+(\.[\w-]+)*$/, 'A name has letters, digits, "_", "-" and "."');
const formName = z
  .string()
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'A name has small letters, digits and single dashes');

export function requestsApi(state: SiteState, owner: Owner): RequestsApi {
  return {
    route(path, options) {
      const [subject, pattern] = [`The route ${path}`, patternOf(path)];
      checkDeclaration(subject, routeShape, options);
      checkFields(subject, options.input ?? {});
      return owner.add(state.routes, `${options.method ?? 'GET'} ${path}`, {
        ...(options as unknown as RouteOptions),
        pattern,
      });
    },
    restRoute(namespace, path, options) {
      const route = pluginRoute(namespace, path, options as unknown as RestRouteOptions);
      return owner.add(state.restRoutes, routeName(route), route);
    },
    address: (path, resolve) =>
      owner.add(state.rules, path, {
        pattern: patternOf(path),
        resolve: requireFunction(`The address ${path}`, resolve),
      } as AddressRule),
    endpoint(name, options) {
      const subject = `The endpoint "${name}"`;
      checkDeclaration(subject, endpointName, name);
      checkDeclaration(subject, endpointShape, options);
      checkFields(subject, options.input ?? {});
      const remove = owner.add(state.endpoints, name, options as unknown as EndpointOptions);
      return { ...endpointAt(state.base + ENDPOINTS_PATH + name), remove };
    },
    csv: (type, query, file = {}) =>
      csvResponse(state, { ...(query as QueryOptions), types: [nameOf(type)] }, file),
    filterForm: (type, names) => filterForm(state, type, names) as never,
    form(name, options) {
      checkDeclaration(`Form "${name}"`, formName, name);
      checkDeclaration(`Form "${name}"`, formShape, options);
      if (typeof options.fields !== 'function') checkFormFields(name, options.fields);
      return {
        remove: owner.add(state.forms, name, options as unknown as AnyForm),
        render: (...[context, values]: unknown[]) =>
          renderForm(state, name, context, values as Values | undefined),
      };
    },
  };
}
