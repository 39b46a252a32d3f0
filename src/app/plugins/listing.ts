import type { PluginInfo } from '../../admin/plugins/control.js';
import { distinct } from '../../kernel/collections.js';
import { messageOf } from '../../kernel/errors.js';
import { readerLanguage } from '../../kernel/language.js';
import { humanize } from '../../kernel/text.js';
import type { Languages } from '../../languages/languages.js';
import type { Plugin } from './define.js';
import type { PluginRecord } from './records.js';
import type { RunningPlugins } from './running.js';
import type { Source } from './sources.js';

/** All that a site has code or data of, by title. */
export async function describePlugins(
  sources: ReadonlyMap<string, Source>,
  records: ReadonlyMap<string, PluginRecord>,
  { all, failures }: RunningPlugins,
  isFixed: (name: string) => boolean,
  languages: Languages,
): Promise<PluginInfo[]> {
  const withData = [...records.values()]
    .filter(({ migration }) => migration !== null)
    .map(({ name }) => name);
  const infos: PluginInfo[] = [];
  for (const name of distinct([...sources.keys(), ...withData])) {
    const [source, record, running] = [sources.get(name), records.get(name), all.get(name)];
    let error = failures.get(name) ?? record?.error ?? '';
    const load = (): Promise<Plugin | undefined> | undefined =>
      source?.load().catch((cause: unknown) => {
        error = messageOf(cause);
        return undefined;
      });
    const about: Partial<Plugin> = running?.plugin ?? source?.about ?? (await load()) ?? {};
    const translated = (text: string): string => languages.findIn(name, about.languages, text) ?? text;
    infos.push({
      name,
      title: translated(about.title ?? humanize(name.replace(/^@.*\/|quoin-(plugin-)?/g, ''))),
      version: about.version ?? '',
      description: translated(about.description ?? ''),
      author: about.author ?? '',
      homepage: about.homepage ?? '',
      source: source?.kind ?? 'missing',
      status: running ? (isFixed(name) ? 'always' : 'active') : failures.has(name) ? 'failed' : 'inactive',
      error,
      hasData: withData.includes(name),
      tables: record?.owns.tables ?? [],
      adminPages: [...(running?.owner.adminPages ?? [])],
    });
  }
  return infos.sort((a, b) => a.title.localeCompare(b.title, readerLanguage()));
}
