import { startPostgres } from './postgres.js';
import { findChromium, findInitdb } from './programs.js';

export default async function setup({ provide }) {
  const [initdb, chromium] = [findInitdb(), findChromium()];
  const leftOut = [
    !initdb && 'PostgreSQL is not installed, so every suite named "on PostgreSQL" is left out.',
    !chromium &&
      'Chromium is not on the PATH or in CHROMIUM, so every suite named "in Chromium" is left out.',
  ].filter(Boolean);
  if (leftOut.length > 0 && process.env.CI === 'true')
    throw new Error(`${leftOut.join(' ')} In CI that is a failure.`);

  const postgres = initdb && (await startPostgres(initdb));
  provide('postgres', postgres?.url);
  provide('chromium', chromium);
  return () => {
    postgres?.stop();
    for (const line of leftOut) console.warn(line);
  };
}
