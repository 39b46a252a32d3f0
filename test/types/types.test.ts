import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('right uses of the API compile, and each line marked as wrong does not', () => {
  const { status, stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', '-p', 'test/types'],
    { encoding: 'utf8' },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
