import { open } from 'node:fs/promises';

/** Makes the names in a folder outlast a power cut. Syncing a new file does that only for its bytes. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, 'r');
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    // Windows and some network file systems have no such call.
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP'].includes(code)) throw error;
  }
}

/** A moment as a part of a file's name: `2026-06-15-120000`. */
export const stampOf = (time: Date): string =>
  time.toISOString().slice(0, 19).replace('T', '-').replaceAll(':', '');
