import type { PostInput } from '../../content/input.js';
import { toTree } from '../../content/tree.js';
import type { Field, Fields, Values } from '../../fields/field.js';
import type { Options } from '../../fields/form/controls.js';
import { FIND } from '../../fields/form/picker.js';
import { groupOf } from '../../fields/kinds/group.js';
import { toList } from '../../kernel/check.js';
import { t } from '../../kernel/translate.js';
import type { TermRef } from '../../query/model.js';
import { termsById } from '../../query/terms.js';
import type { PostType } from '../../schema/post-type.js';
import type { Taxonomy } from '../../schema/taxonomy.js';
import type { Form } from '../form/form.js';
import { line, options, picked } from '../form/inputs.js';
import { NEW } from '../form/look-up.js';
import type { Admin, Visit } from '../visit.js';

/** With more terms than this, they are searched for and not listed. */
const MAX_LISTED = 500;

/** A taxonomy's terms with each under its parent, unless there are too many to list. */
export async function termOptions({ db }: Admin, taxonomy: Taxonomy): Promise<Options | undefined> {
  const terms = db.kysely
    .selectFrom('terms')
    .select(['id', 'parent_id', 'name'])
    .where('taxonomy', '=', taxonomy.name);
  const rows = await terms
    .orderBy('name_key')
    .limit(MAX_LISTED + 1)
    .execute();
  if (rows.length > MAX_LISTED) return undefined;
  return toTree<(typeof rows)[number], Options>(rows, ({ id, name }, children) => [
    { value: String(id), label: name },
    ...children.flat().map((child) => ({ ...child, depth: (child.depth ?? 0) + 1 })),
  ]).flat();
}

interface TermInputs {
  /** The groups `terms` and `newTerms`, each with a field for a taxonomy. */
  readonly fields: Fields;
  readonly stored: Values;
  toPatch(changes: Values, form: Form): PostInput['terms'];
}

export async function termInputs(
  { admin, user }: Visit,
  type: PostType,
  termIds: readonly number[],
): Promise<TermInputs> {
  const current = await termsById(admin, termIds);
  const [terms, newTerms, stored]: [Record<string, Field>, Record<string, Field>, Record<string, string[]>] =
    [{}, {}, {}];
  for (const taxonomy of type.taxonomies) {
    const { name, labels, input } = taxonomy;
    const create = !taxonomy.hierarchical || user.can(taxonomy.capability);
    const listed = input === 'tags' ? undefined : await termOptions(admin, taxonomy);
    const shared = { label: input === 'one' ? labels.singular : labels.plural, many: input !== 'one' };
    terms[name] = listed
      ? options({ ...shared, options: listed, none: '—' })
      : picked({ ...shared, source: { kind: 'term', types: [name], create } });
    if (listed && create)
      newTerms[name] = line({ label: labels.add, attributes: { placeholder: t('Its name') } });
    stored[name] = current.filter((term) => term.taxonomy === name).map(({ id }) => String(id));
  }

  function toPatch(changes: Values, form: Form): PostInput['terms'] {
    const patch = type.taxonomies.flatMap(({ name, input }): [string, TermRef[]][] => {
      const chosen = (changes.terms as Values | undefined)?.[name] as string | string[] | null | undefined;
      // A name that was typed and never confirmed is meant too.
      const unconfirmed = terms[name]?.form.source?.create ? form.node.at(`${FIND}.terms.${name}`).value : '';
      const typed = [
        String((changes.newTerms as Values | undefined)?.[name] ?? ''),
        ...(input === 'one' ? [unconfirmed] : unconfirmed.split(',')),
      ];
      const added = typed.flatMap((text) => (text.trim() ? NEW + text.trim() : []));
      if (chosen === undefined && added.length === 0) return [];
      const kept =
        input === 'one' && added.length > 0
          ? []
          : toList(chosen === undefined ? (stored[name] ?? []) : (chosen ?? []));
      return [
        [
          name,
          [...kept, ...added].map((id) => (id.startsWith(NEW) ? { name: id.slice(NEW.length) } : Number(id))),
        ],
      ];
    });
    return patch.length > 0 ? Object.fromEntries(patch) : undefined;
  }
  return {
    fields: { terms: groupOf(terms), newTerms: groupOf(newTerms) },
    stored: { terms: stored },
    toPatch,
  };
}
