import { rmSync } from 'node:fs';
import { startPostgres } from './postgres.js';
import { findChromium, findInitdb } from './programs.js';
import { makeScratchRoot } from './scratch.js';

export default async function setup({ provide }) {
  const [initdb, chromium] = [findInitdb(), findChromium()];
  const leftOut = [
    !initdb && 'PostgreSQL is not installed, so every suite named "on PostgreSQL" is left out.',
    !chromium &&
      'Chromium is not on the PATH or in CHROMIUM, so every suite named "in Chromium" is left out.',
  ].filter(Boolean);
  if (leftOut.length > 0 && process.env.CI === 'true')
    throw new Error(`${leftOut.join(' ')} In CI that is a failure.`);

  const scratch = makeScratchRoot();
  const postgres = initdb && (await startPostgres(initdb, scratch));
  provide('scratch', scratch);
  provide('postgres', postgres?.url);
  provide('chromium', chromium);
  return () => {
    postgres?.stop();
    rmSync(scratch, { recursive: true, force: true });
    for (const line of leftOut) console.warn(line);
  };
}
