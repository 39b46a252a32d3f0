import cluster from 'node:cluster';
import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { siteOptions } from './site-options.js';
import { isFirstWorker, reportReady, runWorkers } from './workers.js';

interface Flags {
  readonly port: number;
  readonly host: string;
  readonly workers: number;
  readonly demo?: boolean;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

function parseWorkers(text: string): number {
  if (text === 'auto') return availableParallelism();
  if (!/^[1-9]\d*$/.test(text) || Number(text) > 256)
    throw new InvalidArgumentError('Write a number from 1 to 256, or "auto" for one a core.');
  return Number(text);
}

export const startCommand = new Command('start')
  .description('serve the site')
  .option('--port <n>', 'the port, or 0 for any free one', parsePort, 3000)
  .option('--host <host>', 'the address to listen on', '127.0.0.1')
  .addOption(
    new Option('--workers <n>', 'how many processes serve, or "auto" for one a core')
      .env('QUOIN_WORKERS')
      .argParser(parseWorkers)
      .default(1),
  )
  .option('--demo', 'serve the demo site, on SQLite')
  .action(async ({ port, host, workers, demo }: Flags, command: Command) => {
    const options = siteOptions(command);
    if (workers > 1 && cluster.isPrimary) return runWorkers(workers);
    const demoOptions = demo && {
      config: (await import('../../examples/demo/index.js')).default,
      databaseUrl: undefined,
      bucket: undefined,
    };
    const { serve } = await import('./serve.js');
    const isJoining = workers > 1 && !isFirstWorker();
    await serve(
      { ...options, ...demoOptions },
      {
        port,
        host,
        isJoining,
        async onReady(site, url) {
          if (workers > 1) reportReady(url);
          if (isJoining) return;
          const setup = await site.setupLink();
          const invitation = setup
            ? `\nIt has no administrator yet. This link creates one, and works once:\n${setup}`
            : '';
          console.error(`${site.settings.title} is at ${url}${invitation}`);
        },
      },
    ).finally(() => workers > 1 && cluster.worker?.disconnect());
  });
