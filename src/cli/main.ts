#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { QuoinError } from '../kernel/errors.js';
import { VERSION } from '../kernel/package.js';
import { redacted, redactor } from '../kernel/redact.js';
import { backupCommand } from './backup.js';
import { doctorCommand } from './doctor.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { initCommand } from './init.js';
import { runOwnCommand } from './own-command.js';
import { pluginCommand } from './plugin.js';
import { queryCommand } from './query.js';
import { restoreCommand } from './restore.js';
import { startCommand } from './start.js';
import { translateCommand } from './translate.js';
import { userCommand } from './user.js';

const program: Command = new Command('quoin')
  .description('A CMS for sites made of custom types, which imports from WordPress.')
  .version(VERSION)
  .option('--site <dir>', "the site's folder", '.')
  .addCommand(initCommand)
  .addCommand(startCommand)
  .addCommand(importCommand)
  .addCommand(exportCommand)
  .addCommand(queryCommand)
  .addCommand(userCommand)
  .addCommand(pluginCommand)
  .addCommand(translateCommand)
  .addCommand(backupCommand)
  .addCommand(restoreCommand)
  .addCommand(doctorCommand)
  .usage('[options] [command]')
  .addHelpText('after', '\nA site’s plugins can add commands of their own.')
  .argument('[words...]')
  .allowUnknownOption()
  .action(
    (words: string[]): Promise<void> =>
      words.length > 0 ? runOwnCommand(program, words) : program.help({ error: true }),
  );
for (const command of [
  ...program.commands,
  ...userCommand.commands,
  ...pluginCommand.commands,
  ...translateCommand.commands,
])
  command.configureHelp({ showGlobalOptions: true });

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  // The parser of a plugin's command has said what it had to.
  if (error instanceof CommanderError) process.exit(error.exitCode);
  const cause = error instanceof QuoinError ? error.cause : error;
  const { DATABASE_URL, SMTP_URL, AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_SESSION_TOKEN } = process.env;
  const redact = redactor([
    DATABASE_URL,
    SMTP_URL,
    AWS_ACCESS_KEY_ID,
    AWS_SECRET_ACCESS_KEY,
    AWS_SESSION_TOKEN,
  ]);
  if (error instanceof QuoinError) console.error(redact(error.message));
  // Anything else is a fault in code, and its stack says where.
  if (cause !== undefined && !(cause instanceof QuoinError)) console.error(redacted(cause, redact));
  process.exitCode = 1;
}
