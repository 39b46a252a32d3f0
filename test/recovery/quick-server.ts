import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/site.js';

const ENTRY = `
  import { Command } from 'commander';
  import { startCommand } from './dist/src/cli/start.js';
  new Command().option('--site <dir>').addCommand(startCommand).parseAsync();`;

// V8 keeps what one run has compiled for the next, which Node 20 has no switch for.
const LAUNCHER = `
  const { existsSync, readFileSync, writeFileSync } = require('node:fs');
  const [source, cache] = [__dirname + '/bundle.js', __dirname + '/bundle.cache'];
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new (require('node:vm').Script)(readFileSync(source, 'utf8'), { filename: source, cachedData });
  process.on('exit', () => cachedData || writeFileSync(cache, script.createCachedData()));
  script.runInThisContext()(require('node:module').createRequire(${JSON.stringify(resolve('package.json'))}));`;

const keepingAddresses = {
  name: 'import.meta.url',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.m?js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
    })),
};

/**
 * Gives a function that runs the built `quoin start`, for a site without code of its own. It runs from one file and
 * not from a thousand, so that a start takes a fraction of the time.
 */
export async function quickServer() {
  const folder = scratchFolder();
  await build({
    stdin: { contents: ENTRY, resolveDir: '.' },
    outfile: join(folder, 'bundle.js'),
    bundle: true,
    platform: 'node',
    minifyWhitespace: true,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    external: ['better-sqlite3', 'sharp', '@node-rs/argon2', 'esbuild', 'jiti', 'pg-native'],
    banner: { js: '(function (require) { "use strict";' },
    footer: { js: '})' },
    plugins: [keepingAddresses],
    // Its paths would lead to the source.
    tsconfigRaw: '{}',
    logLevel: 'error',
  });
  writeFileSync(join(folder, 'start.cjs'), LAUNCHER);

  return async ({ folder: site, databaseUrl = '' }) => {
    const args = [join(folder, 'start.cjs'), 'start', '--port', '0', '--site', site];
    const env = { PATH: process.env.PATH, DATABASE_URL: databaseUrl, TMPDIR: folder };
    const child = spawn(process.execPath, args, { env });
    const exited = once(child, 'exit');
    onTestFinished(() => child.kill('SIGKILL') && exited);
    let output = '';
    const url = await new Promise((found, failed) => {
      child.stderr.on('data', (data) => {
        output += data;
        const [, address] = / is at (\S+)\n/.exec(output) ?? [];
        if (address) found(address);
      });
      exited.then(() => failed(new Error(`The server ended early: ${output}`)));
    });
    return { child, url, exited, output: () => output };
  };
}
