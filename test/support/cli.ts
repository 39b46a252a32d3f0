import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const COMMAND = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const envWith = (env) => ({
  ...process.env,
  DATABASE_URL: '',
  QUOIN_URL: '',
  S3_URL: '',
  SMTP_URL: '',
  ...env,
});

/** Runs the built command to its end. */
export const quoin = (args, { input, env } = {}) =>
  spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    input,
    env: envWith(env),
    timeout: 100_000,
  });

/** Starts the built command, and returns once its standard error matches. It is killed with the test. */
export async function quoinUntil(args, pattern, env) {
  const child = spawn(process.execPath, [COMMAND, ...args], { env: envWith(env) });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  let output = '';
  const match = await new Promise((resolve, reject) => {
    child.stderr.on('data', (data) => {
      output += data;
      if (pattern.test(output)) resolve(pattern.exec(output));
    });
    exited.then(() => reject(new Error(`quoin ended early: ${output}`)));
  });
  return { child, match, exited, output: () => output };
}
