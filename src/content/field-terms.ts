import type { PostRow } from '../db/tables.js';
import type { Field } from '../fields/field.js';
import { readFields, referencesIn } from '../fields/field-set.js';
import { isShownOn } from '../fields/show-on.js';
import { distinct } from '../kernel/collections.js';
import type { Store } from '../query/store.js';
import { termsById } from '../query/terms.js';
import type { PostType } from '../schema/post-type.js';
import { hasTaxonomy } from '../schema/schema.js';

/** Tells which of a type's fields belong on a post that is being saved. Nothing, if all do on every post. */
export async function fieldsShownOn(
  store: Store,
  type: PostType,
  row: PostRow,
  termIds: readonly number[],
): Promise<((field: Field) => boolean) | undefined> {
  if (!Object.values(type.fields).some(({ options }) => options.showOn)) return undefined;
  const terms = { all: await termsById(store, termIds) };
  const post = { ...row, parentId: row.parent_id, terms, fields: JSON.parse(row.fields) };
  return (field) => isShownOn(field, post, store.settings);
}

const assigns = (field: Field): boolean =>
  field.inner ? Object.values(field.inner).some(assigns) : 'assigns' in field.options;

/** A post's terms, with those that its fields have come to assign, and without those that they no longer do. */
export function withAssignedTerms(
  type: PostType,
  termIds: readonly number[],
  [before, after]: readonly [before: string, after: string],
): readonly number[] {
  if (before === after || !Object.values(type.fields).some(assigns)) return termIds;
  const assignedBy = (json: string): number[] =>
    referencesIn(type.fields, readFields(type.fields, JSON.parse(json))).flatMap(({ target, id }) =>
      target.assigns && hasTaxonomy(type, target.taxonomy ?? '') ? id : [],
    );
  const [old, now] = [assignedBy(before), assignedBy(after)];
  return distinct([
    ...termIds.filter((id) => now.includes(id) || !old.includes(id)),
    ...now.filter((id) => !old.includes(id)),
  ]);
}
