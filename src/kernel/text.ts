import { decodeHTML, escapeText } from 'entities';
import { remembering } from './collections.js';
import { t } from './translate.js';

// Only marks that readers treat as optional. Japanese voicing marks and Indic vowel signs make other letters.
const ACCENTS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u0652]/g;
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
};
const isAscii = (text: string): boolean => !/[^ -~\t\n\r]/.test(text);
const plainLetters = (text: string): string =>
  text.replace(/[ßæœøłđðþıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);

// Normalizing sorts each run of marks, in a time that grows with its square. Unicode takes 30 to be more than any text has.
const PILED_MARKS = /([\p{M}\uff9e\uff9f]{30})[\p{M}\uff9e\uff9f]+/gu;

/** `text.normalize`, for text from outside. */
export const normalize = (text: string, form: 'NFC' | 'NFKC' | 'NFKD'): string =>
  (text.length > 1000 ? text.replace(PILED_MARKS, '$1') : text).normalize(form);

/** The form in which text is compared and sorted: without case or accents. */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  const bare = normalize(text, 'NFKD').toLowerCase().replace(ACCENTS, '').replaceAll('\0', '');
  return normalize(plainLetters(bare), 'NFC');
}

export const MAX_SLUG_LENGTH = 200;

/** The part of an address made from a title. Latin letters lose their accents; other scripts are kept. */
export function slugify(text: string): string {
  const joined = normalize(text, 'NFKC').toLowerCase().replace(/['’]/g, '');
  const latin = normalize(joined.replace(/\p{Script=Latin}\p{M}*/gu, fold), 'NFC');
  const slug = latin.replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-');
  return shorten(slug.replace(/^-/, ''), MAX_SLUG_LENGTH).replace(/-$/, '');
}

/** At most `length` UTF-16 units, without splitting a character. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

/** `sellerPhone` and `seller_phone` become "Seller phone". */
export const humanize = remembering((name): string => {
  const words = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[\s_-]+/g, ' ')
    .trim()
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
});

const INLINE_TAG =
  /<\/?(?:a|abbr|b|cite|code|del|em|i|ins|kbd|mark|q|s|small|span|strong|sub|sup|u)(?:\s[^<>]*)?>/gi;
const HIDDEN = /<!--[\s\S]*?(?:-->|$)|<(script|style|rt|rp)\b[\s\S]*?(?:<\/\1\s*>|$)/gi;

/** The words that a reader of this HTML sees. The result is text, and must be escaped like any other. */
export function htmlToText(html: string): string {
  const bare = html.includes('<')
    ? html
        .replace(HIDDEN, '')
        .replace(INLINE_TAG, '')
        .replace(/<\/?[a-z][^<>]*>/gi, ' ')
    : html;
  return (bare.includes('&') ? decodeHTML(bare) : bare).replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** Plain text as a post's content. It shows as it was typed: no markup, shortcode or embed in it runs. */
export function textToHtml(text: string): string {
  const paragraphs = escapeText(text.replace(/\r\n?/g, '\n'))
    .replaceAll('[', '&#91;')
    .split(/\n\s*\n/);
  return paragraphs
    .flatMap((one) => (one.trim() === '' ? [] : `<p>${one.trim().replaceAll('\n', '<br>')}</p>`))
    .join('\n\n');
}

/** Undoes percent-encoding, and leaves alone what is not valid UTF-8. */
export function decodePercent(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** A sentence that offers the name which was probably meant, or else lists the names. */
export function suggest(wrong: string, names: readonly string[]): string {
  const nearest = names.find((name) => nearlyEqual(wrong.toLowerCase(), name.toLowerCase()));
  if (nearest) return t('Did you mean "{name}"?', { name: nearest });
  if (names.length === 0) return t('None is declared.');
  const some = { names: names.slice(0, 30).join(', ') };
  return names.length > 30 ? t('Use one of: {names}, …', some) : t('Use one of: {names}.', some);
}

// True when the two differ only in a stretch of two letters at most.
function nearlyEqual(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let same = 0;
  while (same < shorter && a[same] === b[same]) same++;
  for (let back = 1; same < shorter && a.at(-back) === b.at(-back); back++) same++;
  return same >= 2 && Math.max(a.length, b.length) - same <= 2;
}

/** The line ends between two places. */
export function countLines(text: string, from: number, to: number): number {
  const part = text.slice(from, to);
  let count = 0;
  for (let at = part.indexOf('\n'); at >= 0; at = part.indexOf('\n', at + 1)) count++;
  return count;
}
