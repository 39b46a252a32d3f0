import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { OriginRow } from '../../db/tables.js';
import { distinct } from '../../kernel/collections.js';
import type { Schema } from '../../schema/schema.js';
import { INTERNAL_TYPES } from '../import/infer.js';
import { MENU, type Survey } from '../import/survey.js';
import type { Item } from './items.js';
import { POST_PARAMS, type World } from './locations.js';
import type { Workbench } from './workbench.js';

/** What the ids in a group's rules stand for. */
export type Ids = (group: Item) => Pick<World, 'post' | 'term'>;

/** Looks up the ids that locations hold. JSON does not say which site it is from, so there any import counts. */
export async function idsIn(db: Database, groups: readonly Item[], survey?: Survey): Promise<Ids> {
  const ids = groups
    .flatMap(({ location }) => location.flat())
    .filter(
      ({ param = '', value }) =>
        /^\d{1,15}$/.test(value) && [...POST_PARAMS, 'post_category', 'post_taxonomy'].includes(param),
    )
    .map(({ value }) => Number(value));
  const origins =
    ids.length === 0
      ? []
      : await db.all(sql<OriginRow & { slug: string | null }>`
    select origins.*, terms.slug from origins left join terms on kind = 'term' and terms.id = new_id
    where kind in ('post', 'term') and ${db.isIn('old_id', ids)} order by source, new_id`);
  return ({ source }) => {
    const find = (kind: string, id: number): (typeof origins)[number] | undefined =>
      origins.find((row) => row.kind === kind && row.old_id === id && row.source === (source ?? row.source));
    return {
      post(id) {
        const found = find('post', id);
        return found && { id: found.new_id, type: found.marks.split(' ')[0] ?? 'post' };
      },
      term(id) {
        const [found, coming] = [
          find('term', id),
          [...(survey?.terms.values() ?? [])].find((term) => term.id === id),
        ];
        return found?.slug ? `${found.marks}:${found.slug}` : coming && `${coming.taxonomy}:${coming.slug}`;
      },
    };
  };
}

/** What the site has, what ACF has named so far, and what the export that is being imported is about to bring. */
export function namesIn(
  schema: Schema,
  bench: Workbench,
  survey: Survey | undefined,
): Omit<World, 'post' | 'term'> {
  const taxonomiesOf = (type: string): string[] => [
    ...(schema.types.get(type)?.taxonomies.map(({ name }) => name) ?? []),
    ...(survey?.types.get(type)?.taxonomies ?? []),
    ...bench.taxonomiesOf(type),
  ];
  const types = distinct([...schema.types.keys(), ...bench.names('type'), ...(survey?.types.keys() ?? [])]);
  const inFile = [...(survey?.terms.values() ?? [])].map(({ taxonomy }) => taxonomy);
  return {
    types: new Map(
      types
        .filter((name) => name !== 'attachment' && !INTERNAL_TYPES.test(name))
        .map((name) => [name, taxonomiesOf(name)]),
    ),
    taxonomies: distinct([...schema.taxonomies.keys(), ...bench.names('taxonomy'), ...inFile]).filter(
      (name) => name !== MENU,
    ),
    pages: bench.names('settings'),
  };
}
