import { createHash, randomBytes } from 'node:crypto';
import { toUtc } from '../kernel/time.js';

export const MIN_PASSWORD_LENGTH = 10;
export const MAX_PASSWORD_LENGTH = 1000;

// OWASP's setting for Argon2id, which is the library's default algorithm.
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

export async function hashPassword(password: string): Promise<string> {
  return (await import('@node-rs/argon2')).hash(password.normalize('NFKC'), COST);
}

/** Takes as long without a hash as with one, so that the time does not tell whether an account exists. */
export async function verifyPassword(hash: string | null | undefined, password: string): Promise<boolean> {
  const given = password.slice(0, MAX_PASSWORD_LENGTH + 1);
  if (hash) return (await import('@node-rs/argon2')).verify(hash, given.normalize('NFKC'));
  await hashPassword(given);
  return false;
}

export const newToken = (): string => randomBytes(32).toString('base64url');

/** A random token cannot be guessed, so a quick hash is enough to keep a copy of the database from holding it. */
export const hashToken = (token: string): string => createHash('sha256').update(token).digest('hex');

export const minutesAfter = (date: Date, minutes: number): string =>
  toUtc(new Date(date.getTime() + minutes * 60_000));
