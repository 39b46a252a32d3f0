import { setTimeout as sleep } from 'node:timers/promises';
import { publishDue } from '../content/scheduled.js';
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

/** Ticks each second, and at once when a job is stored. After the signal it waits a while for what is running. */
export async function tickUntil(state: SiteState, signal: AbortSignal): Promise<void> {
  const running = new Set<Promise<unknown>>();
  // Not awaited, so that a slow job does not make a scheduled post late.
  const start = (work: Promise<unknown>): void => {
    const run: Promise<unknown> = work
      .catch((error) => state.log.error({ err: error }, 'Background work failed'))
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
  await Promise.race([Promise.all(running), sleep(GRACE_MS, undefined, { ref: false })]);
}
