import { createInterface } from 'node:readline/promises';
import { QuoinError } from '../kernel/errors.js';

/** Throws unless the user agrees. `otherwise` says that the step was not taken. */
export async function confirm(question: string, otherwise: string): Promise<void> {
  if (!process.stdin.isTTY) throw new QuoinError(`${question} ${otherwise} Add --yes to go ahead.`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} Go ahead? [y/N] `).finally(() => terminal.close());
  if (!/^y(es)?$/i.test(answer.trim())) throw new QuoinError(otherwise);
}

/** Aborted by Ctrl-C or SIGTERM, so that a command can tidy up. The same signal again ends the process. */
export function interruption(): AbortSignal {
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => stop.abort(new QuoinError('Stopped. Nothing was changed.')));
  return stop.signal;
}
