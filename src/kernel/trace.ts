import { Ambient } from './ambient.js';

/** What it took to make a page so far. Times are in milliseconds. */
export interface Trace {
  /** The template names that were looked for, and the one that was found. */
  readonly templates: { tried: readonly string[]; used: string };
  /** In the order in which they ended. `owners` are those whose handlers ran. */
  readonly hooks: { kind: 'action' | 'filter'; name: string; owners: readonly string[]; time: number }[];
  readonly statements: { text: string; parameters: readonly unknown[]; time: number }[];
  elapsed(): number;
}

export const tracing = new Ambient<Trace>();

export function startTrace(): Trace {
  const start = performance.now();
  return {
    templates: { tried: [], used: '' },
    hooks: [],
    statements: [],
    elapsed: () => performance.now() - start,
  };
}

/** Runs work, and tells how long it took, also if it fails. */
export async function timed<Result>(
  work: () => Promise<Result>,
  tell: (time: number) => void,
): Promise<Result> {
  const start = performance.now();
  try {
    return await work();
  } finally {
    tell(performance.now() - start);
  }
}
