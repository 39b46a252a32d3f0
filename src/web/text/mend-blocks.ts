// The same comments as WordPress's parser finds.
const START = /<!--\s+(\/)?wp:(?:[a-z][a-z0-9_-]*\/)?[a-z][a-z0-9_-]*\s+(\{|\/?-->)/g;
const ATTRIBUTES_END = /\}\s+\/?-->/g;

/**
 * Content in which each block ends. The parser gives all the rest of the text to each block that does not, and
 * searches all the rest for each whose attributes do not, so a short text could fill the memory.
 */
export function mendBlocks(content: string): string {
  let [text, open] = [content, 0];
  START.lastIndex = 0;
  for (let start = START.exec(text); start; start = START.exec(text)) {
    let ending = start[2];
    if (ending === '{') {
      ATTRIBUTES_END.lastIndex = START.lastIndex;
      ending = ATTRIBUTES_END.exec(text)?.[0];
      if (ending) START.lastIndex = ATTRIBUTES_END.lastIndex;
    }
    if (!ending) {
      const rest = text.slice(start.index).replace(START, (found) => found.replace('{', '&#123;'));
      text = text.slice(0, start.index) + rest;
      START.lastIndex = start.index;
    } else if (!ending.endsWith('/-->')) open += start[1] ? -1 : 1;
    // The parser stops at a closer too many.
    if (open < 0) return text;
  }
  return text + '<!-- /wp:group -->'.repeat(open);
}
