import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { distinct } from '../kernel/collections.js';
import { markedEncoding } from '../kernel/encoding.js';
import { inEachLanguage } from '../kernel/language.js';
import { shorten } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import { type Question, SheetError } from './question.js';

const CODE_PAGES: Readonly<Record<string, string>> = inEachLanguage(() => ({
  'windows-1252': t('Western European'),
  'windows-1250': t('Central European'),
  'windows-1251': t('Cyrillic'),
  'windows-1253': t('Greek'),
  'windows-1254': t('Turkish'),
  'windows-1255': t('Hebrew'),
  'windows-1256': t('Arabic'),
  'windows-1257': t('Baltic'),
  macintosh: 'Mac',
  cp850: 'DOS',
  shift_jis: t('Japanese'),
  gb18030: t('Simplified Chinese'),
  big5: t('Traditional Chinese'),
  'euc-kr': t('Korean'),
}));

// What text looks like when it is read in the wrong code page.
const ACCENTED = '(?:(?![a-zA-Z])\\p{Script=Latin})';
const OTHER_SCRIPT = '(?:(?![\\p{Script=Latin}µ])\\p{L})';
const GARBLED = new RegExp(
  [
    '[\\x80-\\x9f\\ufffdˆ˜ˇ˘˛¸ƒ]',
    `\\p{Ll}(?![A-Z])\\p{Lu}`,
    `${ACCENTED}{4}|(?<!\\p{L})${ACCENTED}{2,3}(?!\\p{L})|(?<![\\p{L}\\d])${ACCENTED}\\d`,
    `[a-zA-Z]${OTHER_SCRIPT}[a-zA-Z]`,
    '\\p{L}(?![’´–—…·\\xa0\\xad])[^\\0-\\x7f\\p{L}\\p{M}\\u3000-\\u30ff\\uff00-\\uffef]\\p{L}',
    '[ÃÂ][\\xa0-\\xbf]',
  ].join('|'),
  'u',
);

/** A file's text, or the question of its code page where the bytes do not tell. */
export function decodeText(bytes: Buffer, named?: string): string | Question {
  if (named !== undefined && !iconv.encodingExists(named))
    throw new SheetError(t('"{named}" is not an encoding that Quoin knows.', { named }));
  const encoding = markedEncoding(bytes) ?? named ?? (isMostlyUtf8(bytes) ? 'utf-8' : guessCodePage(bytes));
  if (!encoding) return askForCodePage(bytes);
  const text = iconv.decode(bytes, encoding);
  const lineAt = (index: number): number => text.slice(0, index).split('\n').length;
  if (text.includes('\0'))
    throw new SheetError(
      t('Line {line} has a null character. Save the file as CSV or xlsx.', {
        line: lineAt(text.indexOf('\0')),
      }),
    );
  const broken = text.indexOf('\ufffd');
  // A replacement character that the file itself holds is no fault of the reading.
  if (broken >= 0 && !bytes.includes(iconv.encode(text, encoding))) {
    throw new SheetError(
      t('Line {line} is not valid {encoding}. Save the file as CSV UTF-8.', {
        line: lineAt(broken),
        encoding,
      }),
    );
  }
  return text;
}

/** One stray byte does not make a file another code page's. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const beyondAscii = bytes.toString().replace(/[\0-\x7f]+/g, '');
  return beyondAscii.replaceAll('\ufffd', '').length > beyondAscii.length * 0.7;
}

/** Statistics need more text than many spreadsheets have, so readings that no language has are ruled out too. */
function guessCodePage(bytes: Buffer): string | undefined {
  const read = (encoding: string): string => iconv.decode(bytes, encoding);
  const isSound = (encoding: string): boolean =>
    iconv.encodingExists(encoding) && !GARBLED.test(read(encoding));
  // Where Windows has these letters, a Mac has its ä, ö and ü.
  const mayBeMac = /\p{L}[ŠšŽžŸ]/u.test(read('windows-1252'));
  const latin = ['windows-1252', 'windows-1250', ...(mayBeMac ? ['macintosh'] : [])].filter(isSound);
  if (distinct(latin.map(read)).length === 1) return latin[0];
  // Among Latin code pages, the statistics follow the language of the plain letters, and not that of the names.
  if (latin.length > 0) return undefined;
  const [best, next] = analyse(bytes);
  const isClear = best && best.confidence >= 30 && best.confidence >= (next?.confidence ?? 0) * 1.5;
  return isClear && !/^(ISO-8859-[129]|windows-125[024]|UTF)/.test(best.name) && isSound(best.name)
    ? best.name
    : undefined;
}

function askForCodePage(bytes: Buffer): Question {
  const seen = new Set<string>();
  const readings = Object.entries(CODE_PAGES).flatMap(([value, name]) => {
    const text = iconv.decode(bytes, value);
    if (text.includes('\ufffd') || seen.has(text)) return [];
    seen.add(text);
    const words = distinct(text.split(/[\s,;"]+/).filter((word) => /[^ -~]/.test(word))).slice(0, 5);
    return { value, label: `${name}: ${shorten(words.join(' '), 60)}`, isGarbled: GARBLED.test(text) };
  });
  return {
    option: 'encoding',
    text: t('The file is not UTF-8, and does not say what it is. Which of these reads rightly?'),
    answers: readings
      .sort((a, b) => Number(a.isGarbled) - Number(b.isGarbled))
      .map(({ value, label }) => ({ value, label })),
  };
}
