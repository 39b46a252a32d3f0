import { LRUCache } from 'lru-cache';
import { QuoinError } from '../kernel/errors.js';
import type { Logger } from '../kernel/logger.js';
import { t } from '../kernel/translate.js';
import { userOfRequest } from '../users/app-passwords.js';
import { networkOf } from '../users/network.js';
import { findSession, SESSION_COOKIE } from '../users/sessions.js';
import { TooManyTries } from '../users/throttle.js';
import type { People } from '../users/users.js';
import { cookieIn } from './cookies.js';
import { PRIVATE, textResponse } from './respond.js';

const MINUTE = 60_000;
const MAX_ADDRESSES = 50_000;
const LOOPBACK = /^(?:(?:::ffff:)?127\.|::1$)/;

/** Limits how much work one visitor can ask for. It counts in memory, so each process counts for itself. */
export class RequestRate {
  readonly #site: People & { readonly log: Logger };
  readonly #perMinute: number;
  readonly #allowances = new LRUCache<string, { left: number; at: number }>({
    // With `max`, all of it would be allocated at once.
    maxSize: MAX_ADDRESSES,
    sizeCalculation: () => 1,
  });
  #warnedAt = -Infinity;

  /** With 0 there is no limit. */
  constructor(site: People & { readonly log: Logger }, perMinute = 600) {
    if (!Number.isSafeInteger(perMinute) || perMinute < 0)
      throw new QuoinError(`"requestsPerMinute" is ${perMinute}. Give a whole number, or 0 for no limit.`);
    [this.#site, this.#perMinute] = [site, perMinute];
  }

  /** Counts a request. Gives the seconds to wait, which are 0 if it may go ahead. */
  async count(request: Request, ip = ''): Promise<number> {
    // Behind a proxy on this machine that is not yet configured, all visitors have the loopback address.
    if (this.#perMinute === 0 || ip === '' || LOOPBACK.test(ip)) return 0;
    const token = cookieIn(request, SESSION_COOKIE);
    // Those who claim to be users are counted apart, and the claim is only checked when that count is used up.
    const claims = Boolean(token) || request.headers.has('authorization');
    const seconds = this.#take(`${networkOf(ip)} ${claims}`);
    if (seconds === 0 || (claims && (await this.#isUser(request, token, ip)))) return 0;
    this.#warn(ip);
    return seconds;
  }

  /** A minute's requests may come at once. The allowance then grows back evenly. */
  #take(key: string): number {
    const [now, full] = [this.#site.clock().getTime(), this.#perMinute];
    const before = this.#allowances.get(key) ?? { left: full, at: now };
    const left = Math.min(before.left + (Math.max(now - before.at, 0) * full) / MINUTE, full);
    this.#allowances.set(key, { left: left < 1 ? left : left - 1, at: now });
    return left < 1 ? Math.ceil(((1 - left) * 60) / full) : 0;
  }

  async #isUser(request: Request, token: string | undefined, ip: string): Promise<boolean> {
    if (token && (await findSession(this.#site, token))) return true;
    try {
      return (await userOfRequest(this.#site, request, ip)) !== undefined;
    } catch (error) {
      if (error instanceof TooManyTries) return false;
      throw error;
    }
  }

  #warn(ip: string): void {
    const now = this.#site.clock().getTime();
    if (now - this.#warnedAt < MINUTE) return;
    this.#warnedAt = now;
    this.#site.log.warn(
      { ip },
      `An address asks for more than ${this.#perMinute} uncached answers a minute, and is turned away. ` +
        'If it is a proxy, add it to QUOIN_PROXIES. QUOIN_RATE sets the limit.',
    );
  }
}

export const tooFastMessage = (): string =>
  t('Too many requests have come from your address. Try again in a moment.');

export const tooFast = (seconds: number): Response =>
  textResponse(tooFastMessage(), 429, { 'retry-after': String(seconds), ...PRIVATE });
