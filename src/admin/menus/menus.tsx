import { ensureMenu, replaceMenuItems } from '../../content/menus.js';
import { updateSettings } from '../../content/settings.js';
import type { Tables } from '../../db/tables.js';
import type { Values } from '../../fields/field.js';
import { NotFoundError } from '../../kernel/errors.js';
import { slugify } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { line, options, optionsOf } from '../form/inputs.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, Heading, table } from '../frame/parts.js';
import { type Admin, type AdminRoute, adminLink, idParam, type Visit } from '../visit.js';
import { fromRows, itemsField, toRows } from './items.js';

type Menu = Tables['menus'];

const placesOf = ({ settings }: Admin, slug: string | undefined): string[] =>
  Object.keys(settings.menus).filter((place) => settings.menus[place] === slug);

async function menuOf(visit: Visit): Promise<Menu> {
  const menu = await visit.admin.db.kysely
    .selectFrom('menus')
    .selectAll()
    .where('id', '=', idParam(visit))
    .executeTakeFirst();
  if (!menu) throw new NotFoundError(t('This menu no longer exists.'));
  return menu;
}

function place(admin: Admin, slug: string, places: readonly string[]): Promise<void> {
  const others = Object.entries(admin.settings.menus).filter(([, menu]) => menu !== slug);
  return updateSettings(admin, {
    menus: Object.fromEntries([...others, ...places.map((one) => [one, slug])]),
  });
}

async function list(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const menus = await admin.db.kysely.selectFrom('menus').selectAll().orderBy('slug').execute();
  const rows = menus.map(({ id, name, slug }) => (
    <tr>
      <th scope="row">
        <a href={adminLink(admin, `/menus/${id}`)}>{name}</a>
      </th>
      <td>
        {placesOf(admin, slug)
          .map((one) => t.label(admin.theme.menus[one] ?? one))
          .join(', ')}
      </td>
    </tr>
  ));
  const add = (
    <a class="button primary" href={adminLink(admin, '/menus/new')}>
      {t('Add menu')}
    </a>
  );
  const empty = [<p>{t('There is no menu yet, so the theme makes one from your pages.')}</p>, add];
  return screen(visit, t('Menus'), [
    <Heading title={t('Menus')}>{add}</Heading>,
    table([t('Name'), t('Shown in')], rows, empty),
  ]);
}

async function edit(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const { db } = admin;
  const menu = visit.params.id === 'new' ? undefined : await menuOf(visit);
  const items = await db.kysely
    .selectFrom('menu_items')
    .selectAll()
    .where('menu_id', '=', menu?.id ?? 0)
    .orderBy('position')
    .orderBy('id')
    .execute();
  const fields = {
    name: line({ label: t('Name'), required: true }),
    places: options({ label: t('Show it in'), many: true, options: optionsOf(admin.theme.menus) }),
    items: itemsField(admin.schema),
  };
  const form = new Form(visit, fields, {
    name: menu?.name,
    places: placesOf(admin, menu?.slug),
    items: toRows(items),
  });

  async function save(changes: ReturnType<typeof form.changes>): Promise<number | undefined> {
    const name = changes.name ?? menu?.name ?? '';
    const slug = menu?.slug ?? (slugify(name) || 'menu');
    if (
      !menu &&
      (await db.kysely.selectFrom('menus').select('id').where('slug', '=', slug).executeTakeFirst())
    ) {
      form.issues.push({ path: 'name', message: t('Another menu has this name.') });
    }
    if (form.issues.length > 0) return undefined;
    const id = await ensureMenu(db, slug, name);
    await db.kysely.updateTable('menus').set({ name }).where('id', '=', id).execute();
    if (changes.items) await replaceMenuItems(db, id, fromRows(changes.items as Values[]));
    if (changes.places) await place(admin, slug, changes.places);
    return id;
  }
  const id = (await form.receive()) && (await form.save(save));
  if (id) return redirect(admin, adminLink(admin, `/menus/${id}`), t('Menu saved.'));
  const part = await form.part();
  if (part) return part;

  const [title, rows, about] = [
    menu ? t('Edit menu') : t('Add menu'),
    await form.rows('items'),
    await form.rows('name', 'places'),
  ];
  const body = (
    <form {...FORM} class="menu-editor" action={adminLink(admin, visit.path)}>
      {DEFAULT_BUTTON}
      <Heading title={title}>
        <button type="submit" class="primary">
          {t('Save menu')}
        </button>
      </Heading>
      {form.summary()}
      <div class="stack">
        <div class="card stack">{about}</div>
        <div class="card">{rows}</div>
        {menu && (
          <p>
            <a class="danger" href={adminLink(admin, `${visit.path}/delete`)}>
              {t('Delete this menu')}
            </a>
          </p>
        )}
      </div>
    </form>
  );
  return screen(visit, title, body, { status: form.status });
}

const needs = ['edit_theme_options'];

export const menuRoutes: readonly AdminRoute[] = [
  { path: '/menus', needs, get: list },
  { path: '/menus/:id', needs, resumes: true, get: edit, post: edit },
  {
    path: '/menus/:id/delete',
    needs,
    async get(visit) {
      const question = t('Delete the menu “{name}”?', { name: (await menuOf(visit)).name });
      const warning = <p>{t('The pages that it leads to stay. This cannot be undone.')}</p>;
      return screen(
        visit,
        question,
        confirmation({ question, warning, button: t('Delete'), cancel: adminLink(visit.admin, '/menus') }),
      );
    },
    async post(visit) {
      const [{ admin }, { id, slug }] = [visit, await menuOf(visit)];
      await admin.write(async () => {
        await admin.db.kysely.deleteFrom('menu_items').where('menu_id', '=', id).execute();
        await admin.db.kysely.deleteFrom('menus').where('id', '=', id).execute();
        await place(admin, slug, []);
      });
      return redirect(admin, adminLink(admin, '/menus'), t('Menu deleted.'));
    },
  },
];
