import { QuoinError } from '../../kernel/errors.js';
import { readerLanguage } from '../../kernel/language.js';
import { formatNumber } from '../../kernel/numbers.js';
import { shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';

/** A file was refused, and nothing was stored. The message is for the person who chose it. */
export class UploadError extends QuoinError {}

/** `sentence` is given the file's name, shortened. */
export const refusal = (name: string, sentence: (file: { name: string }) => string): UploadError =>
  new UploadError(sentence({ name: shorten(name, 120) }));

/** The refusal of a file that has more than `limit` bytes. */
export function tooLarge(name: string, limit: number): UploadError {
  const units = [t('bytes'), 'KB', 'MB', 'GB'];
  const power = units.findLastIndex((_, index) => index === 0 || limit >= 1024 ** index);
  const amount = Math.floor((limit / 1024 ** power) * 10) / 10;
  return refusal(name, (file) =>
    t('"{name}" is too large. The limit is {size}.', {
      ...file,
      size: `${formatNumber(amount, readerLanguage())} ${units[power]}`,
    }),
  );
}
