import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Agent, type Dispatcher, request } from 'undici';
import { MAX_UPLOAD_BYTES } from '../../../content/media/add.js';
import { increase } from '../../../kernel/collections.js';
import { messageOf } from '../../../kernel/errors.js';
import { guardedAgent } from './connect.js';
import { Unavailable } from './unavailable.js';

const LIMITS = {
  maxBytes: MAX_UPLOAD_BYTES,
  /** For a connection, an answer, or its next bytes. */
  waitMs: 30_000,
  /** For one file with all its tries. */
  totalMs: 15 * 60_000,
  /** Before each further try. */
  pausesMs: [500, 2000, 8000] as readonly number[],
};
const MAX_REDIRECTS = 5;
const MAX_PAUSE_MS = 60_000;
/** After so many files in a row got no answer from a server, the others are not asked for. */
const MAX_SILENCES = 8;

const failed = (detail: string): Unavailable => new Unavailable('A file could not be downloaded', detail);

/** The server is busy or broken, and may do better later. */
class Busy extends Error {
  readonly pauseMs: number;

  constructor({ statusCode, headers }: Dispatcher.ResponseData) {
    super(`the server answered ${statusCode}`);
    this.pauseMs = Math.min(Number(headers['retry-after']) * 1000 || 0, MAX_PAUSE_MS);
  }
}

/** One file on its way to disk. */
interface Transfer {
  readonly path: string;
  readonly signal: AbortSignal;
  received: number;
  /** What tells that the server still has the same file. */
  version: string | undefined;
  isAnswered: boolean;
}

/** Fetches files within limits. It tries again after a fault that may pass, from where the file broke off. */
export class Downloader {
  readonly #agent: Agent;
  readonly #limits: typeof LIMITS;
  readonly #silences = new Map<string, number>();

  constructor(isAllowed: (address: string) => boolean, limits: Partial<typeof LIMITS> = {}) {
    this.#limits = { ...LIMITS, ...limits };
    this.#agent = guardedAgent(isAllowed, this.#limits.waitMs);
  }

  /** Writes the file at `url` to `path`, or throws `Unavailable`. */
  async download(url: URL, path: string, stop?: AbortSignal): Promise<void> {
    if ((this.#silences.get(url.origin) ?? 0) >= MAX_SILENCES) throw failed('its server does not answer');
    const ending = new AbortController();
    const timer = setTimeout(() => ending.abort(failed('it took too long')), this.#limits.totalMs);
    const onStop = (): void => ending.abort(stop?.reason);
    stop?.addEventListener('abort', onStop);
    const transfer = { path, signal: ending.signal, received: 0, version: undefined, isAnswered: false };
    try {
      stop?.throwIfAborted();
      await this.#keepTrying(url, transfer);
    } catch (error) {
      throw ending.signal.aborted ? ending.signal.reason : error;
    } finally {
      clearTimeout(timer);
      stop?.removeEventListener('abort', onStop);
      if (transfer.isAnswered) this.#silences.delete(url.origin);
    }
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }

  async #keepTrying(url: URL, transfer: Transfer): Promise<void> {
    for (let tries = 0; ; tries++) {
      try {
        return await this.#receive(await this.#ask(url, transfer), transfer);
      } catch (error) {
        // A full disk is no fault of the file's.
        if (error instanceof Unavailable || (error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
        const pause = this.#limits.pausesMs[tries];
        if (pause === undefined) {
          if (!transfer.isAnswered) increase(this.#silences, url.origin);
          throw failed(messageOf(error) || String((error as NodeJS.ErrnoException).code));
        }
        await sleep(Math.max(pause, error instanceof Busy ? error.pauseMs : 0), null, {
          signal: transfer.signal,
        });
      }
    }
  }

  async #ask(first: URL, transfer: Transfer): Promise<Dispatcher.ResponseData> {
    const { received, version, signal } = transfer;
    const rest = received > 0 && version ? { range: `bytes=${received}-`, 'if-range': version } : {};
    const headers = { 'user-agent': 'Quoin', accept: '*/*', 'accept-encoding': 'identity', ...rest };
    for (let [url, redirects] = [first, 0]; redirects <= MAX_REDIRECTS; redirects++) {
      if (!/^https?:$/.test(url.protocol)) throw failed('it is not at a web address');
      const response = await request(url, { dispatcher: this.#agent, headers, signal });
      const { statusCode: status, body } = response;
      transfer.isAnswered = true;
      if (status === 200 || status === 206) return response;
      await body.dump();
      const location = String(response.headers.location ?? '');
      if (status >= 500 || status === 408 || status === 429) throw new Busy(response);
      if (status < 300 || status > 399 || location === '' || !URL.canParse(location, url.href))
        throw failed(`the server answered ${status}`);
      url = new URL(location, url);
    }
    throw failed('it is redirected too often');
  }

  async #receive({ statusCode, headers, body }: Dispatcher.ResponseData, transfer: Transfer): Promise<void> {
    const { maxBytes } = this.#limits;
    const tooLarge = (): Unavailable =>
      new Unavailable('A file is too large', `the limit is ${Math.round(maxBytes / 1024 ** 2)} MB`);
    try {
      const [, from, total] = /^bytes (\d+)-\d+\/(\d+)$/.exec(String(headers['content-range'])) ?? [];
      if (statusCode === 200) {
        const etag = String(headers.etag ?? '');
        transfer.received = 0;
        transfer.version = etag.startsWith('"') ? etag : (headers['last-modified'] as string | undefined);
      } else if (Number(from) !== transfer.received) {
        transfer.version = undefined;
        throw new Error('the server sent another part than was asked for');
      }
      if (transfer.received + Number(headers['content-length']) > maxBytes) throw tooLarge();
      const file = await open(transfer.path, transfer.received > 0 ? 'a' : 'w');
      try {
        for await (const chunk of body as AsyncIterable<Buffer>) {
          if (transfer.received + chunk.length > maxBytes) throw tooLarge();
          await file.appendFile(chunk);
          transfer.received += chunk.length;
        }
      } finally {
        await file.close();
      }
      if (statusCode === 206 && transfer.received < Number(total)) throw new Error('it arrived only in part');
    } finally {
      body.on('error', () => undefined).destroy();
    }
  }
}
