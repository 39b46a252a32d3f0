import validRange from 'semver/ranges/valid.js';
import { QuoinError, quote } from '../../../kernel/errors.js';

export const PACKED_FILE = /\.(tgz|tar\.gz|tar)$/i;

/** Whether npm takes this as the name of a package in a registry, and Quoin as a plugin's. */
export function isPackageName(name: unknown): name is string {
  return (
    typeof name === 'string' &&
    name.length <= 214 &&
    /^(@[a-z0-9][\w.-]*\/)?[a-z0-9][a-z0-9._-]*$/.test(name) &&
    !PACKED_FILE.test(name)
  );
}

/** Whether this is a version, a range or a tag. npm would take anything else for a path or an address. */
export const isRegistryRange = (range: string): boolean =>
  !PACKED_FILE.test(range) && (validRange(range) !== null || /^[a-z][\w.-]*$/i.test(range));

export function parseSpec(spec: string): { name: string; range: string } {
  const [, name, range = 'latest'] = /^(@?[^@]+)(?:@(.+))?$/.exec(spec.trim()) ?? [];
  if (!isPackageName(name) || !isRegistryRange(range))
    throw new QuoinError(`${quote(spec)} names no package. Write it like NAME or NAME@1.2.0.`);
  return { name, range };
}
