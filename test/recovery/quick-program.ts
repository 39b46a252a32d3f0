import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, transformSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/site.js';

// V8 keeps what one run has compiled for the next, which Node 20 has no switch for.
const LAUNCHER = `
  const { existsSync, readFileSync, writeFileSync } = require('node:fs');
  const [source, cache] = [__dirname + '/bundle.js', __dirname + '/bundle.cache'];
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new (require('node:vm').Script)(readFileSync(source, 'utf8'), { filename: source, cachedData });
  process.on('exit', () => cachedData || writeFileSync(cache, script.createCachedData()));
  globalThis.__zod_globalConfig = { jitless: true };
  script.runInThisContext()(require('node:module').createRequire(${JSON.stringify(resolve('package.json'))}));`;

// A script has neither `import.meta` nor a top-level `await`.
function asScript(path) {
  const define = { 'import.meta.url': JSON.stringify(pathToFileURL(path)) };
  const source = readFileSync(path, 'utf8');
  const code = source.includes('import.meta') ? transformSync(source, { define }).code : source;
  return path.endsWith('cli/main.js')
    ? code.replace(/^#!.*/, '').replace(/^try \{.*/ms, '(async () => {$&})();')
    : code;
}

// Optimizing, here and in zod, and collecting garbage do not pay in a process that lives for half a second.
const FLAGS = [
  '--no-opt',
  '--no-flush-bytecode',
  '--single-threaded',
  '--min-semi-space-size=16',
  '--initial-old-space-size=256',
];

/** The built `quoin`, for sites without code of their own. It runs from one file and not from a thousand, so it starts quickly. */
export async function quickProgram() {
  const folder = scratchFolder();
  await build({
    entryPoints: ['dist/src/cli/main.js'],
    outfile: join(folder, 'bundle.js'),
    bundle: true,
    platform: 'node',
    minifyWhitespace: true,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    external: ['better-sqlite3', 'sharp', '@node-rs/argon2', 'esbuild', 'jiti', 'pg-native'],
    banner: { js: '(function (require) { "use strict";' },
    footer: { js: '})' },
    plugins: [
      {
        name: 'script',
        setup: ({ onLoad }) => onLoad({ filter: /\.m?js$/ }, ({ path }) => ({ contents: asScript(path) })),
      },
    ],
    // Its paths would lead to the source.
    tsconfigRaw: '{}',
    logLevel: 'error',
  });
  writeFileSync(join(folder, 'start.cjs'), LAUNCHER);

  const command = (args) => [
    process.execPath,
    [...FLAGS, join(folder, 'start.cjs'), ...args],
    { env: { PATH: process.env.PATH, TMPDIR: folder }, encoding: 'utf8', timeout: 100_000 },
  ];

  async function start(site) {
    const child = spawn(...command(['start', '--port', '0', '--site', site.folder]));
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
  }
  return { start, run: (args) => spawnSync(...command(args)) };
}
