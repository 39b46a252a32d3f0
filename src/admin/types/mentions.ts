import { LAYOUT } from '../../fields/catalogue.js';
import { FormNode } from '../../fields/form/node.js';
import type { Admin } from '../visit.js';
import { type FieldChange, fieldAt, followKey, isCoreColumn } from './field-tree.js';

/** Gives a renamed field of a type its new name wherever the site has noted the old one. */
export async function followName(admin: Admin, change: FieldChange): Promise<void> {
  const { next, within, old, name } = change;
  if (!old || old.name === name) return;
  const [from, to] = [[...within, old.name].join('.'), [...within, name].join('.')];
  await followInLists(admin, next.name, (key) => followKey(key, from, to, isCoreColumn) ?? key);
  await followInAutosaves(admin, change, old.name);
  const { kysely } = admin.db;
  await kysely
    .updateTable('loose_ends')
    .set({ place: `fields.${to}` })
    .where('place', '=', `fields.${from}`)
    .where('post_id', 'in', kysely.selectFrom('posts').select('id').where('type', '=', next.name))
    .execute();
}

async function followInLists({ db }: Admin, type: string, follow: (key: string) => string): Promise<void> {
  for (const row of await db.kysely
    .selectFrom('list_choices')
    .selectAll()
    .where('type', '=', type)
    .execute()) {
    await db.kysely
      .updateTable('list_choices')
      .set({ columns: JSON.stringify((JSON.parse(row.columns) as string[]).map(follow)) })
      .where((where) => where.and({ type, user_id: row.user_id }))
      .execute();
  }
  for (const view of await db.kysely
    .selectFrom('list_views')
    .selectAll()
    .where('type', '=', type)
    .execute()) {
    const parameters = [...new URLSearchParams(view.state)].map(([parameter, value]): [string, string] => [
      parameter.replace(/(?<=^where\[)[^\]]+/, follow),
      parameter === 'orderby' ? follow(value) : value,
    ]);
    await db.update('list_views', view.id, { state: String(new URLSearchParams(parameters.sort())) });
  }
}

async function followInAutosaves({ db }: Admin, change: FieldChange, from: string): Promise<void> {
  const rows = await db.kysely
    .selectFrom('autosaves')
    .selectAll()
    .where('type', '=', change.next.name)
    .execute();
  for (const { form, saved_at: _savedAt, ...key } of rows) {
    const root = FormNode.of(JSON.parse(form));
    renameInputs(root, change, from);
    await db.kysely
      .updateTable('autosaves')
      .set({ form: JSON.stringify(root.entries()) })
      .where((where) => where.and(key))
      .execute();
  }
}

function renameInputs(root: FormNode, { next, within, name }: FieldChange, from: string): void {
  const kindAt = (path: readonly string[]): string => fieldAt(next, path).kind;
  let holders = [root.at('fields')];
  for (const [depth, step] of within.entries()) {
    const kind = kindAt(within.slice(0, depth + 1));
    // The own value of a row is its layout.
    if (kind === LAYOUT) holders = holders.filter((row) => row.value === step);
    else
      holders = holders.flatMap((one) =>
        kind === 'group' ? one.at(step) : [...one.at(step).children.values()],
      );
  }
  if (kindAt([...within, name]) === LAYOUT) {
    for (const row of holders) if (row.value === from) row.values[0] = name;
    return;
  }
  if (within.length === 0) {
    const shown = root.at('shown');
    shown.values = shown.values.map((input) => (input === `fields.${from}` ? `fields.${name}` : input));
    holders.push(root.at('was.fields'));
  }
  for (const holder of holders)
    holder.children = new Map([...holder.children].map(([key, node]) => [key === from ? name : key, node]));
}
