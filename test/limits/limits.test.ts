import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '#test/site';

// Guards, not timings: without its limit, a case takes minutes or gigabytes.
const [HEAP_MEGABYTES, PROCESS_MEGABYTES, SECONDS] = [256, 768, 300];

test('input that is past a limit gets a clear answer, in little memory and time', {
  timeout: (SECONDS + 10) * 1000,
}, () => {
  const { stdout, stderr, status, signal } = spawnSync(
    process.execPath,
    [
      `--max-old-space-size=${HEAP_MEGABYTES}`,
      fileURLToPath(new URL('run.mjs', import.meta.url)),
      scratchFolder(),
    ],
    { encoding: 'utf8', timeout: SECONDS * 1000, killSignal: 'SIGKILL' },
  );
  const lines = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  expect({ status, signal }, `After ${JSON.stringify(lines.at(-1))}\n${stderr}`).toEqual({
    status: 0,
    signal: null,
  });
  const outcomes = lines.filter((line) => 'outcome' in line);
  expect(outcomes.length).toBeGreaterThan(50);
  for (const { name, outcome, expected, megabytes } of outcomes) {
    expect.soft(outcome, name).toMatch(new RegExp(expected, 's'));
    expect(megabytes, name).toBeLessThan(PROCESS_MEGABYTES);
  }
});
