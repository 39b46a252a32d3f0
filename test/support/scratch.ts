import { chmodSync, existsSync, mkdtempSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MEMORY = '/dev/shm';

/** A folder for all that a run writes. It is in memory where there is room, so that no commit waits for a disk. */
export function makeScratchRoot() {
  const { bavail = 0, bsize = 0 } = existsSync(MEMORY) ? statfsSync(MEMORY) : {};
  const root = mkdtempSync(join(bavail * bsize > 4 * 1024 ** 3 ? MEMORY : tmpdir(), 'quoin-test-'));
  // PostgreSQL may run as another user.
  chmodSync(root, 0o711);
  return root;
}
