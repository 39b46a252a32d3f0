import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { QuoinError } from '../../../kernel/errors.js';
import { type Manifest, parseManifest } from '../../manifest.js';

const BLOCK = 512;

function manifestIn(tar: Buffer): Buffer | undefined {
  let found: Buffer | undefined;
  for (let at = 0; at + BLOCK <= tar.length; ) {
    const text = (from: number, length: number): string =>
      tar.toString('utf8', at + from, at + from + length).replace(/\0.*/s, '');
    const [path, size, prefix] = [text(0, 100), Number.parseInt(text(124, 12), 8), text(345, 155)];
    if (!(size >= 0)) break;
    // npm drops the first folder, whatever it is called, and a later entry replaces an earlier one.
    if (!prefix && /^[^/]+\/package\.json$/.test(path)) found = tar.subarray(at + BLOCK, at + BLOCK + size);
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
  return found;
}

/** Reads what `npm pack` made, for its `package.json`. No command of npm shows that without installing. */
export async function readPackedFile(file: string): Promise<{ bytes: Buffer; manifest: Manifest }> {
  const bytes = await readFile(file).catch(({ code }: NodeJS.ErrnoException) => {
    throw new QuoinError(
      code === 'ENOENT' ? `There is no file ${file}.` : `${file} cannot be read (${code}).`,
    );
  });
  // A browser may have unzipped it on the way.
  const unzipping = bytes[0] === 0x1f ? promisify(gunzip)(bytes, { maxOutputLength: 1 << 29 }) : bytes;
  const manifest = manifestIn(await Promise.resolve(unzipping).catch(() => Buffer.alloc(0)));
  if (!manifest) throw new QuoinError(`${file} is damaged, or is not what npm pack makes.`);
  return { bytes, manifest: parseManifest(manifest, `The package.json in ${file}`) };
}
