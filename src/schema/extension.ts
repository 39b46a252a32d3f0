import type { Fields } from '../fields/field.js';
import { checkDeclaration } from '../kernel/check.js';
import { nameOf } from './names.js';
import { additionsShape, type PostType } from './post-type.js';
import type { Taxonomy } from './taxonomy.js';

/** What queries and saves need to know of a type: a `PostType`, or what `extendType` returns. */
export interface TypeRef<
  Name extends string = string,
  F extends Fields = Fields,
  Tax extends Taxonomy = Taxonomy,
> {
  readonly kind: 'type' | 'extension';
  readonly name: Name;
  readonly fields: F;
  readonly taxonomies: readonly Tax[];
}

/** Fields and taxonomies that are added to a type which is declared elsewhere. */
export interface TypeExtension<
  Name extends string = string,
  F extends Fields = Fields,
  Tax extends Taxonomy = Taxonomy,
> extends TypeRef<Name, F, Tax> {
  readonly kind: 'extension';
  readonly added: Pick<PostType, 'fields' | 'taxonomies' | 'boxes'>;
}

/**
 * Adds fields and taxonomies to someone else's type. Register the result as you would a type,
 * and use it in queries and saves, which then know the added fields too.
 */
export function extendType<
  const Name extends string,
  Base extends Fields = Record<never, never>,
  BaseTax extends Taxonomy = never,
  F extends Fields = Record<never, never>,
  Tax extends Taxonomy = never,
>(
  type: Name | TypeRef<Name, Base, BaseTax>,
  additions: {
    readonly fields?: F;
    readonly taxonomies?: readonly Tax[];
    readonly boxes?: PostType['boxes'];
  },
): TypeExtension<Name, NoInfer<Base & F>, NoInfer<BaseTax | Tax>> {
  checkDeclaration(`The extension of "${nameOf(type)}"`, additionsShape, additions);
  const added = {
    fields: additions.fields ?? {},
    taxonomies: additions.taxonomies ?? [],
    boxes: additions.boxes ?? {},
  };
  const base = typeof type === 'string' ? { fields: {}, taxonomies: [] } : type;
  return {
    kind: 'extension',
    name: nameOf(type) as Name,
    fields: { ...base.fields, ...added.fields } as Base & F,
    taxonomies: [...base.taxonomies, ...added.taxonomies],
    added,
  };
}
