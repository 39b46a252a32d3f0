import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { siteOptions } from './site-options.js';

export const initCommand = new Command('init')
  .description('write a site project to build on')
  .argument('[dir]', 'its folder. The default is the working directory')
  .action(async (dir: string | undefined, _options: object, command: Command) => {
    const { newSite } = await import('../authoring/new-site.js');
    const folder = resolve(dir ?? siteOptions(command).folder);
    const kept = newSite(folder);
    const install = existsSync(join(folder, 'node_modules/typescript')) ? '' : '\n  npm install';
    console.log(folder);
    for (const file of kept) console.error(`${file} was there already, and is left as it is.`);
    console.error(
      kept.includes('package.json')
        ? `The site is written. To serve it:\n  quoin start --site ${folder}`
        : `The site is written. To serve it:\n  cd ${folder}${install}\n  npm start`,
    );
  });
