import { resolve } from 'node:path';
import { Command } from 'commander';
import type { Subject } from '../authoring/translation.js';
import { messageOf } from '../kernel/errors.js';
import { readTable } from '../languages/catalog-file.js';
import { findingsOf } from '../languages/tables.js';
import { siteOptions } from './site-options.js';

const WHAT =
  'a folder such as ./theme, or by name quoin, default or a plugin. The default is the site’s folder';

const tools = (): Promise<typeof import('../authoring/translation.js')> =>
  import('../authoring/translation.js');

async function subjectsOf(given: readonly string[], command: Command): Promise<Subject[]> {
  const [{ subjectOf }, site] = [await tools(), resolve(siteOptions(command).folder)];
  return Promise.all((given.length > 0 ? given : [undefined]).map((one) => subjectOf(one, site)));
}

const update = new Command('update')
  .alias('extract')
  .description('write the template of all texts, and bring each .po file up to it')
  .argument('[what...]', WHAT)
  .action(async (given: string[], _options: object, command: Command) => {
    const { updateCatalogs } = await tools();
    for (const subject of await subjectsOf(given, command)) console.log(updateCatalogs(subject).join('\n'));
  });

const add = new Command('add')
  .description('start a .po file for a language')
  .argument('<language>', 'such as fr or pt-BR')
  .argument('[what...]', WHAT)
  .action(async (language: string, given: string[], _options: object, command: Command) => {
    const { addCatalog } = await tools();
    for (const subject of await subjectsOf(given, command)) {
      const { path, hasRule } = addCatalog(subject, language);
      console.log(path);
      if (!hasRule) console.error('Its plural rule is not known here. Add the header Plural-Forms.');
    }
  });

const check = new Command('check')
  .description('list the texts that lack a translation, and fail for a broken file or a wrong placeholder')
  .argument('[what...]', WHAT)
  .option('--complete', 'fail for a missing translation too')
  .action(async (given: string[], { complete }: { complete?: boolean }, command: Command) => {
    const { catalogsOf } = await tools();
    for (const subject of await subjectsOf(given, command)) {
      const paths = catalogsOf(subject);
      if (paths.length === 0) console.log(`${subject.folder}: no catalog`);
      for (const path of paths) {
        try {
          const { total, missing, faults } = findingsOf(readTable(path), subject.template);
          console.log(`${path}: ${total - missing.length} of ${total} translated`);
          for (const text of missing) console.log(`  missing  ${text}`);
          for (const fault of faults) console.log(`  wrong    ${fault}`);
          if (faults.length > 0 || (complete && missing.length > 0)) process.exitCode = 1;
        } catch (error) {
          console.error(messageOf(error));
          process.exitCode = 1;
        }
      }
    }
  });

export const translateCommand = new Command('translate')
  .description('make and check the translations of a site, a plugin, a theme or Quoin')
  .addCommand(update)
  .addCommand(add)
  .addCommand(check);
