import { Command } from 'commander';
import { type OpenSite, openSite } from '../app/open.js';
import { check, create, test } from './plugin-authoring.js';
import { add, search } from './plugin-registry.js';
import { siteOptions } from './site-options.js';
import { confirm } from './terminal.js';

async function withSite(command: Command, work: (site: OpenSite) => Promise<void>): Promise<void> {
  const site = await openSite(siteOptions(command));
  await work(site).finally(site.close);
}

const list = new Command('list')
  .description('list the plugins that the site has')
  .option('--json', 'print them as JSON')
  .action(({ json }: { json?: boolean }, command: Command) =>
    withSite(command, async (site) => {
      const plugins = await site.plugins.list();
      if (json) return console.log(JSON.stringify(plugins));
      const width = Math.max(...plugins.map(({ name }) => name.length));
      for (const { name, status, version, source, description, error } of plugins)
        console.log(
          [name.padEnd(width), status.padEnd(8), version.padEnd(7), source.padEnd(7), error || description]
            .join('  ')
            .trimEnd(),
        );
    }),
  );

const switching = (verb: 'activate' | 'deactivate', description: string, done: string): Command =>
  new Command(verb)
    .description(description)
    .argument('<names...>')
    .action((names: string[], _options: object, command: Command) =>
      withSite(command, async (site) => {
        for (const name of names) {
          await site.plugins[verb](name);
          console.log(`${name} ${done}`);
        }
      }),
    );

const uninstall = new Command('uninstall')
  .description('delete all that an inactive plugin has stored, and its npm package')
  .argument('<name>')
  .option('--yes', 'do not ask')
  .option('--keep-package', 'leave its npm package installed')
  .action(
    (
      name: string,
      { yes, keepPackage = false }: { yes?: boolean; keepPackage?: boolean },
      command: Command,
    ) =>
      withSite(command, async (site) => {
        const plugin = (await site.plugins.list()).find((one) => one.name === name);
        const losesPackage = plugin?.source === 'npm' && !keepPackage;
        if (!yes && plugin?.status === 'inactive' && plugin.hasData) {
          const tables = plugin.tables.length > 0 ? ` and its tables (${plugin.tables.join(', ')})` : '';
          await confirm(
            `This deletes the settings of ${name}${tables} for good${losesPackage ? ', and removes its package' : ''}.`,
            'Nothing was deleted.',
          );
        }
        await site.plugins.uninstall(name, { keepPackage });
        console.log(`${name} is uninstalled${losesPackage ? ', and its package is removed' : ''}.`);
      }),
  );

export const pluginCommand = new Command('plugin')
  .description('switch, find and write plugins')
  .addCommand(list)
  .addCommand(switching('activate', 'switch plugins on, also in a site that is running', 'is active.'))
  .addCommand(
    switching('deactivate', 'switch plugins off, and keep their data', 'is inactive. Its data is kept.'),
  )
  .addCommand(uninstall)
  .addCommand(search)
  .addCommand(add)
  .addCommand(create)
  .addCommand(test)
  .addCommand(check);
