import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { deletePost } from '../../../content/delete-post.js';
import {
  addMedia,
  MAX_UPLOAD_BYTES,
  type MediaFile,
  tooLarge,
  UploadError,
} from '../../../content/media/add.js';
import { storePost } from '../../../content/save-post.js';
import { withoutUndefined } from '../../../kernel/check.js';
import { decodePercent } from '../../../kernel/text.js';
import { type Call, type Endpoint, endpoint } from '../call.js';
import { allow, blaming, invalidParam, RestError } from '../errors.js';
import { chunksOf } from '../parameters.js';
import { may, postHeads } from './access.js';
import { blameOf, toInput } from './input.js';
import type { Parts } from './parts.js';
import { createdPost, permitCreating, writeArgs } from './write.js';

export const uploadMedia = (parts: Parts): Endpoint =>
  endpoint({
    methods: ['POST'],
    summary: 'Upload a file',
    returns: 'created',
    body: 'file',
    args: writeArgs(parts, true),
    async permit(call, params) {
      permitCreating(call, parts, params);
      if (!params.post) return;
      const [parent] = await postHeads(call.site, [params.post]);
      if (!parent || parent.type === parts.type.name) throw invalidParam('post', 'There is no such post.');
      allow(call.actor, may(call, 'edit', parent), 'rest_cannot_edit', 'add files to this post');
    },
    async run(call, { alt_text: alt, ...params }) {
      const { site, actor } = call;
      const { title, parent, status, ...rest } = await toInput(site, parts, params);
      const options = withoutUndefined({ title, alt, parent: parent ?? undefined, as: actor });
      const { id } = await addMedia(site, sentFile(call), options).catch((error) => {
        if (!(error instanceof UploadError)) return blaming(blameOf(parts))(error);
        throw new RestError(400, 'rest_upload_sideload_error', error.message);
      });
      if (Object.keys(rest).length > 0 || (status && status !== 'publish')) {
        // The right to upload includes describing the upload, though an attachment counts as published.
        const { edit, editPublished } = parts.type.capabilities;
        const as = {
          id: actor.id,
          can: (one: string) => one === edit || one === editPublished || actor.can(one),
        };
        await storePost(site, parts.type, { ...rest, id, status }, { as }).catch(async (error) => {
          await deletePost(site, parts.type, id);
          blaming(blameOf(parts))(error);
        });
      }
      const reply = await createdPost(call, parts, id);
      return { ...reply, headers: { ...reply.headers, 'X-WP-Upload-Attachment-ID': String(id) } };
    },
  });

/** The part `file` of a form, or else the whole body. */
function sentFile({ request, files }: Call): MediaFile {
  const { headers } = request;
  const refuse = (code: string, message: string, status = 400): never => {
    throw new RestError(status, `rest_upload_${code}`, message);
  };
  const refuseSize = (name: string): never =>
    refuse('file_too_big', tooLarge(name, MAX_UPLOAD_BYTES).message, 413);
  const hash = headers.get('content-md5')?.trim();
  if (/^multipart\/form-data/i.test(headers.get('content-type') ?? '')) {
    const {
      name,
      path,
      tooLarge: isOver,
    } = files.find(({ field }) => field === 'file') ??
    refuse('no_data', 'The form has no file named "file".');
    if (isOver) refuseSize(name);
    return hash
      ? { name, stream: Readable.from(checked(() => createReadStream(path), hash)) }
      : { name, path };
  }
  const disposition = headers.get('content-disposition');
  const isEmpty = !request.body || headers.get('content-length') === '0';
  if (isEmpty || !(disposition || headers.has('content-type'))) refuse('no_data', 'No file was sent.');
  const example = 'Content-Disposition: attachment; filename="cat.jpg"';
  const name =
    fileNameIn(disposition ?? refuse('no_content_disposition', `Name the file in a header: ${example}.`)) ||
    refuse('invalid_disposition', `Write the header like this: ${example}.`);
  if (Number(headers.get('content-length')) > MAX_UPLOAD_BYTES) refuseSize(name);
  return { name, stream: Readable.from(checked(() => chunksOf(request), hash)) };
}

/** WordPress wants the hash in hexadecimal, and the header's standard in Base64. */
async function* checked(
  open: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  wanted: string | undefined,
): AsyncGenerator<Uint8Array> {
  const hash = wanted ? createHash('md5') : undefined;
  for await (const chunk of open()) {
    hash?.update(chunk);
    yield chunk;
  }
  const digest = hash?.digest();
  if (digest && digest.toString('hex') !== wanted?.toLowerCase() && digest.toString('base64') !== wanted)
    throw new RestError(412, 'rest_upload_hash_mismatch', 'The file does not have the hash in Content-MD5.');
}

/** The file name in a Content-Disposition header, without folders. */
function fileNameIn(header: string): string {
  const encoded = /(?:^|;)\s*filename\*\s*=\s*utf-8'[^']*'([^;]+)/i.exec(header)?.[1];
  const [, quoted, bare = ''] =
    /(?:^|;)\s*filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/i.exec(header) ?? [];
  const plain = quoted?.replace(/\\(["\\])/g, '$1') ?? bare;
  // A header arrives as Latin-1, though most clients write UTF-8 into it.
  const asUtf8 = Buffer.from(plain, 'latin1').toString();
  const name = encoded ?? (asUtf8.includes('\ufffd') ? plain : asUtf8);
  return decodePercent(name)
    .trim()
    .replace(/^.*[/\\]/s, '');
}
