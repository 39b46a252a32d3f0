import { isRecord } from '../../kernel/check.js';
import { messageOf } from '../../kernel/errors.js';
import { excessInJson } from '../../kernel/json.js';
import type { Actor } from '../../users/roles.js';
import { type FormFile, readForm } from '../../web/forms/multipart.js';
import type { Endpoint, Json } from './call.js';
import { invalidParam, RestError } from './errors.js';

const MAX_DEPTH = 32;
const MAX_BODY_BYTES = { visitor: 1024 ** 2, user: 32 * 1024 ** 2 };

type Branch = Map<string, Branch | string>;

/** Reads names as PHP does: `tags[]=1` is a list, `where[price][lte]=9` is nested, and the last of a name wins. */
export function nest(entries: Iterable<readonly [string, string]>): Json {
  const root: Branch = new Map();
  for (const [name, value] of entries) {
    const [, first = name, brackets = ''] = /^([^[]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? [];
    const steps = brackets ? brackets.slice(1, -1).split('][') : [];
    if (steps.length > MAX_DEPTH) throw invalidParam(first, 'It is nested too deeply.');
    let [branch, key] = [root, first];
    for (const step of steps) {
      const found = branch.get(key);
      const next: Branch = found instanceof Map ? found : new Map();
      branch.set(key, next);
      [branch, key] = [next, step || String(next.size)];
    }
    branch.set(key, value);
  }
  const toValue = (node: Branch | string): unknown => {
    if (typeof node === 'string') return node;
    return [...node.keys()].every((key) => /^\d+$/.test(key))
      ? [...node.values()].map(toValue)
      : toRecord(node);
  };
  const toRecord = (branch: Branch): Json =>
    Object.fromEntries([...branch].map(([key, node]) => [key, toValue(node)]));
  return toRecord(root);
}

/** What came in a request's body. */
export interface Body {
  readonly params: Json;
  readonly files: readonly FormFile[];
  dispose?(): Promise<void>;
}

const NO_BODY: Body = { params: {}, files: [] };

export async function readBody(request: Request, { body }: Endpoint, actor: Actor): Promise<Body> {
  if (request.method === 'GET' || request.method === 'HEAD' || body === 'unread') return NO_BODY;
  const type = request.headers.get('content-type')?.split(';')[0]?.trim().toLowerCase() ?? '';
  const isJson = /^application\/([\w.-]+\+)?json$/.test(type);
  const isForm = type === 'multipart/form-data' || type === 'application/x-www-form-urlencoded';
  if (body === 'file' && type !== 'multipart/form-data') return NO_BODY;

  const maxTextBytes = MAX_BODY_BYTES[actor.id === null ? 'visitor' : 'user'];
  if (isForm) {
    const maxFiles = body === 'file' && actor.can('upload_files') ? 1 : 0;
    const { fields, files, dispose } = await readForm(request, { maxFiles, maxTextBytes });
    try {
      return { params: nest(fields), files, dispose };
    } catch (error) {
      await dispose();
      throw error;
    }
  }
  const bytes = await bytesOf(request, maxTextBytes);
  if (bytes.length === 0) return NO_BODY;
  if (isJson) return { params: parseJson(bytes), files: [] };
  throw new RestError(
    415,
    'rest_unsupported_media_type',
    'Send the body as application/json or as a form, and say so in Content-Type.',
  );
}

/** The body's chunks. Cancelling it would close the connection before the sender is told what was wrong. */
export const chunksOf = ({ body }: Request): AsyncIterable<Uint8Array> | Uint8Array[] =>
  body?.values({ preventCancel: true }) ?? [];

async function bytesOf(request: Request, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(request)) {
    size += chunk.length;
    if (size > limit)
      throw new RestError(
        413,
        'rest_request_too_large',
        `The body may have ${limit / 1024 ** 2} MB at most.`,
      );
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function parseJson(bytes: Buffer): Json {
  const refuse = (reason: string): never => {
    throw new RestError(400, 'rest_invalid_json', `The body is not a JSON object in UTF-8. ${reason}`);
  };
  let [value, excess]: [unknown, string | undefined] = [undefined, undefined];
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    excess = excessInJson(text);
    if (!excess) value = JSON.parse(text);
  } catch (error) {
    refuse(`${messageOf(error)}.`);
  }
  if (excess) throw new RestError(400, 'rest_invalid_json', excess);
  // PHP writes an empty object as an empty list.
  if (value === null || (Array.isArray(value) && value.length === 0)) return {};
  return isRecord(value) ? value : refuse('It has to start with "{".');
}
