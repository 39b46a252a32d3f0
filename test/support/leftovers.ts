const steps = [];

/** Has something removed once the present file's tests and hooks are done. */
export const afterFile = (step) => void steps.push(step);

export async function tidyUp() {
  for (const step of steps.splice(0)) await step();
}
