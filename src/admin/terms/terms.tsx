import { deleteTerm, saveTerm, type TermInput } from '../../content/save-term.js';
import { sql } from '../../db/sql.js';
import type { TermRow } from '../../db/tables.js';
import { field } from '../../fields/catalogue.js';
import { groupOf } from '../../fields/kinds/group.js';
import { withoutUndefined } from '../../kernel/check.js';
import { NotFoundError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { fold } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { type Term, toTerm } from '../../query/terms.js';
import type { Taxonomy } from '../../schema/taxonomy.js';
import { termOptions } from '../edit/term-inputs.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { asText, line, options, picked } from '../form/inputs.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, count, Heading, listTools, pager, table } from '../frame/parts.js';
import { type AdminRoute, adminLink, idParam, pageNumber, type Visit } from '../visit.js';

const PER_PAGE = 50;

function taxonomyOf({ admin, params }: Visit): Taxonomy {
  const taxonomy = admin.schema.taxonomies.get(params.taxonomy ?? '');
  if (!taxonomy)
    throw new NotFoundError(t('There is no taxonomy "{taxonomy}".', { taxonomy: params.taxonomy ?? '' }));
  return taxonomy;
}

async function rowOf(visit: Visit): Promise<TermRow> {
  const terms = visit.admin.db.kysely
    .selectFrom('terms')
    .selectAll()
    .where('taxonomy', '=', taxonomyOf(visit).name);
  const row = await terms.where('id', '=', idParam(visit)).executeTakeFirst();
  if (!row) throw new NotFoundError(t('This term no longer exists.'));
  return row;
}

async function hasTerm(visit: Visit, name: string, parent: number | null): Promise<boolean> {
  const named = await visit.admin.db.kysely
    .selectFrom('terms')
    .select(['name', 'parent_id'])
    .where((where) => where.and({ taxonomy: taxonomyOf(visit).name, name_key: fold(name.trim()) }))
    .execute();
  return named.some(
    (term) => term.parent_id === parent && term.name.toLowerCase() === name.trim().toLowerCase(),
  );
}

/** Answers the request if it saves a term or asks for a part, and otherwise gives the form to show. */
async function termForm(
  visit: Visit,
  row: TermRow | undefined,
): Promise<Response | { html: Html; status: number }> {
  const { admin, user } = visit;
  const taxonomy = taxonomyOf(visit);
  const listed = taxonomy.hierarchical ? await termOptions(admin, taxonomy) : undefined;
  const parent = listed
    ? options({ label: t('Parent'), options: listed, none: t('None') })
    : picked({ label: t('Parent'), source: { kind: 'term', types: [taxonomy.name] } });
  const fields = {
    name: line({ label: t('Name'), required: true }),
    slug: line({ label: t('Slug'), attributes: { placeholder: t('Made from the name') } }),
    parent,
    description: field.longText({ label: t('Description') }),
    fields: groupOf(taxonomy.fields),
  };
  const form = new Form(
    visit,
    fields,
    row && { ...row, parent: row.parent_id, fields: JSON.parse(row.fields) },
    { unchecked: ['fields'] },
  );
  const save = async ({
    parent: id,
    fields: values,
    ...texts
  }: ReturnType<typeof form.changes>): Promise<Term> => {
    // A slug of its own shows that a second term of one name is meant.
    if (!row && !texts.slug && (await hasTerm(visit, texts.name ?? '', Number(id) || null)))
      form.issues.push({
        path: 'name',
        message: t('There is one of this name already. To add another, give it a slug.'),
      });
    const input = { id: row?.id, ...asText(texts), parent: id && Number(id), fields: values };
    return saveTerm(admin, taxonomy, withoutUndefined(input) as TermInput, { as: user });
  };
  if ((await form.receive()) && (await form.save(save)))
    return redirect(admin, adminLink(admin, `/terms/${taxonomy.name}`), taxonomy.labels.saved);
  const own = Object.entries(taxonomy.fields).flatMap(([name, one]) =>
    one.compute || one.options.hidden ? [] : `fields.${name}`,
  );
  const rows = await form.rows(
    'name',
    'slug',
    ...(taxonomy.hierarchical ? ['parent'] : []),
    'description',
    ...own,
  );
  const html = (
    <form {...FORM} class="card stack" action={adminLink(admin, visit.path)}>
      {DEFAULT_BUTTON}
      {!row && <h2>{taxonomy.labels.add}</h2>}
      {form.summary()}
      {rows}
      <div class="buttons">
        <button type="submit" class="primary">
          {row ? t('Save') : taxonomy.labels.add}
        </button>
      </div>
    </form>
  );
  return (await form.part()) ?? { html, status: form.status };
}

async function list(visit: Visit): Promise<Response> {
  const { admin, query, path } = visit;
  const [taxonomy, form] = [taxonomyOf(visit), await termForm(visit, undefined)];
  if (form instanceof Response) return form;
  const [search, page] = [query.get('s')?.trim() ?? '', pageNumber(visit)];
  // By path, each term follows its parent.
  const rows = await admin.db.all(sql<TermRow & { posts: number; total: number }>`
    select t.*, count(*) over () as total,
      (select cast(coalesce(sum(c.count), 0) as bigint) from post_counts c where c.term_id = t.id and c.status <> 'trash') as posts
    from terms t where taxonomy = ${taxonomy.name} and ${admin.db.syntax.contains(sql`name_key`, fold(search))}
    order by ${taxonomy.hierarchical ? sql`replace(path, '/', ' ')` : sql`name_key`}, id
    limit ${PER_PAGE} offset ${(page - 1) * PER_PAGE}`);
  const cells = rows.map((row) => (
    <tr>
      <th scope="row" style={`--depth: ${search ? 0 : row.path.split('/').length - 1}`}>
        <a href={adminLink(admin, `${path}/${row.id}`)}>{row.name}</a>
        <div class="actions">
          {taxonomy.public && (
            <a href={toTerm(admin, row).link} aria-label={t('View {name}', { name: row.name })}>
              {t('View')}
            </a>
          )}
          <a
            class="danger"
            href={adminLink(admin, `${path}/${row.id}/delete`)}
            aria-label={t('Delete {name}', { name: row.name })}
          >
            {t('Delete')}
          </a>
        </div>
      </th>
      <td>{row.slug}</td>
      <td>{count(row.posts)}</td>
    </tr>
  ));
  const body = (
    <>
      <Heading title={taxonomy.labels.plural}>
        <a class="button primary when-stacked" href="#f-name">
          {taxonomy.labels.add}
        </a>
      </Heading>
      <div class="columns">
        <div>
          {listTools(visit, [], taxonomy.labels.search)}
          {table(
            [t('Name'), t('Slug'), t('Posts')],
            cells,
            <p>
              {taxonomy.labels.notFound} {t('Add one with the form.')}
            </p>,
          )}
          {pager(visit, page, rows[0]?.total ?? 0, PER_PAGE)}
        </div>
        {form.html}
      </div>
    </>
  );
  return screen(visit, taxonomy.labels.plural, body, { status: form.status });
}

async function edit(visit: Visit): Promise<Response> {
  const [{ labels }, form] = [taxonomyOf(visit), await termForm(visit, await rowOf(visit))];
  if (form instanceof Response) return form;
  return screen(
    visit,
    labels.edit,
    [<Heading title={labels.edit} />, <div class="narrow">{form.html}</div>],
    { status: form.status },
  );
}

const needs = (visit: Visit): string[] => [taxonomyOf(visit).capability];
const listLink = (visit: Visit): string => adminLink(visit.admin, `/terms/${taxonomyOf(visit).name}`);

export const termRoutes: readonly AdminRoute[] = [
  { path: '/terms/:taxonomy', needs, resumes: true, get: list, post: list },
  { path: '/terms/:taxonomy/:id', needs, resumes: true, get: edit, post: edit },
  {
    path: '/terms/:taxonomy/:id/delete',
    needs,
    async get(visit) {
      const question = t('Delete “{name}”?', { name: (await rowOf(visit)).name });
      const warning = (
        <p>{t('Its posts stay and lose it, and any terms under it move up. This cannot be undone.')}</p>
      );
      return screen(
        visit,
        question,
        confirmation({ question, warning, button: t('Delete'), cancel: listLink(visit) }),
      );
    },
    async post(visit) {
      await deleteTerm(visit.admin, taxonomyOf(visit), idParam(visit), { as: visit.user });
      return redirect(visit.admin, listLink(visit), taxonomyOf(visit).labels.deleted);
    },
  },
];
