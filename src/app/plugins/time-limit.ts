import { unlessAborted } from '../../kernel/abort.js';
import { QuoinError } from '../../kernel/errors.js';

const SECONDS = 30;

/** A plugin that never finishes loading or setting up would keep the site from starting, or hold its write lock. */
export function inTime<Result>(work: Promise<Result>): Promise<Result> {
  const limit = new AbortController();
  const expire = (): void => limit.abort(new QuoinError(`It had not finished after ${SECONDS} seconds.`));
  const timer = setTimeout(expire, SECONDS * 1000);
  return unlessAborted(limit.signal, work).finally(() => clearTimeout(timer));
}
