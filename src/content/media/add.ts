import { Readable } from 'node:stream';
import { escapeText } from 'entities';
import { z } from 'zod';
import type { Ref } from '../../fields/kinds/reference.js';
import type { Media } from '../../fields/media.js';
import { issuesOf, own, withoutUndefined } from '../../kernel/check.js';
import { NotFoundError, ValidationError } from '../../kernel/errors.js';
import { listOf } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { mediaOf } from '../../query/media.js';
import type { Store } from '../../query/store.js';
import type { Actor } from '../../users/roles.js';
import { idOf, type PostInput, refShape, textShape } from '../input.js';
import { neededTo, requireCapabilities } from '../permissions.js';
import { savePost } from '../save-post.js';
import { identify } from './identify.js';
import { isAccepted, isImage, splitName } from './kinds.js';
import { discard, type MediaStore } from './placement.js';
import { type MediaFile, withFileOnDisk } from './receive.js';
import { storeFile } from './store-file.js';
import { refusal } from './upload-error.js';

export { removeFiles } from './placement.js';
export type { MediaFile } from './receive.js';
export { tooLarge, UploadError } from './upload-error.js';

/** The size of the largest file that is taken, unless `maxSize` says otherwise. */
export const MAX_UPLOAD_BYTES = 256 * 1024 * 1024;

/** What to do with a file, and which files to take. */
export interface AddMediaOptions {
  /** The post to attach it to. */
  readonly parent?: Ref;
  /** Makes it the parent's featured image. */
  readonly featured?: boolean;
  /** The default is the file's name without its extension. */
  readonly title?: string;
  readonly alt?: string;
  /** Plain text. */
  readonly caption?: string;
  /** Narrows the allowed kinds: `image/*`, `application/pdf` or `.pdf`. */
  readonly accept?: readonly string[];
  /** In bytes. */
  readonly maxSize?: number;
  /** Checks that this user may upload files and edit the parent. */
  readonly as?: Actor;
}

const named = z.object({ name: z.string() });
const argumentsShape = z.object({
  file: z.union(
    [
      named.extend({ path: z.string() }),
      named.extend({ content: z.instanceof(Uint8Array) }),
      named.extend({ stream: z.instanceof(Readable) }),
    ],
    'Expected a name, and a path, content or stream',
  ),
  options: z
    .strictObject({
      parent: refShape,
      featured: z.boolean(),
      title: textShape,
      alt: textShape,
      caption: textShape,
      accept: z.array(z.string().regex(/[./]/, 'Expected a form such as image/*, application/pdf or .pdf')),
      maxSize: z.number().positive(),
      as: z.unknown(),
    })
    .partial()
    .refine(({ featured, parent }) => !featured || parent, 'A featured image needs a "parent"'),
});

/** Stores a file and creates its attachment, all or nothing. Throws an `UploadError` for a file that it refuses. */
export async function addMedia(
  store: MediaStore,
  file: MediaFile,
  options: AddMediaOptions = {},
): Promise<Media> {
  const issues = issuesOf(argumentsShape, { file, options });
  if (issues.length > 0) throw new ValidationError('The file', issues);
  // A stream that fails before it is read would end the process. Reading it reports the failure.
  const stream = 'stream' in file ? file.stream.on('error', () => undefined) : undefined;
  try {
    await checkRights(store, options);
    const limit = options.maxSize ?? MAX_UPLOAD_BYTES;
    return await withFileOnDisk(file, limit, (path) => addFromDisk(store, file.name, path, options));
  } finally {
    stream?.destroy();
  }
}

/** Returns the parent, if there is to be one. */
async function checkRights(
  { db, schema }: Store,
  { parent, as: actor }: AddMediaOptions,
): Promise<{ id: number; type: string } | undefined> {
  requireCapabilities(actor, 'upload a file', [schema.type('attachment').capabilities.create]);
  if (parent === undefined) return undefined;
  const row = await db.kysely
    .selectFrom('posts')
    .select(['id', 'type', 'author_id', 'status', 'previous_status'])
    .where('id', '=', idOf(parent))
    .executeTakeFirst();
  const type = row && schema.types.get(row.type);
  if (!row || !type)
    throw new NotFoundError(
      t('There is no post {parent} to attach the file to.', { parent: String(idOf(parent)) }),
    );
  if (actor)
    requireCapabilities(actor, `add a file to this ${type.name}`, neededTo('edit', type, row, actor));
  return row;
}

async function addFromDisk(
  store: MediaStore,
  name: string,
  path: string,
  options: AddMediaOptions,
): Promise<Media> {
  const { accept = [], featured, title, alt, caption = '' } = options;
  const { kind, extension } = await identify(name, path);
  if (!isAccepted(kind, accept))
    throw refusal(name, (file) =>
      t('"{name}" is a kind of file that is not accepted here. Use {kinds}.', {
        ...file,
        kinds: describeAccept(accept),
      }),
    );
  if (featured && !isImage(kind))
    throw refusal(name, (file) => t('"{name}" is not an image, so it cannot be the featured image.', file));

  const { fields, added } = await storeFile(store, { name, path, kind, extension });
  try {
    return await saveAttachment(store, options, {
      title:
        title ||
        splitName(name)
          .stem.replace(/\p{Cc}/gu, '')
          .normalize('NFC'),
      excerpt: escapeText(caption),
      fields: withoutUndefined({ ...fields, alt }),
    });
  } catch (error) {
    await discard(store, added);
    throw error;
  }
}

function describeAccept(accept: readonly string[]): string {
  const kinds = {
    'image/*': t('image files'),
    'audio/*': t('audio files'),
    'video/*': t('video files'),
    'text/*': t('text files'),
  };
  return listOf(
    accept.map((form) => own(kinds, form) ?? form),
    'disjunction',
  );
}

function saveAttachment(store: Store, options: AddMediaOptions, input: PostInput): Promise<Media> {
  const { as: actor, featured } = options;
  return store.write(async () => {
    // The parent may have changed while the image was worked on.
    const parent = await checkRights(store, options);
    // An attachment is always published, so the right to upload includes that.
    const { publish } = store.schema.type('attachment').capabilities;
    const uploader: Actor | undefined = actor && {
      id: actor.id,
      can: (capability) => capability === publish || actor.can(capability),
    };
    const whole = { ...input, status: 'publish', parent: parent?.id ?? null } as const;
    const post = await savePost(store, 'attachment', whole, { as: uploader });
    if (featured && parent)
      await savePost(store, parent.type, { id: parent.id, image: post.id }, { as: actor });
    return mediaOf(post) as Media;
  });
}
