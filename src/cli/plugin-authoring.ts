import { basename, dirname, join, resolve } from 'node:path';
import { Command } from 'commander';
import { hasSite, siteOptions } from './site-options.js';

export const create = new Command('new')
  .description('write a working plugin with a test, to build on')
  .argument('<name>', 'its name, or a path that ends in it')
  .action(async (given: string, _options: object, command: Command) => {
    const { newPlugin } = await import('../authoring/new-plugin.js');
    const { folder } = siteOptions(command);
    const isPath = !given.startsWith('@') && basename(given) !== given;
    const parent = isPath ? dirname(given) : join(folder, hasSite({ folder }) ? 'plugins' : '');
    const made = newPlugin(resolve(parent), isPath ? basename(given) : given);
    console.log(made);
    console.error(`The plugin is written. To try it:\n  cd ${made}\n  npm test\n  npm run check`);
  });

export const test = new Command('test')
  .description('run the tests in a folder with Node’s test runner, with no build step')
  .argument('[paths...]', 'folders or test files. The default is the working directory')
  .action(async (paths: string[], _options: object, command: Command) => {
    const { runTests } = await import('../authoring/run-tests.js');
    if (!runTests(paths.length > 0 ? paths : [siteOptions(command).folder])) process.exitCode = 1;
  });

export const check = new Command('check')
  .description('apply the review rules to a plugin, which runs it in a throwaway site')
  .argument('[plugin]', 'its folder or name. The default is the working directory')
  .option('--json', 'print the result as JSON')
  .action(async (given: string | undefined, { json }: { json?: boolean }, command: Command) => {
    const { checkPlugin } = await import('../authoring/check.js');
    const folder = resolve(siteOptions(command).folder);
    const report = await checkPlugin(given ?? folder, folder);
    const lines = report.rules.flatMap(({ rule, status, failures }) =>
      status === 'failed'
        ? failures.map(({ problem, fix }) => `failed   ${rule}: ${problem}\n         Fix: ${fix}`)
        : `${status.padEnd(8)} ${rule}`,
    );
    const verdict = `${report.name} ${report.passes ? 'passes' : 'does not pass'}.`;
    // A timer that the plugin has left running must not keep the command from ending.
    process.stdout.write(`${json ? JSON.stringify(report) : [...lines, verdict].join('\n')}\n`, () =>
      process.exit(report.passes ? 0 : 1),
    );
  });
