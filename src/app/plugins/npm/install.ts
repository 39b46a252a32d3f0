import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import compareVersions from 'semver/functions/compare.js';
import validVersion from 'semver/functions/valid.js';
import type { AddedPlugin } from '../../../admin/plugins/control.js';
import { isRecord, toList } from '../../../kernel/check.js';
import { QuoinError } from '../../../kernel/errors.js';
import { VERSION } from '../../../kernel/package.js';
import { isPluginPackage, KEYWORD, type Manifest, peekManifest, plainText, section } from '../../manifest.js';
import { fits } from '../define.js';
import { entryOf, findSources } from '../sources.js';
import { readPackedFile } from './packed-file.js';
import { changePackages } from './project.js';
import { ask, NpmError, parseReply } from './run.js';
import { isPackageName, parseSpec } from './spec.js';

/** Packed files are copied here, since npm needs them again at each later install. */
const PACKED = 'packed-plugins';

function checkName(folder: string, name: string): void {
  if (name === 'quoin') throw new QuoinError('Quoin itself is no plugin.');
  // The package would take the other's place, and its data, without having been activated.
  const kind = findSources(folder).get(name)?.kind;
  if (kind === 'bundled') throw new QuoinError(`A plugin "${name}" comes with Quoin. Activate that.`);
  if (kind === 'folder') throw new QuoinError(`The site’s folder already has a plugin "${name}".`);
}

function checkPackage(manifest: Manifest, expected = manifest.name): AddedPlugin {
  const { name, version } = manifest;
  if (
    !isPackageName(name) ||
    name !== expected ||
    typeof version !== 'string' ||
    validVersion(version) !== version.replace(/\+[\w.-]+$/, '')
  )
    throw new QuoinError('The package’s name or version is not valid. Nothing was installed.');
  if (!isPluginPackage(manifest))
    throw new QuoinError(
      `${name} is no Quoin plugin: it lacks the keyword "${KEYWORD}". Nothing was installed.`,
    );
  const range = plainText(section(manifest, 'engines').quoin, 60);
  if (range && !fits(VERSION, range))
    throw new QuoinError(
      `${name} ${version} needs Quoin ${range}, and this is ${VERSION}. Nothing was installed.`,
    );
  return { name, version };
}

/** A registry's word on a package need not be what the package says. */
function checkInstalled(folder: string, name: string): AddedPlugin {
  const path = join(folder, 'node_modules', name);
  const added = checkPackage(peekManifest(path), name);
  if (!entryOf(path))
    throw new QuoinError(`${name} lacks the main file that it names. Nothing was installed.`);
  return added;
}

function packedCopyOf(folder: string, name: string): string | undefined {
  const spec = String(section(peekManifest(folder), 'dependencies')[name]);
  return new RegExp(`^file:(${PACKED}/[\\w.+-]+\\.tgz)$`).exec(spec)?.[1];
}

async function discard(folder: string, copy: string | undefined): Promise<void> {
  if (!copy) return;
  await rm(join(folder, copy), { force: true });
  await rmdir(join(folder, PACKED)).catch(() => undefined);
}

/** Installs a plugin from the registry, by its name and perhaps a version, range or tag. It runs none of its code. */
export async function addFromRegistry(folder: string, spec: string): Promise<AddedPlugin> {
  const { name, range } = parseSpec(spec);
  checkName(folder, name);
  return changePackages(folder, async (run) => {
    const reply = await ask(folder, ['view', '--json'], [`${name}@${range}`]).catch((error: unknown) => {
      if (error instanceof NpmError && error.code === 'E404') return '';
      throw error;
    });
    const versions = reply.trim() ? toList(parseReply(reply)).filter(isRecord) : [];
    const [manifest] = versions.toSorted((a, b) => byVersion(b, a));
    if (!manifest) throw new QuoinError(`The npm registry has no package ${spec}.`);
    const { version } = checkPackage(manifest, name);
    const former = packedCopyOf(folder, name);
    await run('install', `${name}@${version}`);
    const added = checkInstalled(folder, name);
    await discard(folder, former);
    return added;
  });
}

const byVersion = (a: Manifest, b: Manifest): number =>
  compareVersions(validVersion(String(a.version)) ?? '0.0.0', validVersion(String(b.version)) ?? '0.0.0');

/** The same from what `npm pack` made. */
export async function addPackedFile(folder: string, file: string): Promise<AddedPlugin> {
  const { bytes, manifest } = await readPackedFile(file);
  const { name, version } = checkPackage(manifest);
  checkName(folder, name);
  // With the content in its name, npm installs a file again that was packed again under one version.
  const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 8);
  const copy = `${PACKED}/${name.replace('@', '').replace('/', '-')}-${version}-${hash}.tgz`;
  return changePackages(folder, async (run) => {
    const [former, isNew] = [packedCopyOf(folder, name), !existsSync(join(folder, copy))];
    try {
      await mkdir(join(folder, PACKED), { recursive: true });
      await writeFile(join(folder, copy), bytes);
      await run('install', `${name}@file:${copy}`);
      const added = checkInstalled(folder, name);
      if (former !== copy) await discard(folder, former);
      return added;
    } catch (error) {
      if (isNew) await discard(folder, copy);
      throw error;
    }
  });
}

export function removePackage(folder: string, name: string): Promise<void> {
  return changePackages(folder, async (run) => {
    const copy = packedCopyOf(folder, name);
    await run('uninstall', name);
    await discard(folder, copy);
  });
}
