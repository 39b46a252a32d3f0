import type { Fields, FieldValues, Values } from '../fields/field.js';
import { checkFields, readFields } from '../fields/field-set.js';
import { aFunction, checkDeclaration } from '../kernel/check.js';
import { nameOf } from './names.js';
import { additionsShape, type PostType, type TypeTraits } from './post-type.js';
import type { SettingsGroup } from './settings-group.js';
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
  readonly added: Pick<PostType, 'fields' | 'taxonomies' | 'boxes' | 'indexes'>;
}

/** Reads what `defineSettings` made, as `site.settingsOf` does. */
export type SettingsOf = <F extends Fields>(group: SettingsGroup<F>) => FieldValues<F>;

/** Fields and taxonomies that are added to every type which passes a test. */
export interface TypesExtension<F extends Fields = Fields> extends Pick<TypeExtension, 'kind' | 'added'> {
  readonly test: (type: TypeTraits, settingsOf: SettingsOf) => boolean;
  /** The values of the added fields in a post of any type. Where its type lacks them, they are empty. */
  fieldsOf(post: { readonly fields: object }): FieldValues<F>;
}

export type Extension = TypeExtension | TypesExtension;

interface Additions<F extends Fields, Tax extends Taxonomy> {
  readonly fields?: F;
  readonly taxonomies?: readonly Tax[];
  readonly boxes?: PostType['boxes'];
  readonly indexes?: PostType['indexes'];
}

function checked(subject: string, additions: Additions<Fields, Taxonomy>): TypeExtension['added'] {
  checkDeclaration(subject, additionsShape, additions);
  const { fields = {}, taxonomies = [], boxes = {}, indexes = [] } = additions;
  return { fields, taxonomies, boxes, indexes };
}

const readerOf =
  (stored: ReadonlyMap<string, Values>): SettingsOf =>
  ({ name, fields }) =>
    readFields(fields, stored.get(name) ?? {}) as never;

/** The same extensions, whose tests read these stored settings and not the defaults. */
export const withSettings = (
  extensions: readonly Extension[],
  stored: ReadonlyMap<string, Values>,
): Extension[] =>
  extensions.map((one) =>
    'test' in one ? { ...one, test: (type: TypeTraits) => one.test(type, readerOf(stored)) } : one,
  );

/** What these extensions add to one type. */
export const additionsTo = (type: TypeTraits, extensions: readonly Extension[]): TypeExtension['added'][] =>
  extensions
    .filter((one) => ('test' in one ? one.test(type, readerOf(new Map())) : one.name === type.name))
    .map(({ added }) => added);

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
  additions: Additions<F, Tax>,
): TypeExtension<Name, NoInfer<Base & F>, NoInfer<BaseTax | Tax>> {
  const added = checked(`The extension of "${nameOf(type)}"`, additions);
  const base = typeof type === 'string' ? { fields: {}, taxonomies: [] } : type;
  return {
    kind: 'extension',
    name: nameOf(type) as Name,
    fields: { ...base.fields, ...added.fields } as Base & F,
    taxonomies: [...base.taxonomies, ...(additions.taxonomies ?? [])],
    added,
  };
}

/** Like `extendType`, for every type that passes a test, also one that is declared later or made in the admin. */
export function extendTypes<F extends Fields = Record<never, never>>(
  test: TypesExtension['test'],
  additions: Additions<F, Taxonomy>,
): TypesExtension<NoInfer<F>> {
  checkDeclaration('The test of extendTypes()', aFunction, test);
  const added = checked('An extension of types', additions);
  checkFields('An extension of types', added.fields);
  return {
    kind: 'extension',
    test,
    added,
    fieldsOf: ({ fields }) => readFields(added.fields, fields as Values) as FieldValues<F>,
  };
}
