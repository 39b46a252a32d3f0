import { sql } from '../../db/sql.js';
import type { Html } from '../../kernel/html.js';
import { deriveLabels } from '../../schema/labels.js';
import { screen } from '../frame/layout.js';
import { editPath } from '../frame/navigation.js';
import { count, Heading, PostButton, table } from '../frame/parts.js';
import { type Admin, adminLink, type Visit } from '../visit.js';
import { misfitsOf } from './stored-values.js';
import { findSubject, holders, LISTS, type Sort, subjectLink, subjectOf } from './subject.js';

/** How many posts each type has, or how many terms each taxonomy. */
export async function totalsOf({ db }: Admin, sort: Sort): Promise<Map<string, number>> {
  const rows = await db.all(
    sort === 'type'
      ? sql<{ name: string; total: number }>`
          select type as name, cast(sum(count) as bigint) as total from post_counts where term_id = 0 group by type`
      : sql<{ name: string; total: number }>`
          select taxonomy as name, count(*) as total from terms group by taxonomy`,
  );
  return new Map(rows.map(({ name, total }) => [name, total]));
}

async function section(admin: Admin, sort: Sort, title: string): Promise<Html> {
  const totals = await totalsOf(admin, sort);
  const row = (name: string, head: Html, fields: object, last: Html): Html => {
    const { length } = Object.keys(fields);
    return (
      <tr>
        <th scope="row">{head}</th>
        <td>
          <code>{name}</code>
        </td>
        <td>{length === 1 ? '1 field' : `${count(length)} fields`}</td>
        <td>{holders(sort, totals.get(name) ?? 0)}</td>
        <td>{last}</td>
      </tr>
    );
  };
  const inForce = [...admin.schema[LISTS[sort]].keys()]
    .map((name) => findSubject(admin, sort, name))
    .sort((a, b) => Number(!a.stored) - Number(!b.stored))
    .map((subject) => {
      const { name, declared, stored } = subject;
      const link = <a href={subjectLink(admin, subject)}>{declared.labels.plural}</a>;
      return row(name, link, declared.fields, stored ? 'Editable' : <span class="badge">In code</span>);
    });
  const deleted = (admin.definitions.deleted?.[LISTS[sort]] ?? []).map(({ name, labels, fields = {} }) => {
    const { plural } = deriveLabels(name, labels);
    const restore = (
      <PostButton action={subjectLink(admin, { sort, name }, '/restore')} label={`Restore ${plural}`}>
        Restore
      </PostButton>
    );
    return row(name, [<span>{plural}</span>, <span class="badge">Deleted</span>], fields, restore);
  });
  return [
    <h2>{title}</h2>,
    table(['Label', 'Name', 'Fields', 'Content', 'State'], [...inForce, ...deleted], null),
  ];
}

export async function overview(visit: Visit): Promise<Response> {
  const { admin } = visit;
  return screen(visit, 'Types', [
    <Heading title="Types and taxonomies">
      <a class="button" href={adminLink(admin, '/types/taxonomy')}>
        Add taxonomy
      </a>
      <a class="button primary" href={adminLink(admin, '/types/type')}>
        Add type
      </a>
    </Heading>,
    <div class="builder overview stack">
      {await section(admin, 'type', 'Post types')}
      {await section(admin, 'taxonomy', 'Taxonomies')}
    </div>,
  ]);
}

/** The stored values that the fields do not allow. It reads every post, so it has a screen of its own. */
export async function check(visit: Visit): Promise<Response> {
  const [{ admin }, subject] = [visit, subjectOf(visit)];
  const { sort, name, declared } = subject;
  const pathOf = (id: number): string =>
    sort === 'type' ? editPath({ type: name, id }) : `/terms/${name}/${id}`;
  const rows = (await misfitsOf(admin, subject, declared.fields)).map((misfit) => (
    <tr>
      <th scope="row">{misfit.field}</th>
      <td>{holders(sort, misfit.count)}</td>
      <td class="prose">
        <ul class="plain">
          {misfit.examples.map(({ id, message }) => (
            <li>
              <a href={adminLink(admin, pathOf(id))}>{`${declared.labels.singular} ${id}`}</a>: {message}
            </li>
          ))}
        </ul>
      </td>
    </tr>
  ));
  const title = 'Values that do not fit';
  return screen(
    visit,
    title,
    <div class="builder stack">
      <Heading title={title} />
      <p class="help">
        In <a href={subjectLink(admin, subject)}>{declared.labels.plural}</a>. They are kept until someone
        changes them.
      </p>
      {table(['Field', 'Held by', 'The first few'], rows, <p>Every stored value fits its field.</p>)}
    </div>,
  );
}
