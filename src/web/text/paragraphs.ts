import { autop } from '@wordpress/autop';

// Markup, or white space at the edge of a line, is what needs all of `autop`'s thirty passes.
const NEEDS_CARE = /[<\r]|^\s|\s$|[^\S\n]\n|\n[^\S\n]/;

/** Below this length no text takes long. */
const SHORT = 500;
/** How many times over the text may be searched for the ends of its tags. */
const MAX_PASSES = 200;
const LONG_SPACE = /(?<!\s)\s{200,}/g;
const OPENING = /<(script|style|svg|math|pre)|<[a-z/]|\[(?:audio|video)/g;

/** Classic text with its paragraphs and line breaks, as WordPress makes them. */
export function withParagraphs(text: string): string {
  if (text !== '' && !NEEDS_CARE.test(text))
    return `<p>${text.replace(/\n+/g, (ends) => (ends.length > 1 ? '</p>\n<p>' : '<br />\n'))}</p>\n`;
  if (text.length < SHORT) return autop(text);
  // The time that `autop` takes grows with the square of a stretch of white space, and of the tags that never end.
  return isTangled(text) ? text : autop(text.replace(LONG_SPACE, shortSpace));
}

const shortSpace = (space: string): string =>
  space.includes('\n') ? (space.indexOf('\n') < space.lastIndexOf('\n') ? '\n\n' : '\n') : ' ';

function isTangled(text: string): boolean {
  let left = MAX_PASSES * text.length;
  const distanceTo = (end: string, from: number): number =>
    (text.indexOf(end, from) + 1 || text.length) - from;
  for (const { 1: name, index } of text.matchAll(OPENING)) {
    left -= distanceTo('>', index);
    // For each <pre> the whole text is copied, which is far quicker than searching it.
    if (name) left -= name === 'pre' ? text.length / 10 : distanceTo(`</${name}>`, index);
    if (left < 0) return true;
  }
  return false;
}
