import { z } from 'zod';
import { remembering } from '../kernel/collections.js';
import { escapeRegExp } from '../kernel/text.js';
import { RESERVED_SEGMENTS } from './names.js';

const TAG = /%([a-z0-9_-]+)%/g;

/** Where each date tag stands in a local time. */
export const DATE_TAGS: Readonly<Record<string, readonly [start: number, end: number]>> = {
  year: [0, 4],
  monthnum: [5, 7],
  day: [8, 10],
  hour: [11, 13],
  minute: [14, 16],
  second: [17, 19],
};

const MATCHERS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Object.entries(DATE_TAGS).map(([tag, [start, end]]) => [tag, `\\d{${end - start}}`])),
  post_id: '(?<id>\\d{1,15})',
  postname: '(?<slug>[^/]+?)',
  pagename: '(?:(?:[^/]+/)*(?<parent>[^/]+)/)?(?<slug>[^/]+?)',
  author: '[^/]+',
};

/** Text and tags in turn. */
const piecesOf = remembering((pattern) => pattern.split(TAG));

export const tagsIn = (pattern: string): string[] => piecesOf(pattern).filter((_, index) => index % 2 === 1);

/** The tags of a pattern that stand for a taxonomy's term. */
export const taxonomiesIn = (pattern: string): string[] =>
  tagsIn(pattern).filter((tag) => !(tag in MATCHERS));

export const patternShape = z
  .string()
  .regex(/^\/(?!\/)[^\s?#\\]*$/, 'A permalink pattern starts with one slash, and has no spaces, "?" or "#"')
  .refine((pattern) => {
    const tags = tagsIn(pattern);
    const slugs = tags.filter((tag) => tag === 'postname' || tag === 'pagename').length;
    return slugs <= 1 && new Set(tags).size === tags.length && (slugs === 1 || tags.includes('post_id'));
  }, 'A permalink pattern needs %postname%, %pagename% or %post_id%, and no tag twice')
  .refine((pattern) => !RESERVED_SEGMENTS.has(pattern.split('/')[1] ?? ''), 'Quoin uses this address itself');

export function fillPattern(pattern: string, valueFor: (tag: string) => string): string {
  return piecesOf(pattern).reduce(
    (path, piece, index) => path + (index % 2 === 1 ? valueFor(piece) : piece),
    '',
  );
}

/** Matches paths without their closing slash, and captures `id`, `slug` and the `parent`'s slug. */
export function matcherOf(pattern: string): RegExp {
  const pieces = pattern.replace(/\/$/, '').split(TAG);
  const source = pieces.map((piece, index) => (index % 2 ? (MATCHERS[piece] ?? '.+?') : escapeRegExp(piece)));
  return new RegExp(`^${source.join('')}$`, 'i');
}
