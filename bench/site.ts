// What the benchmarks share: a made-up site, served by the built command.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';

export const COMMAND = 'dist/src/cli/main.js';
const LOGIN = { username: 'administrator', password: 'a long enough phrase' };

type Env = Readonly<Record<string, string | undefined>>;

export interface Served {
  readonly origin: string;
  readonly child: ChildProcess;
  stop(): Promise<void>;
}

export const machine = (): string => `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`;
export const database = (): string => (process.env.DATABASE_URL ? 'PostgreSQL' : 'SQLite');

/** `kept`, or a folder that goes with the process. */
export function workFolder(kept?: string): string {
  const folder = kept ?? mkdtempSync(join(tmpdir(), 'quoin-bench-'));
  mkdirSync(folder, { recursive: true });
  if (!kept) process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function exportOf(cars: string, folder: string): string {
  const file = join(folder, `${cars}.xml`);
  if (existsSync(file)) return file;
  const output = openSync(file, 'w');
  execFileSync(process.execPath, ['node_modules/jiti/lib/jiti-cli.mjs', 'bench/make-site.ts', cars], {
    stdio: ['ignore', output, 'inherit'],
  });
  closeSync(output);
  return file;
}

export const quoin = (site: string, args: readonly string[], input = '', env: Env = {}): string =>
  execFileSync(process.execPath, [COMMAND, ...args, '--site', site], {
    encoding: 'utf8',
    input,
    stdio: 'pipe',
    env: { ...process.env, ...env },
  });

/** The folder of a site with this many cars. One that is there from an earlier run is used again. */
export function siteOf(cars: string, folder: string, env: Env = {}): string {
  const site = join(folder, `${cars}-${{ ...process.env, ...env }.DATABASE_URL ? 'postgres' : 'sqlite'}`);
  if (existsSync(join(site, 'ready'))) return site;
  quoin(site, ['import', exportOf(cars, folder), '--public-fields'], '', env);
  const user = ['user', 'update', LOGIN.username, '--role', 'administrator', '--password-stdin'];
  quoin(site, user, LOGIN.password, env);
  writeFileSync(join(site, 'ready'), '');
  return site;
}

export async function serve(site: string, env: Env = {}): Promise<Served> {
  const child = spawn(process.execPath, [COMMAND, 'start', '--port', '0', '--site', site], {
    env: { ...process.env, QUOIN_URL: '', ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  process.on('exit', () => child.kill());
  const said = String((await once(child.stderr, 'data'))[0]);
  const origin = / is at (\S+)/.exec(said)?.[1];
  if (!origin) throw new Error(said);
  child.stderr.pipe(process.stderr);
  return { origin, child, stop: async () => void (await Promise.all([once(child, 'exit'), child.kill()])) };
}

/** Sends a sign-in form, and gives the cookies. */
export async function signIn(url: string, fields: Readonly<Record<string, string>> = LOGIN): Promise<string> {
  const cookiesOf = ({ headers }: Response): string =>
    headers
      .getSetCookie()
      .map((line) => line.split(';')[0])
      .join('; ');
  const headers = { origin: new URL(url).origin, cookie: cookiesOf(await fetch(url)) };
  return cookiesOf(
    await fetch(url, { method: 'POST', redirect: 'manual', headers, body: new URLSearchParams(fields) }),
  );
}

/** A page, and the milliseconds that it took. */
export async function timed(
  url: string,
  cookie = '',
): Promise<{ time: number; text: string; headers: Headers }> {
  const began = performance.now();
  const response = await fetch(url, { redirect: 'manual', headers: { cookie } });
  const text = await response.text();
  if (response.status !== 200) throw new Error(`${url} answered ${response.status}`);
  return { time: performance.now() - began, text, headers: response.headers };
}

/** The time that this part of all stays within: 0.5 gives the median. */
export const share = (times: readonly number[], part: number): number =>
  Number(times.toSorted((a, b) => a - b)[Math.floor((times.length - 1) * part)]?.toFixed(1));

/** The addresses of a hundred cars. */
export async function singlesAt(origin: string): Promise<string[]> {
  const { text } = await timed(`${origin}/wp-json/wp/v2/car?per_page=100&orderby=slug&_fields=link`);
  return (JSON.parse(text) as { link: string }[]).map(({ link }) => link.replace(origin, ''));
}
