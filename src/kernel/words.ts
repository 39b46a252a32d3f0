import { fold } from './text.js';

// Scripts that are written without spaces between the words, and Korean, which joins particles to them.
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{Script=${script}}`)
  .join('')
  .concat('ー');
const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu;
const RUN = new RegExp(`([${UNSPACED}]+)|[^${UNSPACED}]+`, 'gu');
const MAX_WORD_LENGTH = 64;

/**
 * The words of a text as search knows them. Unspaced text becomes overlapping pairs of characters and
 * then its last one, so any stretch of it is a phrase. In a query the text may go on after the last
 * character, so `open` leaves that one out.
 */
export function wordsOf(text: string, { open = false } = {}): string[] {
  const folded = fold(text);
  if (!/[^\t-~]/.test(folded)) return folded.match(/[a-z0-9]{1,64}/g) ?? [];
  const words: string[] = [];
  let endsInPair = false;
  for (const word of folded.match(WORD) ?? []) {
    for (const [run, unspaced] of word.matchAll(RUN)) {
      const letters = [...run];
      const step = unspaced ? 1 : MAX_WORD_LENGTH;
      for (let at = 0; at < letters.length; at += step) {
        words.push(letters.slice(at, at + Math.max(step, 2)).join(''));
      }
      endsInPair = unspaced !== undefined && letters.length > 1;
    }
  }
  return open && endsInPair ? words.slice(0, -1) : words;
}
