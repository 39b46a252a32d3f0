import { Ambient } from './ambient.js';
import type { Clock } from './time.js';

/** A statement that was read, with a digest of what it gave. */
export interface Read {
  readonly text: string;
  readonly parameters: readonly unknown[];
  readonly digest: string;
}

/** All that a page depends on, gathered while it is rendered. */
export class Watch {
  readonly reads: Read[] = [];
  /** The span of time, in milliseconds, in which the page would come out the same. */
  from = -Infinity;
  until = Infinity;
  /** Cleared by whatever makes one rendering differ from the next: chance, a write, or a fault that may pass. */
  isRepeatable = true;
}

export const watching = new Ambient<Watch>();

/** Keeps the page that is being rendered, if there is one, out of the cache. */
export function renderEachTime(): void {
  const watch = watching.get();
  if (watch) watch.isRepeatable = false;
}

/** The present, for a page that knows when the passing of time will next change it. */
export interface Moment {
  readonly now: Date;
  /** Says that what is shown changes at this time. The earliest that is given counts, and `undefined` is skipped. */
  holdsUntil(time: Date | undefined): void;
}

export function momentOf(clock: Clock): Moment {
  const [now, watch] = [clock(), watching.get()];
  if (watch) watch.from = Math.max(watch.from, Math.floor(now.getTime() / 1000) * 1000);
  return {
    now,
    holdsUntil(time) {
      if (watch && time) watch.until = Math.min(watch.until, time.getTime());
    },
  };
}

/** A page that reads this clock is kept only for the rest of that second. */
export const watchedClock =
  (clock: Clock): Clock =>
  () => {
    if (!watching.get()) return clock();
    const { now, holdsUntil } = momentOf(clock);
    holdsUntil(new Date((Math.floor(now.getTime() / 1000) + 1) * 1000));
    return now;
  };
