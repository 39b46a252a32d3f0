import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { decodeXML } from 'entities';
import { type Dispatcher, request } from 'undici';
import { messageOf, QuoinError } from '../../kernel/errors.js';
import {
  type BucketOptions,
  type ByteRange,
  type FileInfo,
  type FileStore,
  isFileKey,
  type ListedFile,
  requireFileKey,
} from './files.js';

const WAITS_MS = [100, 1000];
const TIMEOUT_MS = 30_000;

interface Asking {
  readonly method: 'GET' | 'HEAD' | 'PUT' | 'DELETE';
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: () => Uint8Array | Readable;
  /** Statuses beside 2xx that are an answer, and no fault. */
  readonly allowed?: readonly number[];
}

const textOf = (xml: string, tag: string): string =>
  decodeXML(new RegExp(`<${tag}>([^<]*)</${tag}>`).exec(xml)?.[1] ?? '');

/** The uploads of a site, in an S3-compatible bucket. */
export class Bucket implements FileStore {
  readonly #options: BucketOptions;
  readonly #url: string;
  readonly #prefix: string;
  readonly #signingKeys = new Map<string, ArrayBuffer>();

  constructor(options: BucketOptions) {
    if (!/^https?:\/\/[^?#@]+$/.test(options.url) || !URL.canParse(options.url))
      throw new QuoinError("Write the bucket's address like https://BUCKET.s3.REGION.amazonaws.com.");
    if (!options.accessKeyId || !options.secretAccessKey)
      throw new QuoinError('The bucket needs a key. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.');
    this.#options = options;
    this.#url = options.url.replace(/\/+$/, '');
    this.#prefix = (options.prefix ?? '').replace(/^\/+|\/+$/g, '').replace(/.$/, '$&/');
  }

  async put(key: string, content: () => Uint8Array | Readable): Promise<boolean> {
    if (await this.info(key)) return false;
    const given = content();
    if (given instanceof Uint8Array) return this.#send(key, given.length, () => given);
    // A bucket has to be told the length first, and a second try needs the bytes again.
    const folder = await mkdtemp(join(tmpdir(), 'quoin-bucket-')).catch((error) => {
      given.destroy();
      throw error;
    });
    try {
      const path = join(folder, 'file');
      await pipeline(given, createWriteStream(path));
      return await this.#send(key, (await stat(path)).size, () => createReadStream(path));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  async info(key: string): Promise<FileInfo | undefined> {
    // A key that is too long for a bucket gets 400 or 414.
    const answer = await this.#ask({ method: 'HEAD', url: this.#urlOf(key), allowed: [400, 404, 414] });
    await answer.body.dump();
    const { 'content-length': size, 'last-modified': modified } = answer.headers;
    return answer.statusCode === 200
      ? { size: Number(size), modified: new Date(String(modified)) }
      : undefined;
  }

  async open(key: string, range?: ByteRange): Promise<Readable | undefined> {
    const headers = range && { range: `bytes=${range.start}-${range.end}` };
    const url = this.#urlOf(key);
    const { statusCode, body } = await this.#ask({
      method: 'GET',
      url,
      headers: { ...headers },
      allowed: [404],
    });
    // Closing it early, as a player does, is reported as an error, which must not end the process.
    if (statusCode !== 404) return body.on('error', () => undefined);
    await body.dump();
    return undefined;
  }

  async remove(key: string): Promise<void> {
    await (await this.#ask({ method: 'DELETE', url: this.#urlOf(key), allowed: [404] })).body.dump();
  }

  async *list(): AsyncGenerator<ListedFile> {
    let token = '';
    do {
      const next = token && `&continuation-token=${encodeURIComponent(token)}`;
      const url = `${this.#url}/?list-type=2&prefix=${encodeURIComponent(this.#prefix)}${next}`;
      const xml = await (await this.#ask({ method: 'GET', url })).body.text();
      for (const [entry] of xml.matchAll(/<Contents>.*?<\/Contents>/gs)) {
        const key = textOf(entry, 'Key').slice(this.#prefix.length);
        if (isFileKey(key))
          yield {
            key,
            size: Number(textOf(entry, 'Size')),
            modified: new Date(textOf(entry, 'LastModified')),
          };
      }
      token = textOf(xml, 'NextContinuationToken');
    } while (token);
  }

  /** Of two processes that want one name, the bucket lets only the first have it. */
  async #send(key: string, size: number, body: () => Uint8Array | Readable): Promise<boolean> {
    const headers = { 'content-length': String(size), 'if-none-match': '*' };
    const answer = await this.#ask({
      method: 'PUT',
      url: this.#urlOf(key),
      headers,
      body,
      allowed: [409, 412],
    });
    await answer.body.dump();
    return answer.statusCode < 300;
  }

  #urlOf(key: string): string {
    return `${this.#url}/${(this.#prefix + requireFileKey(key)).split('/').map(encodeURIComponent).join('/')}`;
  }

  async #ask(asking: Asking, tries = 0): Promise<Dispatcher.ResponseData> {
    const answer = await this.#askOnce(asking).catch(messageOf);
    const status = typeof answer === 'string' ? 503 : answer.statusCode;
    if (typeof answer !== 'string' && (status < 300 || asking.allowed?.includes(status))) return answer;
    const cause =
      typeof answer === 'string' ? answer : `${status} ${textOf(await answer.body.text(), 'Code')}`.trim();
    const wait = WAITS_MS[tries];
    if (wait !== undefined && (status >= 500 || status === 429))
      return sleep(wait).then(() => this.#ask(asking, tries + 1));
    const advice = status === 403 ? ' Check the key, the region, and that the key may list the bucket.' : '';
    throw new QuoinError(`The bucket at ${this.#url} failed a ${asking.method}: ${cause}.${advice}`);
  }

  async #askOnce({ method, url, headers, body }: Asking): Promise<Dispatcher.ResponseData> {
    const { accessKeyId, secretAccessKey, sessionToken, region } = this.#options;
    const signed = await new AwsV4Signer({
      method,
      url,
      headers: { ...headers },
      service: 's3',
      accessKeyId,
      secretAccessKey,
      cache: this.#signingKeys,
      ...(sessionToken && { sessionToken }),
      ...(region && { region }),
    }).sign();
    return request(signed.url, {
      method,
      headers: Object.fromEntries(signed.headers),
      body: body?.() ?? null,
      headersTimeout: TIMEOUT_MS,
      bodyTimeout: TIMEOUT_MS,
    });
  }
}
