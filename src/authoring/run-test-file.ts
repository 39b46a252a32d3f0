// The program that runs one test file. `node:test` reports on its tests, and sets the exit status.
import { importSiteCode } from '../app/site-code.js';

await importSiteCode(process.argv[2] ?? '', process.cwd());
