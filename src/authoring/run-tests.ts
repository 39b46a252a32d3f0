import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { QuoinError } from '../kernel/errors.js';
import { filesAt } from './folder.js';

const RUNNER = fileURLToPath(new URL('run-test-file.js', import.meta.url));

/** Runs each test file in a process of its own, as `node --test` would if it read TSX. Returns whether all passed. */
export function runTests(paths: readonly string[]): boolean {
  const files = paths.flatMap((path) => {
    const found = filesAt(resolve(path)).filter((file) => /\.test\.(tsx?|[cm]?js|mts)$/.test(file));
    if (found.length === 0)
      throw new QuoinError(`There is no test at ${resolve(path)}. Name one like index.test.ts.`);
    return found;
  });
  return files
    .map((file) => spawnSync(process.execPath, ['--test-reporter=spec', RUNNER, file], { stdio: 'inherit' }))
    .every(({ status }) => status === 0);
}
