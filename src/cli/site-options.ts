import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { configFileIn } from '../app/config.js';
import { DATABASE_FILE, type OpenOptions } from '../app/open.js';
import { QuoinError } from '../kernel/errors.js';

function cacheSize(given = ''): number | undefined {
  if (given === '' || given === 'on') return undefined;
  if (given === 'off') return 0;
  if (/^\d{1,6}$/.test(given)) return Number(given);
  throw new QuoinError(`QUOIN_CACHE is "${given}". Write "off", or a number of megabytes.`);
}

function rateIn(given = ''): number | undefined {
  if (given === '') return undefined;
  if (given === 'off') return 0;
  if (/^\d{1,9}$/.test(given)) return Number(given);
  throw new QuoinError(`QUOIN_RATE is "${given}". Write "off", or a number of requests a minute.`);
}

function bucketIn(env: NodeJS.ProcessEnv): OpenOptions['bucket'] {
  if (!env.S3_URL) return undefined;
  return {
    url: env.S3_URL,
    prefix: env.S3_PREFIX,
    region: env.AWS_REGION,
    accessKeyId: env.AWS_ACCESS_KEY_ID ?? '',
    secretAccessKey: env.AWS_SECRET_ACCESS_KEY ?? '',
    sessionToken: env.AWS_SESSION_TOKEN,
  };
}

/** The site that a command is for, from `--site` and the environment. */
export function siteOptions(command: Command): OpenOptions {
  return {
    folder: command.optsWithGlobals<{ site: string }>().site,
    databaseUrl: process.env.DATABASE_URL || undefined,
    bucket: bucketIn(process.env),
    smtpUrl: process.env.SMTP_URL || undefined,
    mailFrom: process.env.MAIL_FROM || undefined,
    url: process.env.QUOIN_URL || undefined,
    cacheMegabytes: cacheSize(process.env.QUOIN_CACHE),
    requestsPerMinute: rateIn(process.env.QUOIN_RATE),
    proxies: process.env.QUOIN_PROXIES?.split(/[\s,]+/).filter(Boolean),
  };
}

export const hasSite = ({ databaseUrl, folder }: OpenOptions): boolean =>
  Boolean(databaseUrl || existsSync(join(folder, DATABASE_FILE)) || configFileIn(folder));

/** Like `siteOptions`, for a command that makes no site. */
export function existingSite(command: Command): OpenOptions {
  const options = siteOptions(command);
  if (hasSite(options)) return options;
  throw new QuoinError(
    `There is no site in ${resolve(options.folder)}. Name one with --site, or make one with quoin import.`,
  );
}
