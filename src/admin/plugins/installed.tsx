import { NotFoundError, QuoinError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, Heading, PostButton, table } from '../frame/parts.js';
import { pagePath } from '../pages/page.js';
import { type AdminRoute, adminLink, type Visit } from '../visit.js';
import { about, refusalNotice } from './about.js';
import type { PluginInfo } from './control.js';

const SOURCES = {
  code: 'From the config',
  bundled: 'Comes with Quoin',
  folder: 'In the site’s folder',
  npm: 'From npm',
  missing: 'Its code is gone',
};
const STATUSES = {
  always: ['Always on', 'good'],
  active: ['Active', 'good'],
  inactive: ['Inactive', ''],
  failed: ['Failed', 'bad'],
};

function row({ admin, user }: Visit, plugin: PluginInfo): Html {
  const { name, title, status, source } = plugin;
  const link = (step: string): string => adminLink(admin, `/plugins/${step}`, { name });
  const button = (step: string, label: string): Html => (
    <PostButton action={link(step)} label={`${label} ${title}`}>
      {label}
    </PostButton>
  );
  const pages = plugin.adminPages.flatMap((key) => {
    const page = admin.pages.get(key);
    return page && page.menu !== false && user.can(page.needs) ? (
      <a href={adminLink(admin, pagePath(key))}>{page.title}</a>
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
            button('activate', status === 'failed' ? 'Try again' : 'Activate')}
          {(status === 'active' || (status === 'failed' && source !== 'code')) &&
            button('deactivate', 'Deactivate')}
          {pages}
          {status === 'inactive' && (plugin.hasData || source === 'npm') && user.can('delete_plugins') && (
            <a class="danger" href={link('uninstall')} aria-label={`Uninstall ${title}`}>
              Uninstall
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
    <Heading title="Plugins">
      {visit.user.can('install_plugins') && (
        <a class="button primary" href={adminLink(visit.admin, '/plugins/add')}>
          Add plugin
        </a>
      )}
    </Heading>,
    refusalNotice(refusal),
    table(['Plugin', 'What it does', 'About'], rows, <p>This site has no plugins yet.</p>),
  ];
  return screen(visit, 'Plugins', body, { here: '/plugins', status: refusal ? 422 : 200 });
}

async function pluginOf({ admin, query }: Visit): Promise<PluginInfo> {
  const plugin = (await admin.plugins.list()).find(({ name }) => name === query.get('name'));
  if (!plugin) throw new NotFoundError('This site has no such plugin.');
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
  const question = `Uninstall ${title}?`;
  const warning = [
    hasData &&
      'Its settings are deleted, and so are the pages that it made, unless they have been edited. This cannot be undone.',
    tables.length > 0 && `All that is in its tables is deleted too: ${tables.join(', ')}.`,
    source === 'npm'
      ? `The package ${name} is removed from the site’s folder.`
      : source !== 'missing' && 'Its code stays, so it can be activated again.',
    hasData && 'Posts and their fields stay.',
  ].map((sentence) => sentence && <p>{sentence}</p>);
  const body = confirmation({
    question,
    warning,
    button: source === 'npm' ? 'Uninstall' : 'Delete its data',
    cancel: adminLink(visit.admin, '/plugins'),
  });
  return screen(visit, question, body);
}

const needs = ['activate_plugins'];

export const pluginRoutes: readonly AdminRoute[] = [
  { path: '/plugins', needs, get: (visit: Visit) => list(visit) },
  { path: '/plugins/activate', needs, post: step('activate', (title) => `${title} is active.`) },
  {
    path: '/plugins/deactivate',
    needs,
    post: step('deactivate', (title) => `${title} is inactive. Its data is kept.`),
  },
  {
    path: '/plugins/uninstall',
    needs: [...needs, 'delete_plugins'],
    get: askToUninstall,
    post: step('uninstall', (title) => `${title} was uninstalled.`),
  },
];
