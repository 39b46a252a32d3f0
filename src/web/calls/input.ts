import { patchFields } from '../../content/field-patch.js';
import type { Fields, Values } from '../../fields/field.js';
import { readFields, referencesIn } from '../../fields/field-set.js';
import { type FormEntries, FormNode } from '../../fields/form/node.js';
import type { Issue } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { queryIds } from '../../query/run.js';
import type { Store } from '../../query/store.js';
import type { Actor } from '../../users/roles.js';

const isTyped = ({ compute, options }: Fields[string]): boolean => !compute && !options.hidden;

/** What was sent for these fields, of anything that JSON can hold. Other keys are passed over. */
export const patchOfJson = (fields: Fields, sent: Values): Values =>
  Object.fromEntries(
    Object.entries(sent).filter(
      ([name]) => Object.hasOwn(fields, name) && isTyped(fields[name] as Fields[string]),
    ),
  );

/** The same for a form or a query string. A list's name is given once for each value, and `a.b` is a part of `a`. */
export function patchOfEntries(fields: Fields, entries: FormEntries): Values {
  const { children } = FormNode.of(
    entries.map(([name, value]) => [name.replace(/\[\]$/, ''), value.replaceAll('\0', '\ufffd')]),
  );
  const plain = (node: FormNode): unknown =>
    node.children.size > 0
      ? Object.fromEntries([...node.children].map(([name, child]) => [name, plain(child)]))
      : node.values.length > 1
        ? node.values
        : node.value;
  return patchOfJson(fields, (plain(new FormNode([], children)) || {}) as Values);
}

/** Validates input as a save would, and cleans its HTML. A post that the actor may not see counts as missing. */
export async function readInput(
  store: Store,
  fields: Fields,
  patch: Values,
  actor: Actor | undefined,
): Promise<{ values: Values; issues: Issue[] }> {
  const found: Issue[] = [];
  const json = await patchFields(
    store,
    fields,
    undefined,
    { fields: patch },
    { issues: found, require: 'all', actor },
  );
  const values = readFields(fields, JSON.parse(json));
  const posts = actor ? referencesIn(fields, values).filter(({ target }) => target.kind === 'post') : [];
  const types = [...store.schema.types.keys()];
  const where = { id: posts.map(({ id }) => id) };
  const seen = new Set(
    posts.length > 0
      ? (await queryIds(store, { types, where, status: 'any', limit: 'all', as: actor })).ids
      : [],
  );
  const unseen = posts.flatMap(({ field, id }) =>
    seen.has(id) ? [] : { path: field, message: t('There is no post {id}.', { id }) },
  );
  const blamed = new Set(unseen.map(({ path }) => path));
  const others = found
    .map(({ path, message }) => ({ path: path.replace(/^fields\.?/, ''), message }))
    .filter(({ path }) => !blamed.has(path));
  return { values, issues: [...others, ...unseen] };
}
