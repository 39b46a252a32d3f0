import { patchFields } from '../../content/field-patch.js';
import { saveSettingsGroup } from '../../content/settings.js';
import type { Values } from '../../fields/field.js';
import { checkFields, readFields } from '../../fields/field-set.js';
import { type Issue, NotFoundError, ValidationError } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import { type Html, raw, renderHtml } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { SettingsGroup } from '../../schema/settings-group.js';
import { currentRequest } from '../../web/request.js';
import { widgetSettings } from '../../web/themes/sidebars.js';
import { icon } from '../frame/built.js';
import { screen } from '../frame/layout.js';
import { Heading, listTools, pager, table, when } from '../frame/parts.js';
import { type AdminRoute, pageNumber, type Visit } from '../visit.js';
import { fieldsForm } from './fields-form.js';
import {
  type AdminPage,
  type AdminScreen,
  type OwnPage,
  type Saved,
  type ScreenForm,
  storedPages,
} from './page.js';

async function saveOwn({ admin, user }: Visit, form: ScreenForm, patch: Values): Promise<Saved> {
  const issues: Issue[] = [];
  const stored = JSON.stringify(form.values ?? {});
  const json = await patchFields(
    admin,
    form.fields,
    stored,
    { fields: patch },
    { issues, require: 'all', actor: user },
  );
  if (issues.length > 0) throw new ValidationError('The form', issues);
  return (await form.save(readFields(form.fields, JSON.parse(json)))) ?? {};
}

/** A plugin's page. It is rendered for a POST too, since only that tells which forms it has. */
export function ownPage({ render, ...page }: AdminPage): OwnPage {
  async function answer(visit: Visit): Promise<Response> {
    const { admin, user } = visit;
    const outcome: { forms: number; status: number; response?: Response } = { forms: 0, status: 200 };
    let title = t.label(page.title);
    const parts: AdminScreen = {
      ...currentRequest(),
      user,
      page: pageNumber(visit),
      table,
      icon,
      heading(given) {
        title = given;
      },
      tabs: (tabs, search) => listTools(visit, tabs, search),
      pager: (total, perPage) => pager(visit, pageNumber(visit), total, perPage),
      when: (date) => when(admin, date),
      async form(given) {
        const form = given as ScreenForm;
        checkFields(`A form of the page "${page.title}"`, form.fields);
        const made = await fieldsForm(visit, {
          id: String(++outcome.forms),
          fields: form.fields,
          stored: form.values ?? {},
          button: form.button ?? t('Save'),
          save: (patch) => saveOwn(visit, form, patch),
        });
        if (!(made instanceof Response)) {
          outcome.status = Math.max(outcome.status, made.status);
          return made.html;
        }
        outcome.response = made;
        return null;
      },
    };
    const content = await render(parts);
    if (content instanceof Response) return outcome.response ?? new Response(content.body, content);
    const html = raw(await renderHtml(content));
    return (
      outcome.response ?? screen(visit, title, [<Heading title={title} />, html], { status: outcome.status })
    );
  }
  return { ...page, answer };
}

async function settingsScreen(
  visit: Visit,
  group: SettingsGroup,
  below?: () => Awaitable<Html>,
): Promise<Response> {
  const { admin, user } = visit;
  const { name, fields } = group;
  const [title, description] = [t.label(group.title), t.label(group.description)];
  const made = await fieldsForm(visit, {
    id: '1',
    fields,
    stored: admin.settingsGroups.get(name) ?? {},
    button: t('Save changes'),
    save: (patch) =>
      saveSettingsGroup(admin, group, patch, user).then(() => ({
        message: t('{item} saved.', { item: title }),
      })),
  });
  if (made instanceof Response) return made;
  const body: Html = [
    <Heading title={title} />,
    description && <p class="help introduction">{description}</p>,
    Object.keys(fields).length > 0 && made.html,
    await below?.(),
  ];
  return screen(visit, title, body, { status: made.status });
}

export function settingsPage(group: SettingsGroup, below?: () => Awaitable<Html>): OwnPage {
  const { title, needs, menu } = group;
  return { title, needs, menu, answer: (visit) => settingsScreen(visit, group, below) };
}

function pageOf({ admin, params }: Visit): OwnPage {
  const stored = new Map(storedPages(admin)).get(params.page ?? '');
  const page = stored ? settingsPage(stored) : admin.pages.get(params.page ?? '');
  if (!page) throw new NotFoundError(t('There is no such page. Its plugin may be switched off.'));
  return page;
}

const showPage = (visit: Visit): Promise<Response> => pageOf(visit).answer(visit);
const showWidgets = (visit: Visit): Promise<Response> => settingsScreen(visit, widgetSettings(visit.admin));

export const pageRoutes: readonly AdminRoute[] = [
  {
    path: '/screen/:page',
    needs: (visit) => [pageOf(visit).needs],
    resumes: true,
    get: showPage,
    post: showPage,
  },
  { path: '/widgets', needs: ['edit_theme_options'], resumes: true, get: showWidgets, post: showWidgets },
];
