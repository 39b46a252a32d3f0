import { z } from 'zod';
import { STATUSES, type Status } from '../../../query/model.js';
import { contextArgs, text } from '../args.js';
import { WP_V2 } from '../bases.js';
import { type Call, endpoint, type Route } from '../call.js';
import { allow, RestError } from '../errors.js';
import { edits, knowsType } from '../posts/access.js';
import { one, type Shape } from '../shape.js';
import { assigns, knowsTaxonomy, manages } from '../terms/show.js';
import { STATUS_NAMES, statusShape, taxonomyShape, typeShape } from './shapes.js';

// The routes `types`, `taxonomies` and `statuses`, which tell what a site has declared.

interface Catalogue<Item> {
  readonly base: string;
  readonly shape: Shape<Item>;
  /** Those that the caller is told of, or of them those that a type has. */
  known(call: Call, type?: string): Item[];
  mayEdit(call: Call, item: Item): boolean;
  /** Refuses a name that exists, where that is no secret. */
  refuse?(call: Call, name: string): void;
}

function routesOf<Item extends { readonly name: string }>(catalogue: Catalogue<Item>): Route[] {
  const { base, shape, known, mayEdit } = catalogue;
  const list = endpoint({
    methods: ['GET'],
    summary: `List ${base}`,
    returns: 'byName',
    args: z.object({ ...contextArgs, ...(base === 'taxonomies' && { type: text.optional() }) }),
    permit(call) {
      const isAllowed = call.context !== 'edit' || known(call).some((item) => mayEdit(call, item));
      allow(call.actor, isAllowed, 'rest_cannot_view', `edit ${base}`);
    },
    async run(call, { type }) {
      const items = known(call, type as string | undefined).filter(
        (item) => call.context !== 'edit' || mayEdit(call, item),
      );
      // Here `_fields` names items, not their keys.
      const all = await shape.present({ ...call, keys: true }, items);
      return { body: Object.fromEntries(items.map(({ name }, index) => [name, all[index]])) };
    },
  });
  const read = endpoint({
    methods: ['GET'],
    summary: `Read a ${shape.name}`,
    args: z.object(contextArgs),
    permit(call) {
      const wanted = call.path[shape.name] ?? '';
      const item = known(call).find(({ name }) => name === wanted);
      if (!item) {
        catalogue.refuse?.(call, wanted);
        throw new RestError(404, `rest_${shape.name}_invalid`, `There is no such ${shape.name}.`);
      }
      allow(
        call.actor,
        call.context !== 'edit' || mayEdit(call, item),
        'rest_forbidden_context',
        `edit this ${shape.name}`,
      );
      return item;
    },
    run: async (call, _params, item) => one(await shape.present(call, [item])),
  });
  return [
    { namespace: WP_V2, path: `/${base}`, item: shape, endpoints: [list] },
    { namespace: WP_V2, path: `/${base}/:${shape.name}`, item: shape, endpoints: [read] },
  ];
}

const editsAny = ({ site, actor }: Call): boolean =>
  site.schema.typesWhere((type) => edits(actor, type)).length > 0;

export const declarationRoutes: readonly Route[] = [
  ...routesOf({
    base: 'types',
    shape: typeShape,
    known: ({ site, actor }) => site.schema.typesWhere((type) => knowsType(actor, type)),
    mayEdit: ({ actor }, type) => edits(actor, type),
  }),
  ...routesOf({
    base: 'taxonomies',
    shape: taxonomyShape,
    known({ site: { schema }, actor }, name) {
      const type = schema.types.get(name ?? '');
      const ofType = type && knowsType(actor, type) ? type.taxonomies : [];
      return (name ? ofType : [...schema.taxonomies.values()]).filter((one) =>
        knowsTaxonomy(schema, actor, one),
      );
    },
    mayEdit: ({ site, actor }, taxonomy) => manages(actor, taxonomy) || assigns(site.schema, actor, taxonomy),
  }),
  ...routesOf({
    base: 'statuses',
    shape: statusShape,
    known: (call) =>
      (editsAny(call) ? (Object.keys(STATUS_NAMES) as Status[]) : ['publish' as const]).map((name) => ({
        name,
      })),
    mayEdit: editsAny,
    refuse: ({ actor }, name) =>
      allow(actor, !STATUSES.some((status) => status === name), 'rest_cannot_read_status', 'see this status'),
  }),
];
