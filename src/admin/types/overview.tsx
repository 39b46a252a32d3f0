import { sql } from '../../db/sql.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { deriveLabels } from '../../schema/labels.js';
import { screen } from '../frame/layout.js';
import { editPath } from '../frame/navigation.js';
import { Heading, PostButton, table } from '../frame/parts.js';
import { type Admin, adminLink, type Visit } from '../visit.js';
import { misfitsOf } from './stored-values.js';
import {
  contentPath,
  findSubject,
  holders,
  isFieldSet,
  LISTS,
  type Sort,
  subjectLink,
  subjectOf,
} from './subject.js';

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

function fieldCount(fields: object): string {
  const { length } = Object.keys(fields);
  return t.plural(length, '{count} field', '{count} fields');
}

/** The stored fields of users and of pages of settings, if there are any. */
function otherSection(admin: Admin): Html {
  const sets = admin.definitions.fieldSets?.filter(({ of }) => of === 'user' || of === 'settings') ?? [];
  const rows = sets.map(({ of, name, fields }) => (
    <tr>
      <th scope="row">
        <a href={subjectLink(admin, { sort: of, name })}>
          {findSubject(admin, of, name).declared.labels.plural}
        </a>
      </th>
      <td>{of === 'settings' && <code>{name}</code>}</td>
      <td>{fieldCount(fields)}</td>
      <td>{of === 'settings' ? t('Settings') : t('Profiles')}</td>
      <td>{t('Editable')}</td>
    </tr>
  ));
  return (
    rows.length > 0 && [
      <h2>{t('Settings and profiles')}</h2>,
      table([t('Label'), t('Name'), t('Fields'), t('Content'), t('State')], rows, null),
    ]
  );
}

async function section(admin: Admin, sort: Sort, title: string): Promise<Html> {
  const totals = await totalsOf(admin, sort);
  const row = (name: string, head: Html, fields: object, last: Html): Html => {
    return (
      <tr>
        <th scope="row">{head}</th>
        <td>
          <code>{name}</code>
        </td>
        <td>{fieldCount(fields)}</td>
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
      const inCode = <span class="badge">{stored ? t('In code, with added fields') : t('In code')}</span>;
      return row(name, link, declared.fields, stored && !isFieldSet(stored) ? t('Editable') : inCode);
    });
  const deleted = (admin.definitions.deleted?.[LISTS[sort]] ?? []).map(({ name, labels, fields = {} }) => {
    const { plural } = deriveLabels(name, labels);
    const restore = (
      <PostButton
        action={subjectLink(admin, { sort, name }, '/restore')}
        label={t('Restore {items}', { items: plural })}
      >
        {t('Restore')}
      </PostButton>
    );
    return row(name, [<span>{plural}</span>, <span class="badge">{t('Deleted')}</span>], fields, restore);
  });
  return [
    <h2>{title}</h2>,
    table([t('Label'), t('Name'), t('Fields'), t('Content'), t('State')], [...inForce, ...deleted], null),
  ];
}

export async function overview(visit: Visit): Promise<Response> {
  const { admin } = visit;
  return screen(visit, t('Types'), [
    <Heading title={t('Types and taxonomies')}>
      <a class="button" href={adminLink(admin, '/types/taxonomy')}>
        {t('Add taxonomy')}
      </a>
      <a class="button primary" href={adminLink(admin, '/types/type')}>
        {t('Add type')}
      </a>
    </Heading>,
    <div class="builder overview stack">
      {await section(admin, 'type', t('Post types'))}
      {await section(admin, 'taxonomy', t('Taxonomies'))}
      {otherSection(admin)}
    </div>,
  ]);
}

/** The stored values that the fields do not allow. It reads every post, so it has a screen of its own. */
export async function check(visit: Visit): Promise<Response> {
  const [{ admin }, subject] = [visit, subjectOf(visit)];
  const { sort, name, declared } = subject;
  const pathOf = (id: number): string =>
    sort === 'type' ? editPath({ type: name, id }) : `${contentPath(subject)}${id ? `/${id}` : ''}`;
  const rows = (await misfitsOf(admin, subject, declared.fields)).map((misfit) => (
    <tr>
      <th scope="row">{misfit.field}</th>
      <td>{holders(sort, misfit.count)}</td>
      <td class="prose">
        <ul class="plain">
          {misfit.examples.map(({ id, message }) => (
            <li>
              <a href={adminLink(admin, pathOf(id))}>{`${declared.labels.singular} ${id || ''}`.trim()}</a>:{' '}
              {message}
            </li>
          ))}
        </ul>
      </td>
    </tr>
  ));
  const title = t('Values that do not fit');
  return screen(
    visit,
    title,
    <div class="builder stack">
      <Heading title={title} />
      <p class="help">
        {t.html('In {link}. They are kept until someone changes them.', {
          link: <a href={subjectLink(admin, subject)}>{declared.labels.plural}</a>,
        })}
      </p>
      {table(
        [t('Field'), t('Held by'), t('The first few')],
        rows,
        <p>{t('Every stored value fits its field.')}</p>,
      )}
    </div>,
  );
}
