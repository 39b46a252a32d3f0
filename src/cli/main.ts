#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { QuoinError } from '../kernel/errors.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { queryCommand } from './query.js';
import { startCommand } from './start.js';
import { userCommand } from './user.js';

const { version } = createRequire(import.meta.url)('quoin/package.json') as { version: string };

const program = new Command('quoin')
  .description('A CMS for sites made of custom types, which imports from WordPress.')
  .version(version)
  .option('--site <dir>', "the site's folder", '.')
  .addCommand(startCommand)
  .addCommand(importCommand)
  .addCommand(exportCommand)
  .addCommand(queryCommand)
  .addCommand(userCommand);
for (const command of [...program.commands, ...userCommand.commands])
  command.configureHelp({ showGlobalOptions: true });

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  const cause = error instanceof QuoinError ? error.cause : error;
  if (error instanceof QuoinError) console.error(error.message);
  // Anything else is a fault in code, and its stack says where.
  if (cause !== undefined && !(cause instanceof QuoinError)) console.error(cause);
  process.exitCode = 1;
}
