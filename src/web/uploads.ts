import type { Readable } from 'node:stream';
import { type ByteRange, type FileStore, isFileKey } from '../content/media/files.js';
import { kindOfExtension, splitName } from '../content/media/kinds.js';
import { findOldFile, uploadPathOf } from '../content/media/old-files.js';
import { UPLOADS_PATH } from '../content/media/placement.js';
import type { Database } from '../db/database.js';

// A browser shows an image or film in a page of its own making, which needs these three to load and lay it out.
const POLICY = "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'";
const SHOWN_IN_PLACE = /^(?:image\/|audio\/|video\/|text\/(?:plain|vtt)$|application\/pdf$)/;

/** Leads from an address that a file had on a WordPress site to the file here. With no such file it returns nothing. */
export async function redirectOldUpload(
  db: Database,
  request: Request,
  path: string,
): Promise<Response | undefined> {
  const { pathname, searchParams } = new URL(request.url);
  const { link } = await findOldFile(db, uploadPathOf(path), searchParams);
  // A file that has gone from the disk would lead to itself.
  if (!link || link === pathname) return undefined;
  return new Response(null, { status: 301, headers: { location: link } });
}

/** Answers a GET or HEAD for an uploaded file, given the decoded path. With no such file it returns nothing. */
export async function serveUpload(
  files: FileStore,
  request: Request,
  path: string,
): Promise<Response | undefined> {
  const key = path.startsWith(UPLOADS_PATH) ? path.slice(UPLOADS_PATH.length) : '';
  const info = isFileKey(key) ? await files.info(key) : undefined;
  if (!info) return undefined;
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return new Response(null, { status: 405, headers: { allow: 'GET, HEAD' } });

  const etag = `"${info.size.toString(36)}-${info.modified.getTime().toString(36)}"`;
  const modified = info.modified.toUTCString();
  const headers = new Headers({
    ...contentHeaders(key),
    etag,
    'last-modified': modified,
    // Not for ever: once a file is deleted, another can take its name.
    'cache-control': 'public, max-age=86400',
    'accept-ranges': 'bytes',
  });
  if (isFresh(request.headers, etag, modified)) return new Response(null, { status: 304, headers });

  const isSameFile = [null, etag, modified].includes(request.headers.get('if-range'));
  const range =
    request.method === 'GET' && isSameFile ? parseRange(request.headers.get('range'), info.size) : undefined;
  if (range && range.start > range.end)
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${info.size}` } });
  if (range) headers.set('content-range', `bytes ${range.start}-${range.end}/${info.size}`);
  headers.set('content-length', String(range ? range.end - range.start + 1 : info.size));
  if (request.method === 'HEAD') return new Response(null, { headers });

  const stream = await files.open(key, range);
  return stream && new Response(toBody(stream), { status: range ? 206 : 200, headers });
}

function contentHeaders(key: string): Record<string, string> {
  const type = kindOfExtension(splitName(key).extension)?.mimeType ?? 'application/octet-stream';
  // Browsers' PDF viewers refuse a sandbox, and their players cannot fetch from one without its origin.
  const sandbox = type === 'application/pdf' ? "; object-src 'self'" : '; sandbox allow-same-origin';
  return {
    'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
    'content-disposition': SHOWN_IN_PLACE.test(type) ? 'inline' : 'attachment',
    'content-security-policy': POLICY + sandbox,
    'x-content-type-options': 'nosniff',
  };
}

function isFresh(headers: Headers, etag: string, modified: string): boolean {
  const tags = headers.get('if-none-match');
  if (tags === null) return Date.parse(headers.get('if-modified-since') ?? '') >= Date.parse(modified);
  return tags.split(',').some((tag) => ['*', etag].includes(tag.trim().replace(/^W\//, '')));
}

/** A range outside the file ends before it starts. Several ranges, or a malformed one, get the whole file. */
function parseRange(header: string | null, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(last ? Number(last) : size, size - 1) };
}

// Node 20's `Readable.toWeb` reads far ahead, and can throw once a player has cancelled its request.
function toBody(stream: Readable): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array> = stream[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void stream.destroy(),
  });
}
