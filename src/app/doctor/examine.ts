import { messageOf } from '../../kernel/errors.js';
import type { SiteState } from '../state.js';
import { checksFilter, type DoctorCheck, type Finding } from './check.js';
import { checkCounters } from './counters.js';
import { checkDatabase } from './database.js';
import { checkFiles } from './files.js';
import { checkIndexes } from './indexes.js';
import { checkReferences } from './references.js';
import { checkSetup } from './setup.js';

/** A finding, with the name of its check. */
export type Found = Finding & { readonly check: string };

/** Runs all checks. It changes nothing, and holds up no write. */
export async function examine(state: SiteState): Promise<Found[]> {
  const atOneMoment = (check: DoctorCheck): DoctorCheck => ({
    name: check.name,
    find: () => state.db.snapshot(async () => check.find()),
  });
  const checks = [
    atOneMoment({ name: 'database', find: () => checkDatabase(state.db) }),
    atOneMoment({ name: 'references', find: () => checkReferences(state.db) }),
    atOneMoment({ name: 'counters', find: () => checkCounters(state) }),
    { name: 'indexes', find: () => state.db.snapshot((scan) => checkIndexes(state, scan)) },
    // Files have no snapshot, so this one looks twice instead.
    { name: 'files', find: () => checkFiles(state) },
    atOneMoment({ name: 'setup', find: () => checkSetup(state) }),
    ...(await state.hooks.apply(checksFilter, [])).map(atOneMoment),
  ];
  const found: Found[] = [];
  for (const { name, find } of checks) {
    try {
      found.push(...(await find()).map((finding) => ({ ...finding, check: name })));
    } catch (error) {
      found.push({ check: name, message: `The check could not be finished: ${messageOf(error)}` });
    }
  }
  return found;
}

/** Repairs what can be, and examines the site again. */
export async function repair(state: SiteState): Promise<{ repaired: Found[]; left: Found[] }> {
  const [tried, failed]: [Found[], Found[]] = [[], []];
  const isSame = (a: Found, b: Found): boolean => a.check === b.check && a.message === b.message;
  let left = await examine(state);
  // One fault can hide another, as a missing table does.
  for (let round = 0; round < 3; round++) {
    const due = left.filter((one) => one.repair && !tried.some((other) => isSame(one, other)));
    if (due.length === 0) break;
    tried.push(...due);
    for (const [run, { check }] of new Map(due.map((one) => [one.repair, one])))
      await state
        .write(async () => run?.())
        .catch((error: unknown) => failed.push({ check, message: `A repair failed: ${messageOf(error)}` }));
    left = await examine(state);
  }
  return {
    repaired: tried.filter((one) => !left.some((other) => isSame(one, other))),
    left: [...left, ...failed],
  };
}
