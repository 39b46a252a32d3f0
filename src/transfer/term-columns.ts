import { isDeepStrictEqual } from 'node:util';
import { saveTerm, termNameKey } from '../content/save-term.js';
import { joinList, splitList } from '../fields/cell.js';
import { InvalidValue } from '../fields/field.js';
import { getOrSet } from '../kernel/collections.js';
import { ForbiddenError, quote } from '../kernel/errors.js';
import { t } from '../kernel/translate.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import { findTerm, type Term, termsById } from '../query/terms.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import type { Column, RowContext } from './column.js';

const STEP = ' > ';

/** A list of names, each after those of its ancestors: `Saab > 900, Volvo`. */
export function termColumn(store: Store, taxonomy: Taxonomy): Column {
  const { name, labels } = taxonomy;
  const termsOf = (post: Post | undefined): readonly Term[] => post?.terms[name] ?? [];
  const starts = new Map<number, Promise<string>>();
  async function trailOf(term: Term): Promise<string> {
    const { parentId } = term;
    if (parentId === null) return term.name;
    const start = getOrSet(starts, parentId, async () => {
      const [parent] = await termsById(store, [parentId]);
      return parent ? (await trailOf(parent)) + STEP : '';
    });
    return (await start) + term.name;
  }

  return {
    key: name,
    label: labels.plural,
    aliases: [labels.singular],
    path: ['terms', name],
    empty: [],
    isOpen: () => taxonomy.public,
    write: async (post) => joinList(await Promise.all(termsOf(post).map(trailOf))),
    read: splitList,
    async resolve(items, row) {
      const terms = termsOf(row.post);
      const trails = await Promise.all(terms.map(trailOf));
      const refs: (number | { name: string })[] = [];
      for (const item of items as string[]) {
        const held = terms.filter((_, at) => trails[at] === item).map(({ id }) => id);
        refs.push(...(held.length > 0 ? held : [await termFor(store, taxonomy, item, row)]));
      }
      return refs;
    },
    holds: (post, refs) =>
      isDeepStrictEqual(new Set(refs as unknown[]), new Set(termsOf(post).map(({ id }) => id))),
  };
}

async function termFor(
  store: Store,
  taxonomy: Taxonomy,
  text: string,
  { as }: RowContext,
): Promise<number | { name: string }> {
  const named = (name: string): Promise<{ id: number; parent_id: number | null }[]> =>
    store.db.kysely
      .selectFrom('terms')
      .select(['id', 'parent_id'])
      .where('taxonomy', '=', taxonomy.name)
      .where('name_key', '=', termNameKey(name))
      .orderBy('id')
      .execute();
  const found = await named(text);
  const exact = found.length === 1 ? found[0] : found.find((term) => term.parent_id === null);
  if (!exact && found.length > 0)
    throw new InvalidValue(
      t('{value} names several terms. Put its parent first: Parent > {name}.', {
        value: quote(text),
        name: text,
      }),
    );
  const known = exact ?? (await findTerm(store, taxonomy, text));
  if (known || !taxonomy.hierarchical) return known?.id ?? { name: text };

  let parent: number | null = null;
  for (const name of text.split('>').map((part) => part.trim())) {
    const existing: { id: number } | undefined = (await named(name)).find(
      (term) => term.parent_id === parent,
    );
    try {
      parent = (existing ?? (await saveTerm(store, taxonomy, { name, parent }, { as }))).id;
    } catch (error) {
      if (!(error instanceof ForbiddenError)) throw error;
      throw new InvalidValue(t('There is no term {value}, and you may not add one.', { value: quote(name) }));
    }
  }
  return parent as number;
}
