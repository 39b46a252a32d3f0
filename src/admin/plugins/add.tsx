import isNewer from 'semver/functions/gt.js';
import validVersion from 'semver/functions/valid.js';
import { QuoinError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { preferenceOf, setPreference } from '../../users/preferences.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { changedLink, Heading, table } from '../frame/parts.js';
import { type AdminRoute, adminLink, pageNumber, sentValue, type Visit } from '../visit.js';
import { about, refusalNotice } from './about.js';
import type { FoundPlugin, PluginInfo } from './control.js';
import { askToInstall, install } from './install.js';

const NPM_USER = 'npm user';
const TABS = inEachLanguage(() => ({ '/plugins/add': t('Search'), '/plugins/favourites': t('Favourites') }));

function row({ admin }: Visit, plugin: FoundPlugin, had: PluginInfo | undefined): Html {
  const { name, version } = plugin;
  const link = adminLink(admin, '/plugins/install', { name, version });
  const isInstalled = had?.source === 'npm';
  const isOlder = isInstalled && validVersion(had.version) !== null && isNewer(version, had.version);
  return (
    <tr id={`plugin-${name}`}>
      <th scope="row">
        <span>{name}</span>
        {had && (
          <span class={`badge ${isInstalled ? 'good' : ''}`}>
            {isInstalled ? t('Installed') : t('Name in use')}
          </span>
        )}
        <div class="actions">
          {!had && (
            <a href={link} aria-label={t('Install {name}', { name })}>
              {t('Install')}
            </a>
          )}
          {isOlder && (
            <a href={link} aria-label={t('Update {name}', { name })}>
              {t('Update')}
            </a>
          )}
        </div>
      </th>
      <td class="prose">
        <p>{plugin.description}</p>
      </td>
      <td>{about(plugin)}</td>
    </tr>
  );
}

async function rowsOf(visit: Visit, found: readonly FoundPlugin[], empty: string): Promise<Html> {
  const present = found.length > 0 ? await visit.admin.plugins.list() : [];
  const had = (name: string): PluginInfo | undefined =>
    present.find((one) => one.name === name && one.source !== 'missing');
  const rows = found.map((plugin) => row(visit, plugin, had(plugin.name)));
  return table([t('Plugin'), t('What it does'), t.context('a plugin', 'About')], rows, <p>{empty}</p>);
}

async function tab(visit: Visit, form: Html, results: () => Promise<Html>): Promise<Response> {
  const { admin, path } = visit;
  let status = 200;
  const found = await results().catch((error: unknown) => {
    if (!(error instanceof QuoinError)) throw error;
    // Not 502, which a proxy would replace with a page of its own.
    status = 422;
    return refusalNotice(error.message);
  });
  const body = [
    <Heading title={t('Add plugin')} />,
    <div class="tools">
      <nav class="tabs" aria-label={t('Ways to find plugins')}>
        {Object.entries(TABS).map(([to, label]) => (
          <a href={adminLink(admin, to)} aria-current={to === path ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {form}
    </div>,
    found,
  ];
  return screen(visit, t('Add plugin'), body, { status });
}

function search(visit: Visit): Promise<Response> {
  const [{ admin, query }, page] = [visit, pageNumber(visit)];
  const text = query.get('s');
  const form = (
    <form class="joined" action={adminLink(admin, '/plugins/add')}>
      <input
        type="search"
        name="s"
        value={text ?? ''}
        aria-label={t('Search plugins')}
        placeholder={t('Search plugins')}
      />
      <button type="submit">{t('Search')}</button>
    </form>
  );
  return tab(visit, form, async () => {
    if (text === null)
      return rowsOf(
        visit,
        [],
        t('Search the npm registry for plugins, or leave the box empty to see them all.'),
      );
    const { plugins, hasMore } = await admin.plugins.registry.search(text, page);
    // An empty parameter would be dropped from the link, and with it the search.
    const link = (paged: number): string => changedLink(visit, { s: text || ' ', paged });
    return [
      await rowsOf(visit, plugins, t('No plugin was found. Try fewer or other words.')),
      (page > 1 || hasMore) && (
        <nav class="pager" aria-label={t.context('of a list', 'Pages')}>
          {page > 1 && (
            <a class="button" rel="prev" href={link(page - 1)}>
              {t('Previous')}
            </a>
          )}
          {hasMore && (
            <a class="button" rel="next" href={link(page + 1)}>
              {t('Next')}
            </a>
          )}
        </nav>
      ),
    ];
  });
}

async function favourites(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const name = (await preferenceOf(admin.db, user.id, NPM_USER)) ?? '';
  const form = (
    <form class="joined" method="post">
      <label for="npm-user" style="white-space: nowrap">
        {t('Starred by')}
      </label>
      <input
        type="text"
        name="user"
        value={name}
        id="npm-user"
        placeholder={t('npm username')}
        autocapitalize="off"
      />
      <button type="submit">{t('Show')}</button>
    </form>
  );
  return tab(visit, form, async () =>
    name
      ? rowsOf(
          visit,
          await admin.plugins.registry.starredBy(name),
          t('{name} has starred no Quoin plugins.', { name }),
        )
      : rowsOf(visit, [], t('Enter the name of an npm user to see the plugins that they have starred.')),
  );
}

async function rememberUser(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  await setPreference(
    admin.db,
    user.id,
    NPM_USER,
    shorten(sentValue(visit, 'user').trim().replace(/^[@~]/, ''), 214),
  );
  return redirect(admin, adminLink(admin, '/plugins/favourites'));
}

const needs = ['install_plugins'];

export const addPluginRoutes: readonly AdminRoute[] = [
  { path: '/plugins/add', needs, get: search },
  { path: '/plugins/favourites', needs, get: favourites, post: rememberUser },
  { path: '/plugins/install', needs, get: (visit: Visit) => askToInstall(visit), post: install },
];
