import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { scratchFolder } from './site.js';

/** Writes files by their paths, objects as JSON, and returns the folder. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** The files of a plugin's package, as compiled ES modules. Its shortcode `[version]` prints its version. */
export const pluginPackage = (name, { version = '1.0.0', ...more } = {}) => ({
  'package.json': { name, version, type: 'module', keywords: ['quoin-plugin'], ...more },
  'index.js': `import { definePlugin } from 'quoin';
    export default definePlugin({ name: '${name}', version: '${version}',
      setup(site) { site.shortcode('version', {}, () => 'version ${version}'); } });`,
});

/** The path of a packed file with these files. */
export function packed(files) {
  const folder = scratchFolder();
  writeFiles(join(folder, 'package'), files);
  execFileSync('tar', ['-czf', 'packed.tgz', 'package'], { cwd: folder });
  return join(folder, 'packed.tgz');
}

/** Until the test ends, npm knows this registry alone, and none of the machine's settings. */
function pointNpmAt(registry) {
  const home = scratchFolder();
  for (const name of Object.keys(process.env))
    if (/^npm_config_|_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  const settings = {
    registry,
    userconfig: join(home, 'user'),
    globalconfig: join(home, 'global'),
    cache: home,
  };
  for (const [name, value] of Object.entries({ ...settings, update_notifier: 'false', fetch_retries: '0' }))
    vi.stubEnv(`npm_config_${name}`, value);
}

/**
 * A registry on 127.0.0.1 that answers as npm's documents say, and that npm is pointed at until the test ends.
 * Each package is its files. `listed` is what the registry says in place of its package.json.
 */
export async function registryStandIn(packages, stars = {}) {
  const releases = packages.map(({ listed, ...files }) => ({
    files,
    manifest: { ...files['package.json'], ...listed },
  }));
  const latest = [...new Map(releases.map(({ manifest }) => [manifest.name, manifest])).values()];
  const registry = { requests: [], before: undefined };

  function search(query) {
    const matches = (manifest) => (word) =>
      word.startsWith('keywords:')
        ? manifest.keywords?.includes(word.slice('keywords:'.length))
        : `${manifest.name} ${manifest.description}`.includes(word);
    const found = latest.filter((manifest) => query.get('text').split(/\s+/).every(matches(manifest)));
    const [from, publisher] = [Number(query.get('from')), { username: 'maker', email: 'maker@example.com' }];
    const objects = found
      .slice(from, from + Number(query.get('size')))
      .map(({ name, version, description, keywords, homepage }) => ({
        package: {
          name,
          version,
          description,
          keywords,
          date: '2026-01-01T00:00:00.000Z',
          links: { homepage },
          publisher,
          maintainers: [publisher],
        },
        score: { final: 1, detail: { quality: 1, popularity: 1, maintenance: 1 } },
        searchScore: 1,
      }));
    return { objects, total: found.length, time: new Date().toUTCString() };
  }

  function packument(name) {
    const versions = releases.flatMap((release, index) => {
      if (release.manifest.name !== name) return [];
      release.bytes ??= readFileSync(packed(release.files));
      const dist = {
        tarball: `${registry.url}/${name}/-/${index}.tgz`,
        shasum: createHash('sha1').update(release.bytes).digest('hex'),
      };
      return [[release.manifest.version, { ...release.manifest, dist }]];
    });
    return versions.length > 0
      ? {
          _id: name,
          name,
          'dist-tags': { latest: versions.at(-1)[0] },
          versions: Object.fromEntries(versions),
        }
      : undefined;
  }

  function reply(path, query) {
    if (path === '/-/v1/search') return search(query);
    if (path === '/-/_view/starredByUser')
      return { rows: (stars[JSON.parse(query.get('key'))] ?? []).map((value) => ({ value })) };
    return path.endsWith('.tgz') ? releases[/(\d+)\.tgz$/.exec(path)[1]].bytes : packument(path.slice(1));
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, registry.url);
    const path = decodeURIComponent(pathname);
    registry.requests.push(path);
    // A test can hold a request up, or answer it itself.
    await registry.before?.(path, response, request);
    if (response.writableEnded) return;
    const body = reply(path, searchParams);
    const type = Buffer.isBuffer(body) ? 'application/octet-stream' : 'application/json';
    response.writeHead(body ? 200 : 404, { 'content-type': type, 'cache-control': 'max-age=300' });
    response.end(Buffer.isBuffer(body) ? body : JSON.stringify(body ?? { error: 'Not found' }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  pointNpmAt(`http://127.0.0.1:${server.address().port}`);
  return Object.assign(registry, { url: `http://127.0.0.1:${server.address().port}`, stop });
}

/** Runs a program to its end without blocking, so that the stand-in can answer it. `quoin` is the built command. */
export function run(cwd, program, ...args) {
  const command = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
  const [file, ...words] = program === 'quoin' ? [process.execPath, command, ...args] : [program, ...args];
  const env = { ...process.env, DATABASE_URL: '', QUOIN_URL: '', S3_URL: '', SMTP_URL: '' };
  return new Promise((resolve) =>
    execFile(file, words, { cwd, env, timeout: 100_000 }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    ),
  );
}
