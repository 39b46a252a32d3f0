import { createRequire } from 'node:module';

/** The version of Quoin that is running. */
export const { version: VERSION } = createRequire(import.meta.url)('quoin/package.json') as {
  version: string;
};
