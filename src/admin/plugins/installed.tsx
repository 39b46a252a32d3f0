import { NotFoundError, QuoinError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, Heading, PostButton, table } from '../frame/parts.js';
import { pagePath } from '../pages/page.js';
import { type AdminRoute, adminLink, type Visit } from '../visit.js';
import { about, refusalNotice } from './about.js';
import type { PluginInfo } from './control.js';

const SOURCES = inEachLanguage(() => ({
  code: t('From the config'),
  bundled: t('Comes with Quoin'),
  folder: t('In the site’s folder'),
  npm: t('From npm'),
  missing: t('Its code is gone'),
}));
const STATUSES = inEachLanguage(() => ({
  always: [t('Always on'), 'good'],
  active: [t('Active'), 'good'],
  inactive: [t('Inactive'), ''],
  failed: [t('Failed'), 'bad'],
}));

function row({ admin, user }: Visit, plugin: PluginInfo): Html {
  const { name, title, status, source } = plugin;
  const link = (step: string): string => adminLink(admin, `/plugins/${step}`, { name });
  const button = (step: string, label: string): Html => (
    <PostButton action={link(step)} label={t('{action} {name}', { action: label, name: title })}>
      {label}
    </PostButton>
  );
  const pages = plugin.adminPages.flatMap((key) => {
    const page = admin.pages.get(key);
    return page && page.menu !== false && user.can(page.needs) ? (
      <a href={adminLink(admin, pagePath(key))}>{t.label(page.title)}</a>
    ) : (
      []
    );
  });
  const [label, tone] = STATUSES[status];
  return (
    <tr id={`plugin-${name}`}>
      <th scope="row">
        <span>{title}</span>
        <span class={`badge ${tone}`}>{label}</span>
        <div class="actions">
          {source !== 'missing' &&
            (status === 'inactive' || status === 'failed') &&
            button('activate', status === 'failed' ? t('Try again') : t('Activate'))}
          {(status === 'active' || (status === 'failed' && source !== 'code')) &&
            button('deactivate', t('Deactivate'))}
          {pages}
          {status === 'inactive' && (plugin.hasData || source === 'npm') && user.can('delete_plugins') && (
            <a class="danger" href={link('uninstall')} aria-label={t('Uninstall {title}', { title })}>
              {t('Uninstall')}
            </a>
          )}
        </div>
      </th>
      <td class="prose">
        <p>{plugin.description}</p>
        {plugin.error && <p class="error">{plugin.error}</p>}
      </td>
      <td>{about(plugin, SOURCES[source])}</td>
    </tr>
  );
}

async function list(visit: Visit, refusal?: string): Promise<Response> {
  const rows = (await visit.admin.plugins.list()).map((plugin) => row(visit, plugin));
  const body = [
    <Heading title={t('Plugins')}>
      {visit.user.can('install_plugins') && (
        <a class="button primary" href={adminLink(visit.admin, '/plugins/add')}>
          {t('Add plugin')}
        </a>
      )}
    </Heading>,
    refusalNotice(refusal),
    table(
      [t('Plugin'), t('What it does'), t.context('a plugin', 'About')],
      rows,
      <p>{t('This site has no plugins yet.')}</p>,
    ),
  ];
  return screen(visit, t('Plugins'), body, { here: '/plugins', status: refusal ? 422 : 200 });
}

async function pluginOf({ admin, query }: Visit): Promise<PluginInfo> {
  const plugin = (await admin.plugins.list()).find(({ name }) => name === query.get('name'));
  if (!plugin) throw new NotFoundError(t('This site has no such plugin.'));
  return plugin;
}

const step =
  (verb: 'activate' | 'deactivate' | 'uninstall', done: (title: string) => string) =>
  async (visit: Visit): Promise<Response> => {
    const [{ admin }, { name, title }] = [visit, await pluginOf(visit)];
    try {
      await admin.plugins[verb](name);
    } catch (error) {
      if (!(error instanceof QuoinError)) throw error;
      return list(visit, error.message);
    }
    return redirect(admin, adminLink(admin, '/plugins'), done(title));
  };

async function askToUninstall(visit: Visit): Promise<Response> {
  const { name, title, tables, source, hasData } = await pluginOf(visit);
  const question = t('Uninstall {title}?', { title });
  const warning = [
    hasData &&
      t(
        'Its settings are deleted, and so are the pages that it made, unless they have been edited. This cannot be undone.',
      ),
    tables.length > 0 &&
      t('All that is in its tables is deleted too: {tables}.', { tables: tables.join(', ') }),
    source === 'npm'
      ? t('The package {name} is removed from the site’s folder.', { name })
      : source !== 'missing' && t('Its code stays, so it can be activated again.'),
    hasData && t('Posts and their fields stay.'),
  ].map((sentence) => sentence && <p>{sentence}</p>);
  const body = confirmation({
    question,
    warning,
    button: source === 'npm' ? t('Uninstall') : t('Delete its data'),
    cancel: adminLink(visit.admin, '/plugins'),
  });
  return screen(visit, question, body);
}

const needs = ['activate_plugins'];

export const pluginRoutes: readonly AdminRoute[] = [
  { path: '/plugins', needs, get: (visit: Visit) => list(visit) },
  { path: '/plugins/activate', needs, post: step('activate', (title) => t('{title} is active.', { title })) },
  {
    path: '/plugins/deactivate',
    needs,
    post: step('deactivate', (title) => t('{title} is inactive. Its data is kept.', { title })),
  },
  {
    path: '/plugins/uninstall',
    needs: [...needs, 'delete_plugins'],
    get: askToUninstall,
    post: step('uninstall', (title) => t('{title} was uninstalled.', { title })),
  },
];
