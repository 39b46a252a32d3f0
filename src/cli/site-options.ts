import type { Command } from 'commander';
import type { OpenOptions } from '../app/open.js';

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
