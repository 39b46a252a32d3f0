import type { Registry } from '../../kernel/registry.js';

/** What a site can render. */
export interface Renderers {
  readonly shortcodes: Pick<Registry<unknown>, 'get'>;
  readonly blocks: Pick<Registry<unknown>, 'get'>;
}

/** A shortcode or block that nothing renders. */
export interface UnrenderedName {
  readonly kind: 'shortcode' | 'block';
  readonly name: string;
  /** What visitors see of it: its own text, the markup that was saved with it, or nothing. */
  readonly shows: 'text' | 'markup' | 'nothing';
}

const BLOCK = /<!-- wp:([a-z][\w-]*(?:\/[a-z][\w-]*)?) [^<>]*?(\/?)-->/g;
const BRACKETS =
  /<(pre|code|script|style)\b[\s\S]*?(?:<\/\1\s*>|$)|<!--[\s\S]*?(?:-->|$)|<[a-z][^<>]*>|(?<!\[)\[([a-z][\w-]{1,60})((?:[\s/][^[\]]*)?)\]/gi;

/** Brackets are also prose, as in "[sic]" and "[read on]", and only a plugin would know for sure. */
function isShortcode(
  content: string,
  { 0: whole, 2: name = '', 3: rest = '', index }: RegExpExecArray,
): boolean {
  if (/\w\s*=|\/$/.test(rest) || content.includes(`[/${name}]`, index)) return true;
  const [before, after] = [content[index - 1] ?? '\n', content[index + whole.length] ?? '\n'];
  if (/[\w\]]/.test(before) || after === '(') return false;
  if (name.includes('_')) return true;
  if (!/^[a-z]/.test(name) || name === 'sic') return false;
  return rest.trim() === '' || (/[\n>]/.test(before) && /[\n<]/.test(after));
}

/** The shortcodes and blocks in a post's content that this site does not render, each once. */
export function unrenderedIn({ shortcodes, blocks }: Renderers, content: string): UnrenderedName[] {
  const found = new Map<string, UnrenderedName>();
  if (content.includes('<!-- wp:')) {
    for (const [, written = '', isEmpty] of content.matchAll(BLOCK)) {
      const name = written.includes('/') ? written : `core/${written}`;
      // WordPress's own blocks need nothing but the markup that they were saved with.
      if (blocks.get(name) || (!isEmpty && name.startsWith('core/'))) continue;
      found.set(name, { kind: 'block', name, shows: isEmpty ? 'nothing' : 'markup' });
    }
  }
  if (content.includes('[')) {
    for (const match of content.matchAll(BRACKETS)) {
      const name = match[2];
      if (name && !found.has(name) && !shortcodes.get(name) && isShortcode(content, match))
        found.set(name, { kind: 'shortcode', name, shows: 'text' });
    }
  }
  return [...found.values()];
}
