import { z } from 'zod';
import type { Fields } from '../fields/field.js';
import { checkFields } from '../fields/field-set.js';
import { checkDeclaration } from '../kernel/check.js';
import { deriveLabels, type Labels, labelsShape } from './labels.js';
import { type Named, namedShape, nameOf, nameShape, pathShape, restBaseShape } from './names.js';

/** What `defineTaxonomy` takes. */
export interface TaxonomyOptions<Name extends string = string, F extends Fields = Fields> {
  readonly name: Name;
  readonly labels?: Partial<Labels>;
  /** Whether terms have parents. The default is a flat list. */
  readonly hierarchical?: boolean;
  /** Whether its terms have archives and are shown to visitors. The default is `true`. */
  readonly public?: boolean;
  /** The start of its terms' addresses. The default is its name. */
  readonly path?: string;
  /** Whether a term's address holds those of its ancestors, as a category's does. */
  readonly nestedPaths?: boolean;
  /** Its route in the REST API, below `wp/v2`, and its key in a post there. The default is its name. */
  readonly restBase?: string;
  /** Types that it is added to, beside those that list it themselves. */
  readonly types?: readonly Named[];
  /** The capability needed to add, change and delete its terms. The default is `manage_categories`. */
  readonly capability?: string;
  /** How terms are chosen. The default is `checkboxes` if it is hierarchical, and otherwise `tags`. */
  readonly input?: 'checkboxes' | 'tags' | 'one';
  /** Fields of its terms. */
  readonly fields?: F;
}

/** A declared taxonomy. */
export interface Taxonomy<Name extends string = string, F extends Fields = Fields>
  extends Required<Omit<TaxonomyOptions<Name, F>, 'labels' | 'types'>> {
  readonly kind: 'taxonomy';
  readonly labels: Labels;
  readonly types: readonly string[];
}

const shape = z
  .strictObject({
    labels: labelsShape,
    hierarchical: z.boolean(),
    public: z.boolean(),
    path: pathShape.min(1),
    nestedPaths: z.boolean(),
    restBase: restBaseShape,
    types: z.array(namedShape),
    input: z.enum(['checkboxes', 'tags', 'one']),
    capability: z.string().min(1),
    fields: z.record(z.string(), z.unknown()),
  })
  .partial()
  .extend({ name: nameShape });

/** Declares a way of grouping posts. List it in a type's `taxonomies` to use it. */
export function defineTaxonomy<const Name extends string, F extends Fields = Record<never, never>>(
  options: TaxonomyOptions<Name, F>,
): Taxonomy<Name, F> {
  const subject = `Taxonomy "${options?.name}"`;
  checkDeclaration(subject, shape, options);
  checkFields(subject, options.fields ?? {});
  return {
    kind: 'taxonomy',
    name: options.name,
    labels: deriveLabels(options.name, options.labels),
    hierarchical: options.hierarchical ?? false,
    public: options.public ?? true,
    path: options.path ?? options.name,
    nestedPaths: options.nestedPaths ?? false,
    restBase: options.restBase ?? options.name,
    types: options.types?.map(nameOf) ?? [],
    input: options.input ?? (options.hierarchical ? 'checkboxes' : 'tags'),
    capability: options.capability ?? 'manage_categories',
    fields: options.fields ?? ({} as F),
  };
}
