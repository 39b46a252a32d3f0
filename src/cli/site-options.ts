import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { configFileIn } from '../app/config.js';
import { DATABASE_FILE, type OpenOptions } from '../app/open.js';
import { QuoinError } from '../kernel/errors.js';

/** The site that a command is for, from `--site` and the environment. */
export function siteOptions(command: Command): OpenOptions {
  return {
    folder: command.optsWithGlobals<{ site: string }>().site,
    databaseUrl: process.env.DATABASE_URL || undefined,
    smtpUrl: process.env.SMTP_URL || undefined,
    mailFrom: process.env.MAIL_FROM || undefined,
    url: process.env.QUOIN_URL || undefined,
  };
}

/** Like `siteOptions`, for a command that makes no site. */
export function existingSite(command: Command): OpenOptions {
  const options = siteOptions(command);
  const { databaseUrl, folder } = options;
  if (databaseUrl || existsSync(join(folder, DATABASE_FILE)) || configFileIn(folder)) return options;
  throw new QuoinError(
    `There is no site in ${resolve(folder)}. Name one with --site, or make one with quoin import.`,
  );
}
