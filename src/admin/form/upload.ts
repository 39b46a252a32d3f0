import { addMedia, MAX_UPLOAD_BYTES, tooLarge } from '../../content/media/add.js';
import type { PickerSource } from '../../fields/form/form.js';
import type { Media } from '../../fields/media.js';
import type { FormFile } from '../../web/forms/multipart.js';
import type { Visit } from '../visit.js';

/** Puts a file that came with a form into the library. Throws an `UploadError`. */
export async function storeUpload(
  { admin, user }: Visit,
  file: FormFile,
  limits: Pick<PickerSource, 'accept' | 'maxSize'> = {},
  parent?: number,
): Promise<Media> {
  const { accept, maxSize } = limits;
  if (file.tooLarge) throw tooLarge(file.name, Math.min(maxSize ?? Infinity, MAX_UPLOAD_BYTES));
  return addMedia(admin, { name: file.name, path: file.path }, { accept, maxSize, parent, as: user });
}
