import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { QuoinError } from '../../../kernel/errors.js';
import { foldersUpFrom, plainText } from '../../manifest.js';

/** npm failed. `code` is its own word for why, such as `E404`. */
export class NpmError extends QuoinError {
  readonly code: string;

  constructor(message: string, code = '') {
    super(message);
    this.code = code;
  }
}

// On Windows `npm` is a batch file, which would need a shell between us and its arguments.
const [PROGRAM, ...START]: [string, ...string[]] =
  process.platform === 'win32'
    ? [process.execPath, join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js')]
    : ['npm'];
const QUIET = ['--no-update-notifier', '--no-audit', '--no-fund', '--no-color', '--loglevel=error'];
export const UNREADABLE = 'The npm registry’s answer could not be read.';
const UNREACHABLE =
  /^(ECONN|ENOTFOUND|EAI_|ETIMEDOUT|E\w*TIMEOUT|FETCH_ERROR|EHOST|ENET|EPIPE|EPROTO|ERR_SOCKET)|CERT|TLS|SSL/;

function explain(stderr: string): NpmError {
  const lines = [...stderr.matchAll(/^npm (?:error|ERR!) +(\S.*)/gm)].map(([, line = '']) => line);
  const code = plainText(lines.find((line) => line.startsWith('code '))?.slice(5), 40);
  const words = lines.filter((line) => !/^(code|errno|syscall) |^A complete log|^Log files/.test(line));
  const detail = plainText(words[0]?.replace(/\/\/[^\s/]*@/g, '//'));
  const address = /https?:\/\/[^\s/]+/.exec(detail)?.[0];
  const say = (message: string): NpmError => new NpmError(message, code);
  if (code === 'ENOTCACHED')
    return say('The npm registry cannot be reached, since npm is set to work offline.');
  if (/invalid json|^Unexpected .* in state/i.test(detail)) return say(UNREADABLE);
  if (UNREACHABLE.test(code))
    return say(
      address
        ? `The npm registry at ${address} cannot be reached (${code}). Check the connection and npm’s settings.`
        : `The npm registry cannot be reached (${code}). Check the connection and npm’s settings.`,
    );
  if (/^E40[13]$|^ENEEDAUTH$/.test(code))
    return say(`The npm registry refused (${code}). Run npm login as the user who runs the site.`);
  if (/^E(5\d\d|429)$/.test(code)) return say(`The npm registry is not working (${code}). Try again later.`);
  return say(`npm failed: ${detail || code || 'it gave no reason.'}`);
}

/**
 * Runs npm in a folder, and gives what it printed. All contact with a registry goes through npm, so that its settings
 * hold: the registry, scopes, tokens, proxies and certificates.
 */
export function npm(
  folder: string,
  flags: readonly string[],
  words: readonly string[],
  seconds: number,
): Promise<string> {
  const args = [...START, ...flags, ...QUIET, '--ignore-scripts', '--workspaces=false', '--', ...words];
  const cwd = foldersUpFrom(folder).find((one) => existsSync(one));
  return new Promise((resolve, reject) => {
    execFile(
      PROGRAM,
      args,
      { cwd, timeout: seconds * 1000, maxBuffer: 32 << 20 },
      (error, stdout, stderr) => {
        if (!error) resolve(stdout);
        else if (error.code === 'ENOENT')
          reject(new NpmError('npm is not on the PATH of the site’s process.'));
        else if (error.killed)
          reject(new NpmError(`npm was stopped, as it had not finished in ${seconds} seconds.`));
        else reject(explain(stderr));
      },
    );
  });
}

/** Asks the registry once. With its usual cache, npm would give an old answer for a registry that is down. */
export async function ask(
  folder: string,
  flags: readonly string[],
  words: readonly string[],
): Promise<string> {
  const cache = await mkdtemp(join(tmpdir(), 'quoin-npm-'));
  try {
    return await npm(
      folder,
      [...flags, `--cache=${cache}`, '--fetch-retries=0', '--fetch-timeout=15000'],
      words,
      45,
    );
  } finally {
    await rm(cache, { recursive: true, force: true });
  }
}

export function parseReply(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new NpmError(UNREADABLE);
  }
}
