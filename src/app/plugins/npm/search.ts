import validVersion from 'semver/functions/valid.js';
import type { FoundPlugin, FoundPlugins } from '../../../admin/plugins/control.js';
import { isRecord } from '../../../kernel/check.js';
import { QuoinError, quote } from '../../../kernel/errors.js';
import { aboutPackage, isPluginPackage, KEYWORD, plainText, section } from '../../manifest.js';
import { ask, NpmError, parseReply, UNREADABLE } from './run.js';
import { isPackageName } from './spec.js';

const PER_PAGE = 20;
/** The most that a registry gives at once. */
const LARGEST_PAGE = 250;
const MAX_PAGES = 20;

function foundIn(row: unknown): FoundPlugin[] {
  // Some registries ignore the qualifier that asks for the keyword.
  if (!isRecord(row) || !isPluginPackage(row) || !isPackageName(row.name) || row.name === 'quoin') return [];
  const about = aboutPackage({
    ...row,
    author: section(row, 'publisher').username ?? row.author,
    homepage: section(row, 'links').homepage,
  });
  return validVersion(about.version) ? [{ name: row.name, ...about }] : [];
}

const unlessMissing =
  (message: string) =>
  (error: unknown): never => {
    throw error instanceof NpmError && /^E(40[45]|501)$/.test(error.code)
      ? new NpmError(message, error.code)
      : error;
  };

/** One page of the plugins in the registry that match some words, or of all. */
export async function searchRegistry(
  folder: string,
  text: string,
  page = 1,
  size = PER_PAGE,
): Promise<FoundPlugins> {
  const flags = ['search', '--json', `--searchlimit=${size}`, `--searchopts=from=${(page - 1) * size}`];
  const words = [`keywords:${KEYWORD}`, plainText(text, 200)].filter(Boolean);
  const rows = parseReply(
    await ask(folder, flags, words).catch(
      unlessMissing('This npm registry has no search. Add a plugin by its name.'),
    ),
  );
  if (!Array.isArray(rows)) throw new NpmError(UNREADABLE);
  return { plugins: rows.flatMap(foundIn), hasMore: rows.length >= size };
}

/** The plugins that an npm user has starred, by name. */
export async function starredPlugins(folder: string, user: string): Promise<FoundPlugin[]> {
  if (!/^\w[\w.-]{0,213}$/.test(user)) throw new QuoinError(`${quote(user)} is not the name of an npm user.`);
  const reply = await ask(folder, ['stars'], [user]).catch(
    unlessMissing(`This npm registry has no list of stars for ${user}.`),
  );
  // Stars are bare names, mostly of other packages. A search tells which are plugins in far fewer requests.
  const starred = new Set(reply.split(/\s+/).filter(Boolean));
  const found: FoundPlugin[] = [];
  for (let page = 1; starred.size > 0 && page <= MAX_PAGES; page++) {
    const { plugins, hasMore } = await searchRegistry(folder, '', page, LARGEST_PAGE);
    found.push(...plugins.filter(({ name }) => starred.delete(name)));
    if (!hasMore) break;
  }
  return found.sort((a, b) => a.name.localeCompare(b.name, 'en'));
}
