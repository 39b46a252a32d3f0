import { execFileSync } from 'node:child_process';
import { chownSync, mkdtempSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePort } from './programs.js';

// Nothing has to outlive a crash of the server.
const SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'fsync=off',
  'full_page_writes=off',
  'wal_level=minimal',
  'max_wal_senders=0',
  'max_wal_size=128MB',
  'autovacuum=off',
];

/** Starts a throwaway cluster on 127.0.0.1. */
export async function startPostgres(initdb, root) {
  const folder = mkdtempSync(join(root, 'postgres-'));
  // PostgreSQL refuses to run as root.
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  const user = process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const run = (program, ...args) =>
    execFileSync(join(dirname(initdb), program), ['-D', join(folder, 'data'), ...args], {
      ...user,
      cwd: folder,
      stdio: 'pipe',
    });

  const init = ['-U', 'quoin', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'];
  try {
    // A language's collation, as real servers have, shows that no order depends on it.
    run('initdb', ...init, '--locale-provider=icu', '--icu-locale=en-US');
  } catch {
    run('initdb', ...init);
  }
  const port = await freePort();
  const options = `-p ${port} ${SETTINGS.map((setting) => `-c ${setting}`).join(' ')}`;
  const start = () => run('pg_ctl', '-w', '-l', join(folder, 'log'), '-o', options, 'start');
  start();
  return {
    url: `postgres://quoin@127.0.0.1:${port}`,
    start,
    stop: () => run('pg_ctl', '-m', 'immediate', 'stop'),
  };
}
