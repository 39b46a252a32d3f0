import { storedName } from '../../db/own-tables/define.js';
import { sql } from '../../db/sql.js';
import { issuesOf } from '../../kernel/check.js';
import { postRows } from '../../query/load.js';
import { settingsShape } from '../../schema/settings.js';
import type { SiteState } from '../state.js';
import { about, type Finding } from './check.js';

/** The plugins that should be running and are not, and the posts whose type nothing declares. */
export async function missingCode({ db, plugins, schema }: SiteState): Promise<Finding[]> {
  const types = await db.all(sql<{ type: string; total: number }>`
    select type, sum(count) as total from post_counts where term_id = 0 group by type order by type`);
  return [
    ...[...plugins.failures].map(([name, cause]) => ({
      message: `The plugin "${name}" is not running. ${cause}`,
    })),
    ...types
      .filter(({ type, total }) => total > 0 && !schema.types.has(type))
      .map(({ type, total }) => ({
        message: `Nothing declares the type "${type}". Its posts (${total}) are kept, and show again once something does.`,
        isWarning: true,
      })),
  ];
}

async function checkSettings({ db, settings }: SiteState): Promise<Finding[]> {
  const known = Object.entries(settings).filter(([name]) => name in settingsShape.shape);
  const found: Finding[] = issuesOf(settingsShape, Object.fromEntries(known)).map(({ path, message }) => ({
    message: `The setting "${path}" is wrong: ${message}`,
  }));
  if (found.length > 0) return found;
  const warn = (message: string): number => found.push({ message, isWarning: true });
  for (const name of ['frontPage', 'postsPage'] as const) {
    const id = settings[name];
    if (id !== null && (await postRows(db, [id]))[0]?.status !== 'publish')
      warn(`The setting "${name}" names the page ${id}, which is not published.`);
  }
  const menus = await db.kysely.selectFrom('menus').select('slug').execute();
  for (const [place, menu] of Object.entries(settings.menus))
    if (menu && !menus.some(({ slug }) => slug === menu))
      warn(`The place "${place}" is given the menu "${menu}", which does not exist.`);
  return found;
}

/** The settings, the plugins, and what else keeps a site from working as it was set up. */
export async function checkSetup(state: SiteState): Promise<Finding[]> {
  const { db, jobs, tables } = state;
  const present = (await db.all(db.upkeep.tables)).map(({ name }) => name);
  const [administrator] = await db.all(sql`select id from users where role = 'administrator' limit 1`);
  return [
    ...(await checkSettings(state)),
    ...(await missingCode(state)),
    ...about(
      tables.names().filter((name) => !present.includes(storedName(name))),
      'Tables of plugins are missing. Restore a backup.',
    ),
    ...about(
      (await jobs.failed()).map(({ id, name }) => `${name} (${id})`),
      'Jobs have failed for good. The dashboard has their errors, and can retry them.',
      { isWarning: true },
    ),
    ...(administrator ? [] : [{ message: 'The site has no administrator.', isWarning: true }]),
  ];
}
