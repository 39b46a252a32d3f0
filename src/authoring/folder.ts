import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The files at or below a path, but for installed packages, links and what version control keeps. */
export function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.isSymbolicLink() && !['node_modules', '.git'].includes(entry.name))
    .flatMap(({ name }) => filesAt(join(path, name)))
    .sort();
}
