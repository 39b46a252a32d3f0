/** A kind of file that may be uploaded. */
export interface Kind {
  readonly mimeType: string;
  readonly extensions: readonly string[];
  /** What `file-type` may call its content. Text has no signature. */
  readonly signatures: readonly string[];
}

function kind(mimeType: string, extensions: string, signatures = extensions): Kind {
  return { mimeType, extensions: extensions.split(' '), signatures: signatures.split(' ').filter(Boolean) };
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';

// Nothing that a browser would run belongs here: no HTML, SVG, XML or JavaScript.
const KINDS: readonly Kind[] = [
  kind('image/jpeg', 'jpg jpeg jpe jfif', 'jpg'),
  kind('image/png', 'png apng'),
  kind('image/gif', 'gif'),
  kind('image/webp', 'webp'),
  kind('image/avif', 'avif'),
  kind('video/mp4', 'mp4 m4v'),
  kind('video/quicktime', 'mov', 'mov mp4'),
  kind('video/webm', 'webm'),
  kind('video/matroska', 'mkv'),
  kind('video/ogg', 'ogv'),
  kind('video/mpeg', 'mpg mpeg', 'mpg'),
  kind('video/x-msvideo', 'avi'),
  kind('audio/mpeg', 'mp3'),
  kind('audio/mp4', 'm4a m4b', 'm4a m4b mp4'),
  kind('audio/aac', 'aac'),
  kind('audio/ogg', 'ogg oga opus'),
  kind('audio/wav', 'wav'),
  kind('audio/flac', 'flac'),
  kind('application/pdf', 'pdf'),
  kind(`${OFFICE}.wordprocessingml.document`, 'docx'),
  kind(`${OFFICE}.spreadsheetml.sheet`, 'xlsx'),
  kind(`${OFFICE}.presentationml.presentation`, 'pptx'),
  kind(`${OPEN_DOCUMENT}.text`, 'odt'),
  kind(`${OPEN_DOCUMENT}.spreadsheet`, 'ods'),
  kind(`${OPEN_DOCUMENT}.presentation`, 'odp'),
  kind('application/msword', 'doc', 'cfb'),
  kind('application/vnd.ms-excel', 'xls', 'cfb'),
  kind('application/vnd.ms-powerpoint', 'ppt', 'cfb'),
  kind('application/rtf', 'rtf'),
  kind('application/epub+zip', 'epub'),
  kind('application/zip', 'zip'),
  kind('text/plain', 'txt', ''),
  kind('text/csv', 'csv', ''),
  kind('text/tab-separated-values', 'tsv', ''),
  kind('text/vtt', 'vtt', ''),
];

/** A file's name without its folders, as its stem and its extension in lower case. */
export function splitName(name: string): { stem: string; extension: string } {
  const base = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1).trim();
  const extension = /\.([a-z\d]{1,10})$/i.exec(base)?.[1] ?? '';
  return {
    stem: extension ? base.slice(0, -extension.length - 1) : base,
    extension: extension.toLowerCase(),
  };
}

export const kindOfExtension = (extension: string): Kind | undefined =>
  KINDS.find(({ extensions }) => extensions.includes(extension));

export const isImage = ({ mimeType }: Kind): boolean => mimeType.startsWith('image/');

export const IMAGE_EXTENSIONS: readonly string[] = KINDS.filter(isImage).flatMap(
  ({ extensions }) => extensions,
);

/** Whether a kind is one of `image/*`, `application/pdf` or `.pdf`. An empty list takes any. */
export function isAccepted({ mimeType, extensions }: Kind, accept: readonly string[]): boolean {
  const forms = ['*/*', mimeType, mimeType.replace(/\/.*/, '/*'), ...extensions.map((one) => `.${one}`)];
  return accept.length === 0 || accept.some((form) => forms.includes(form.trim().toLowerCase()));
}
