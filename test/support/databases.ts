import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';
import { openDatabase } from '../../src/db/open.js';
import { afterFile } from './leftovers.js';

const urlOf = (name) => `${inject('postgres')}/${name}`;
let pool;
let migrated;

function run(statement) {
  // The server is stopped before the workers are, which breaks the idle connection.
  pool ??= new pg.Pool({ connectionString: urlOf('postgres'), allowExitOnIdle: true }).on('error', () => {});
  return pool.query(statement);
}

async function copyOf(template) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  // Before version 15 a copy of the files is the only way, and has no name.
  const [{ server_version_num: version }] = (await run('show server_version_num')).rows;
  await run(`create database ${name} template ${template} ${version >= 150_000 ? 'strategy file_copy' : ''}`);
  return name;
}

async function forThisFile(template) {
  const name = await copyOf(template);
  afterFile(() => run(`drop database if exists ${name} with (force)`));
  return urlOf(name);
}

/** The address of an empty database. */
export const newPostgresDatabase = () => forThisFile('template1');

/** The same with Quoin's tables, which are quicker to copy than to make. */
export async function migratedPostgresDatabase() {
  migrated ??= copyOf('template1').then(async (name) => {
    await (await openDatabase(urlOf(name))).close();
    return name;
  });
  return forThisFile(await migrated);
}
