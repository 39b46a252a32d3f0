import { isRecord } from '../kernel/check.js';
import { type Issue, quote } from '../kernel/errors.js';
import { inSentence } from '../kernel/language.js';
import { suggest } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import type { TermRef } from '../query/model.js';
import type { Store } from '../query/store.js';
import { findTerm, termsById } from '../query/terms.js';
import { nameOf } from '../schema/names.js';
import type { PostType } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';
import type { PostInput } from './input.js';
import { saveTerm } from './save-term.js';

/** The ids of a post's terms after a patch. Faults go to `issues`. */
export async function patchTerms(
  store: Store,
  type: PostType,
  stored: readonly number[],
  patch: PostInput['terms'],
  { issues, actor }: { issues: Issue[]; actor: Actor | undefined },
): Promise<number[]> {
  const ids = new Set(stored);
  const current = patch ? await termsById(store, stored) : [];
  for (const [name, given] of Object.entries(patch ?? {})) {
    if (given === undefined) continue;
    const path = `terms.${name}`;
    const taxonomy = type.taxonomies.find((one) => one.name === name);
    if (!taxonomy) {
      issues.push({
        path,
        message: `"${type.name}" has no such taxonomy. ${suggest(name, type.taxonomies.map(nameOf))}`,
      });
      continue;
    }
    const { add = [], remove = [] }: { add?: readonly TermRef[]; remove?: readonly TermRef[] } =
      'length' in given ? { add: given, remove: current.filter((term) => term.taxonomy === name) } : given;
    for (const ref of remove) ids.delete((await findTerm(store, name, ref))?.id ?? 0);
    for (const ref of add) {
      let term = await findTerm(store, name, ref);
      if (!term && isRecord(ref) && !('id' in ref)) {
        // Whoever may edit a post may give it a new tag, but not a new category.
        term = await saveTerm(
          store,
          name,
          { name: ref.name },
          { as: taxonomy.hierarchical ? actor : undefined },
        );
      }
      if (term) ids.add(term.id);
      else
        issues.push({ path, message: `There is no term ${quote(ref)}. To create one, give { name: '…' }.` });
    }
    if (
      taxonomy.input === 'one' &&
      (await termsById(store, [...ids])).filter((term) => term.taxonomy === name).length > 1
    ) {
      issues.push({
        path,
        message: t('It takes one {item}.', { item: inSentence(taxonomy.labels.singular) }),
      });
    }
  }
  return [...ids];
}
