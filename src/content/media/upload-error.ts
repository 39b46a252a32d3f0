import { QuoinError } from '../../kernel/errors.js';
import { shorten } from '../../kernel/text.js';

/** A file was refused, and nothing was stored. The message is for the person who chose it. */
export class UploadError extends QuoinError {}

export const refusal = (name: string, reason: string): UploadError =>
  new UploadError(`"${shorten(name, 120)}" ${reason}`);

/** The refusal of a file that has more than `limit` bytes. */
export function tooLarge(name: string, limit: number): UploadError {
  const units = ['bytes', 'KB', 'MB', 'GB'];
  const power = units.findLastIndex((_, index) => index === 0 || limit >= 1024 ** index);
  const amount = Math.floor((limit / 1024 ** power) * 10) / 10;
  return refusal(name, `is too large. The limit is ${amount} ${units[power]}.`);
}
