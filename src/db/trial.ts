class TrialOver extends Error {}

/** Runs work in a transaction that is always undone, to see what it would give. */
export async function withoutKeeping<Result>(
  transaction: (work: () => Promise<void>) => Promise<void>,
  work: () => Promise<Result>,
): Promise<Result> {
  let result: Result | undefined;
  try {
    await transaction(async () => {
      result = await work();
      throw new TrialOver();
    });
  } catch (error) {
    if (!(error instanceof TrialOver)) throw error;
  }
  return result as Result;
}
