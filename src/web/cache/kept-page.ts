import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

const MIN_COMPRESSED_BYTES = 500;

const COMPRESSORS = {
  br: (body: Buffer) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: (body: Buffer) => promisify(gzip)(body),
};

type Encoding = keyof typeof COMPRESSORS | 'identity';

/** An answer that is ready to be written. */
export interface Answer {
  readonly status: number;
  /** Names and values in turn, as Node takes them. */
  readonly headers: string[];
  /** A character for each byte. Node sends such a text in one piece with the headers. */
  readonly body: string | undefined;
}

/** What a request says of the answer that it can use. */
export interface Wishes {
  readonly acceptEncoding: string | null | undefined;
  readonly ifNoneMatch: string | null | undefined;
}

const accepts = (header: string, name: string): boolean =>
  header.split(',').some((part) => part.trim().replace(/;\s*q=(?!0(\.0*)?$)[\d.]+$/, '') === name);

/** A page's bytes and headers, with each compressed form once someone has asked for it. */
export class KeptPage {
  readonly #headers: readonly string[];
  readonly #tag: string;
  readonly #body: string;
  readonly #unchanged: Answer;
  readonly #answers: Partial<Record<Encoding, Answer | Promise<Answer>>> = {};

  constructor(headers: Headers, body: Uint8Array) {
    this.#body = Buffer.from(body).toString('latin1');
    this.#tag = `"${hash('sha1', body, 'base64url')}"`;
    // Browsers and proxies may keep it, and have to ask each time whether it still holds.
    const own = {
      'cache-control': 'no-cache',
      ...Object.fromEntries(headers),
      etag: `W/${this.#tag}`,
      vary: 'accept-encoding',
    };
    this.#headers = Object.entries(own)
      .filter(([name]) => name !== 'content-length')
      .flat();
    this.#unchanged = { status: 304, headers: [...this.#headers], body: undefined };
    this.#answers.identity = this.#answerOf(this.#body);
  }

  /** With room for the compressed forms. */
  get bytes(): number {
    return Math.ceil(this.#body.length * 1.6);
  }

  answer({ acceptEncoding, ifNoneMatch }: Wishes): Answer | Promise<Answer> {
    if (ifNoneMatch?.includes(this.#tag)) return this.#unchanged;
    const wanted =
      acceptEncoding &&
      this.#body.length >= MIN_COMPRESSED_BYTES &&
      (['br', 'gzip'] as const).find((name) => accepts(acceptEncoding, name));
    if (!wanted) return this.#answers.identity as Answer;
    this.#answers[wanted] ??= COMPRESSORS[wanted](Buffer.from(this.#body, 'latin1')).then((bytes) => {
      const answer = this.#answerOf(bytes.toString('latin1'), 'content-encoding', wanted);
      this.#answers[wanted] = answer;
      return answer;
    });
    return this.#answers[wanted];
  }

  #answerOf(body: string, ...more: string[]): Answer {
    return { status: 200, headers: [...this.#headers, ...more, 'content-length', String(body.length)], body };
  }
}

export function toResponse({ status, headers, body }: Answer): Response {
  const pairs = headers.flatMap((name, index) => (index % 2 === 0 ? [[name, headers[index + 1]]] : []));
  return new Response(body === undefined ? null : Buffer.from(body, 'latin1'), {
    status,
    headers: Object.fromEntries(pairs),
  });
}
