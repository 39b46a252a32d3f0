import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

/** The version of Quoin that is running. */
export const { version: VERSION } = require('quoin/package.json') as { version: string };

/** The folder of its package. */
export const PACKAGE_FOLDER: string = dirname(require.resolve('quoin/package.json'));
