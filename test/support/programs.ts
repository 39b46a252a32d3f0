import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';

function findProgram(names, moreFolders = []) {
  const folders = [...moreFolders, ...(process.env.PATH ?? '').split(delimiter)];
  return folders
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

export function findInitdb() {
  // Debian keeps the server's programs off the PATH.
  const root = '/usr/lib/postgresql';
  const versions = existsSync(root) ? readdirSync(root).sort((a, b) => b - a) : [];
  return findProgram(
    ['initdb'],
    versions.map((version) => join(root, version, 'bin')),
  );
}

// The headless shell is the same engine without a window's parts, and opens a page in a third of the time.
export const findChromium = () =>
  process.env.CHROMIUM ||
  findProgram(['chromium-headless-shell']) ||
  findProgram(['chromium', 'chromium-browser', 'google-chrome']);

export async function freePort() {
  const server = createServer();
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}
