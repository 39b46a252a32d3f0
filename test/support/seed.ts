import fc from 'fast-check';

/** Every run tries the same inputs, unless `SEED` names others. */
export const SEED = Number(process.env.SEED || 1);

/** Checks that something holds for generated inputs. The last argument checks one of them. */
export const forAll = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: SEED, numRuns });

/** Text that is put together from these pieces. */
export const textOf = (pieces, maxLength = 8) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));
