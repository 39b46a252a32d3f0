import { defineFilter } from '../kernel/hooks.js';
import { startTrace, tracing } from '../kernel/trace.js';
import type { User } from '../users/users.js';
import type { Web } from './web.js';

export const traceFilter = defineFilter<boolean, [user: User]>('page.trace');

/** Serves a page, and records its template, hooks and SQL if a plugin wants that for this user. */
export async function withTrace(
  { hooks }: Web,
  user: User,
  serve: () => Promise<Response>,
): Promise<Response> {
  return (await hooks.apply(traceFilter, false, user)) ? tracing.run(startTrace(), serve) : serve();
}
