import { setTimeout as sleep } from 'node:timers/promises';
import { publishDue } from '../content/scheduled.js';
import { messageOf } from '../kernel/errors.js';
import type { SiteState } from './state.js';

const TICK_MS = 1000;
const GRACE_MS = 10_000;

export async function tick(state: SiteState): Promise<void> {
  await state.catchUp();
  await state.languages.speak(undefined, async () => {
    await publishDue(state);
    await state.schedules.enqueueDue(state.settings.timeZone);
    await state.jobs.runDue();
  });
}

/** Ticks each second, and at once when a job is stored. After the signal the site starts no job again, and those that are running get a while. */
export async function tickUntil(state: SiteState, signal: AbortSignal): Promise<void> {
  const running = new Set<Promise<unknown>>();
  let lastFailure = '';
  // A full disk fails each tick, and should not fill the log as well.
  const report = (error: unknown): void => {
    if (messageOf(error) !== lastFailure) state.log.error({ err: error }, 'Background work failed');
    lastFailure = messageOf(error);
  };
  // Not awaited, so that a slow job does not make a scheduled post late.
  const start = (work: Promise<unknown>): void => {
    const run: Promise<unknown> = work
      .then(() => {
        lastFailure = '';
      }, report)
      .finally(() => running.delete(run));
    running.add(run);
  };
  let wake: (() => void) | undefined;
  state.jobs.onDue = () => wake?.();
  while (!signal.aborted) {
    start(tick(state));
    // The loop starts the job, so that it runs outside the request that stored it.
    await new Promise<void>((resolve) => {
      const timer = setTimeout(() => wake?.(), TICK_MS);
      const stop = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', stop);
        resolve();
      };
      wake = stop;
      signal.addEventListener('abort', stop);
    });
  }
  state.jobs.onDue = undefined;
  await Promise.all([
    state.jobs.stop(),
    Promise.race([Promise.all(running), sleep(GRACE_MS, undefined, { ref: false })]),
  ]);
}
