import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, QuoinError } from '../../../kernel/errors.js';
import { PACKAGE_FOLDER } from '../../../kernel/package.js';
import { type Manifest, readManifest, section } from '../../manifest.js';
import { npm } from './run.js';
import { isRegistryRange } from './spec.js';

const LOCK = '.quoin-installing';
const HEARTBEAT_MS = 2000;
const OTHER_MANAGERS = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'Yarn', 'bun.lock': 'Bun' };

/** Two runs of npm would spoil one folder. The lock of a process that was killed goes stale, and is taken over. */
async function alone<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const lock = join(folder, LOCK);
  for (;;) {
    try {
      await mkdir(folder, { recursive: true });
      await writeFile(lock, '', { flag: 'wx' });
      break;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code !== 'EEXIST' || syscall !== 'open')
        throw new QuoinError(`The site’s folder cannot be written to (${code}).`);
      const age = await stat(lock).then(
        ({ mtimeMs }) => Date.now() - mtimeMs,
        () => 0,
      );
      await (age > 15 * HEARTBEAT_MS ? rm(lock, { force: true }) : sleep(100));
    }
  }
  const heartbeat = setInterval(
    () => utimes(lock, new Date(), new Date()).catch(() => undefined),
    HEARTBEAT_MS,
  );
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    await rm(lock, { force: true });
  }
}

/** Whatever a package asks for, npm must not take `quoin` from a registry: the name there may be someone else's. */
function withQuoinPinned(folder: string, manifest: Manifest): Manifest {
  const { quoin } = { ...section(manifest, 'devDependencies'), ...section(manifest, 'dependencies') };
  if (typeof quoin === 'string' && isRegistryRange(quoin) && !existsSync(join(folder, 'node_modules/quoin')))
    throw new QuoinError(
      `The site’s package.json would have npm fetch "quoin" from the registry. Change that entry to "file:${PACKAGE_FOLDER}".`,
    );
  const overrides = { ...section(manifest, 'overrides'), quoin: quoin ? '$quoin' : `file:${PACKAGE_FOLDER}` };
  return { ...manifest, overrides };
}

function checkManaged(folder: string, manifest: Manifest): void {
  if (manifest.name === 'quoin')
    throw new QuoinError('This folder is Quoin itself. Name a site with --site.');
  for (const [file, manager] of Object.entries(OTHER_MANAGERS))
    if (existsSync(join(folder, file)))
      throw new QuoinError(
        `${manager} looks after this site’s packages. Add or remove the package with that.`,
      );
}

type RunNpm = (command: 'install' | 'uninstall', ...specs: string[]) => Promise<void>;

/** Changes a site's packages. If the work throws, they are put back as they were. */
export function changePackages<Result>(
  folder: string,
  work: (run: RunNpm) => Promise<Result>,
): Promise<Result> {
  return alone(folder, async () => {
    const manifest = readManifest(folder) ?? { private: true, type: 'module' };
    checkManaged(folder, manifest);
    const pinned = withQuoinPinned(folder, manifest);
    const [modules, manifestFile] = [join(folder, 'node_modules'), join(folder, 'package.json')];
    const hadModules = existsSync(modules);
    const before = [manifestFile, join(folder, 'package-lock.json')].map(
      (file) => [file, existsSync(file) ? readFileSync(file) : undefined] as const,
    );
    const indent = /^[ \t]+/m.exec(String(before[0]?.[1] ?? ''))?.[0] ?? 2;
    const pin = (): Promise<void> => writeFile(manifestFile, `${JSON.stringify(pinned, null, indent)}\n`);
    async function restore(): Promise<void> {
      for (const [file, bytes] of before) await (bytes ? writeFile(file, bytes) : rm(file, { force: true }));
    }

    // When npm itself fails, it leaves the installed packages as they were.
    let isChanged = false;
    const run: RunNpm = async (command, ...specs) => {
      const flags = ['--save', '--no-global', '--no-dry-run', '--install-links=false'];
      await npm(folder, [command, ...flags, ...(specs.length > 0 ? ['--save-prod'] : [])], specs, 600);
      isChanged = true;
    };
    try {
      await pin();
      return await work(run);
    } catch (error) {
      try {
        if (!hadModules) await rm(modules, { recursive: true, force: true });
        else if (isChanged)
          await restore()
            .then(pin)
            .then(() => run('install'));
      } catch (second) {
        throw new QuoinError(
          `${messageOf(error)} Putting the site’s packages back failed too, so run npm install in its folder. ${messageOf(second)}`,
        );
      } finally {
        await restore();
      }
      throw error;
    }
  });
}
