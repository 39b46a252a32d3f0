import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { t } from '../../kernel/translate.js';
import { type Kind, kindOfExtension, splitName } from './kinds.js';
import { refusal } from './upload-error.js';

const MARKUP = /^\s*<(?:!doctype|!--|\?xml|\?php|html|head|body|script|svg|iframe)/i;

/** The kind of a file and the extension to store it under. Throws unless name and content agree on an allowed one. */
export async function identify(name: string, path: string): Promise<{ kind: Kind; extension: string }> {
  const { fileTypeFromFile } = await import('file-type');
  const signature = (await fileTypeFromFile(path).catch(ifCutShort))?.ext;
  const extension = splitName(name).extension || (signature ?? '');
  if (signature === 'heic' || extension === 'heic' || extension === 'heif')
    throw refusal(name, (file) =>
      t('"{name}" is a HEIC photo, which most browsers cannot show. Export it as JPEG and try again.', file),
    );

  const kind = kindOfExtension(extension);
  if (!kind) {
    throw refusal(name, (file) =>
      t(
        '"{name}" is a kind of file that cannot be uploaded. Use a JPEG, PNG, GIF, WebP or AVIF image, audio, video, a PDF, an office document, a zip archive or plain text.',
        file,
      ),
    );
  }
  // Text can start like a binary format by chance, as a list of BMWs does like a bitmap.
  const isText = kind.signatures.length === 0;
  if (isText ? signature !== 'pdf' && (await isPlainText(path)) : kind.signatures.includes(signature ?? ''))
    return { kind, extension };
  throw refusal(name, (file) =>
    signature && kindOfExtension(signature)
      ? t('"{name}" is not what its name says: it holds a .{ending} file. Rename it and try again.', {
          ...file,
          ending: signature,
        })
      : t('"{name}" is not what its name says: its content is not that of a .{ending} file.', {
          ...file,
          ending: extension,
        }),
  );
}

// A file that ends in the middle of its header has no kind. A fault of the disk is another matter.
function ifCutShort(error: unknown): undefined {
  if (error instanceof Error && 'syscall' in error) throw error;
  return undefined;
}

async function isPlainText(path: string): Promise<boolean> {
  const start = await buffer(createReadStream(path, { end: 65_535 }));
  const mark = start.toString('hex', 0, 2);
  const text = new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(
    start,
  );
  return !/[^\P{Cc}\t\n\v\f\r\x7f-\x9f]/u.test(text) && !MARKUP.test(text);
}
