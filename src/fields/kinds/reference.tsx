import { z } from 'zod';
import { isRecord, toList } from '../../kernel/check.js';
import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import type { Condition } from '../condition.js';
import {
  type DefaultOf,
  defineFieldType,
  type FieldBehaviour,
  type ValueField,
  type ValueOptions,
} from '../define.js';
import type { Demand } from '../field.js';
import { type Index, InvalidValue, type KeyTypes, type Target } from '../field.js';

/** A post, term or user, or its id. */
export type Ref = number | { readonly id: number };

export function parseId(input: unknown): number {
  const given = isRecord(input) ? input.id : input;
  const id = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  if (!Number.isSafeInteger(id) || (id as number) < 0)
    throw new InvalidValue(t('{value} is not an id.', { value: quote(input) }));
  return id as number;
}

export const idIndex: Index = { storage: 'integer', encode: parseId };

export const referenceTo = (target: Target): FieldBehaviour<number> => ({
  parse: parseId,
  index: idIndex,
  target,
  toText: () => '',
});

/** A post type, or its name where the type is declared later or is the field's own. */
export type RelationTarget = string | { readonly name: string };

/** For the compiler: a key that holds ids. `To` is a post type, `Media`, `{ user: true }` or `{ term: true }`. */
export interface ReferenceKeyTypes<To> extends KeyTypes<number, Ref> {
  readonly to: To;
}

export const relationType = defineFieldType<{ readonly to: readonly string[] }, number, Ref>(
  'relation',
  { to: z.array(z.string()).min(1) },
  ({ to }) => ({
    ...referenceTo({ kind: 'post', types: to }),
    show(id, display) {
      const post = display.post(id);
      return post?.link ? <a href={post.link}>{post.title}</a> : (post?.title ?? null);
    },
  }),
);

export function relation<
  To extends RelationTarget,
  Many extends boolean = false,
  Default extends DefaultOf<Ref, Many> = undefined,
  Required extends boolean = false,
  If extends Condition | undefined = undefined,
>(
  to: To | readonly To[],
  options?: ValueOptions<number, Many, Default, Required, If>,
): ValueField<number, Ref, Many, Default, { '': ReferenceKeyTypes<To> }> &
  Demand<NoInfer<Required>, NoInfer<If>> {
  const names = toList<RelationTarget>(to).map((type) => (isRecord(type) ? type.name : type) as string);
  return relationType({ ...(options as object), to: names }) as never;
}

export const user = defineFieldType<object, number, Ref, { '': ReferenceKeyTypes<{ user: true }> }>(
  'user',
  {},
  () => ({
    ...referenceTo({ kind: 'user' }),
    show: (id, display) => display.user(id)?.name ?? null,
  }),
);

export interface TermOptions {
  /** Also files the post under the chosen terms, if its type has the taxonomy. */
  readonly assigns?: boolean;
}

export const termType = defineFieldType<TermOptions & { readonly taxonomy: string }, number, Ref>(
  'term',
  { taxonomy: z.string().min(1), assigns: z.boolean().optional() },
  ({ taxonomy, assigns }) => ({
    ...referenceTo({ kind: 'term', taxonomy, assigns }),
    source: { kind: 'term', types: [taxonomy] },
    show(id, display) {
      const found = display.term(id);
      return found?.link ? <a href={found.link}>{found.name}</a> : (found?.name ?? null);
    },
  }),
);

export function term<
  Many extends boolean = false,
  Default extends DefaultOf<Ref, Many> = undefined,
  Required extends boolean = false,
  If extends Condition | undefined = undefined,
>(
  taxonomy: RelationTarget,
  options?: TermOptions & ValueOptions<number, Many, Default, Required, If>,
): ValueField<number, Ref, Many, Default, { '': ReferenceKeyTypes<{ term: true }> }> &
  Demand<NoInfer<Required>, NoInfer<If>> {
  const name = typeof taxonomy === 'string' ? taxonomy : taxonomy?.name;
  return termType({ ...(options as object), taxonomy: name }) as never;
}
