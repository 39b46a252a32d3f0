import type { Mark, Node, Schema } from '@tiptap/pm/model';
import { type Markup, standsAlone } from './markup.browser.js';
import { decodeEntities, escapeText, getAttribute } from './tags.browser.js';

/** What a line end in stored text means. */
export type LineEnds = 'break' | 'space' | 'literal';

const NOT_TEXT = /^(?:audio|button|canvas|map|math|noscript|object|picture|select|svg|template|video)$/;
const SPECIAL = /(&#?\w+;|[&<>\u00a0]|[ \t]*\r?\n[ \t\r\n]*)/;
const MARKS = new Map([
  ['strong', 'bold'],
  ['b', 'bold'],
  ['em', 'italic'],
  ['i', 'italic'],
  ['a', 'link'],
]);

/** Whether it is shown as source, for having no text to edit. */
export function isOpaque(part: Markup): boolean {
  if (part.kind !== 'element') return part.kind !== 'text';
  if (part.name === 'br') return false;
  if (part.name === 'img') return !getAttribute(part.open, 'src');
  return part.children.length === 0 || NOT_TEXT.test(part.name) || [part, ...part.children].some(standsAlone);
}

/** The content of one paragraph or heading. */
export function readInline(schema: Schema, content: readonly Markup[], lineEnds: LineEnds): Node[] {
  const nodes: Node[] = [];
  let index = 0;

  function readText(source: string, marks: readonly Mark[]): void {
    for (const stored of source.split(SPECIAL).filter(Boolean)) {
      const endsLine = stored.includes('\n') && lineEnds !== 'literal';
      const before = nodes.at(-1);
      if (endsLine && before?.type.name === 'hardBreak' && !before.attrs.kept.tail) {
        nodes[nodes.length - 1] = before.type.create(
          { kept: { ...before.attrs.kept, tail: stored } },
          null,
          before.marks,
        );
      } else if (endsLine && lineEnds === 'break') {
        nodes.push(schema.node('hardBreak', { kept: { open: '', tail: stored } }, undefined, marks));
      } else {
        const shown = endsLine ? ' ' : decodeEntities(stored);
        const spelling =
          escapeText(shown) === stored ? undefined : schema.mark('spelling', { shown, stored });
        nodes.push(schema.text(shown, spelling?.addToSet(marks) ?? marks));
      }
    }
  }

  function markFor({ name, open, close }: Markup, outer: readonly Mark[]): Mark {
    const kept = { open, close, index: index++ };
    const href = getAttribute(open, 'href');
    const type = name === 'a' && href === null ? undefined : MARKS.get(name);
    return type && !outer.some((mark) => mark.type.name === type)
      ? schema.mark(type, { kept, href })
      : schema.mark('element', { kept, name });
  }

  function read(parts: readonly Markup[], marks: readonly Mark[]): void {
    for (const part of parts) {
      const { open, source } = part;
      if (part.kind === 'text') readText(source, marks);
      else if (isOpaque(part)) nodes.push(schema.node('inlineSource', { source }, undefined, marks));
      else if (part.name === 'br') nodes.push(schema.node('hardBreak', { kept: { open } }, undefined, marks));
      else if (part.name === 'img') {
        const shown = ['src', 'alt', 'width', 'height'].map((name) => [name, getAttribute(open, name)]);
        nodes.push(schema.node('image', { ...Object.fromEntries(shown), kept: { open } }, undefined, marks));
      } else read(part.children, markFor(part, marks).addToSet(marks));
    }
  }

  read(content, []);
  return nodes;
}
