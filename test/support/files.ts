import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

/** What `picture({ location: true })` writes beside its coordinates. */
export const PLACE = 'Secret Cove';

/** A blue picture whose top left quarter, as stored, is red. */
export async function picture({
  width = 400,
  height = 300,
  format = 'jpeg',
  orientation,
  location,
  profile,
} = {}) {
  const block = (width, height, background) => ({ create: { width, height, channels: 3, background } });
  const corner = block(Math.ceil(width / 2), Math.ceil(height / 2), 'red');
  const image = sharp(block(width, height, 'blue')).composite([{ input: corner, left: 0, top: 0 }]);
  if (orientation) image.withMetadata({ orientation });
  if (profile) image.withIccProfile(profile);
  if (location) {
    image.withExif({ IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1', GPSMapDatum: PLACE } });
    image.withXmp(`<x:xmpmeta xmlns:x="adobe:ns:meta/">${PLACE}</x:xmpmeta>`);
  }
  return image.toFormat(format).toBuffer();
}

/** Three frames: red, green and blue. */
export async function animation({ width = 400, height = 200, format = 'gif' } = {}) {
  const frames = ['red', 'green', 'blue'].map((background) =>
    sharp({ create: { width, height, channels: 3, background } })
      .png()
      .toBuffer(),
  );
  return sharp(await Promise.all(frames), { join: { animated: true } })
    .toFormat(format, { delay: [100, 200, 300] })
    .toBuffer();
}

/** The corner of a `picture` that is red, such as `top left`. */
export async function redCorner(content) {
  const { data, info } = await sharp(content)
    .resize(8, 8, { fit: 'fill' })
    .raw()
    .toBuffer({ resolveWithObject: true });
  const corners = { 'top left': 9, 'top right': 14, 'bottom left': 49, 'bottom right': 54 };
  return Object.keys(corners).find((name) => data[corners[name] * info.channels] > 180);
}

/** A PDF with one empty page. */
export const pdf = () =>
  Buffer.from(`%PDF-1.4
1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj
2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj
3 0 obj <</Type /Page /Parent 2 0 R /MediaBox [0 0 200 200]>> endobj
trailer <</Root 1 0 R>>
%%EOF
`);

/** Silence, as a WAV file with 8,000 one-byte samples a second. */
export function sound({ samples = 8000 } = {}) {
  const file = Buffer.alloc(44 + samples, 128);
  file.write('RIFF....WAVEfmt ');
  file.writeUInt32LE(36 + samples, 4);
  file.write('1000000001000100401f0000401f000001000800', 16, 'hex');
  file.write('data', 36);
  file.writeUInt32LE(samples, 40);
  return file;
}

/** The start of a HEIC photo: enough to tell its kind. */
export const heic = () => Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic', 'latin1');

/** The paths of all files under a folder. */
export const filesIn = (folder) =>
  (existsSync(folder) ? readdirSync(folder, { recursive: true }) : [])
    .filter((path) => statSync(join(folder, path)).isFile())
    .sort();
