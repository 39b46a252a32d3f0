import type { Mark, Node } from '@tiptap/pm/model';
import { keptOf } from './kept.browser.js';
import { escapeText, setAttribute } from './tags.browser.js';

const TAGS: Readonly<Record<string, string>> = { bold: 'strong', italic: 'em', link: 'a' };

/** The content of one paragraph or heading. In classic text a line end is a line break. */
export function writeInline(parent: Node, classic: boolean): string {
  let html = '';
  const open: Mark[] = [];
  const closeFrom = (depth: number): string => open.splice(depth).reverse().map(closeTag).join('');

  for (const [index, node] of parent.children.entries()) {
    const marks = node.marks.filter((mark) => mark.type.name !== 'spelling').sort(byNesting);
    const ended = open.findIndex((mark) => !mark.isInSet(marks));
    if (ended >= 0) html += closeFrom(ended);
    for (const mark of marks.filter((each) => !each.isInSet(open))) {
      html += openTag(mark);
      open.push(mark);
    }
    if (node.isText) html += writeText(node, parent.maybeChild(index + 1)?.text ?? '', classic);
    else if (node.type.name === 'image') html += writeImage(node);
    else if (node.type.name === 'hardBreak')
      html += writeBreak(node, classic && html.slice(-1).trim() !== '');
    else html += node.attrs.source;
  }
  return html + closeFrom(0);
}

/** Stored marks nest as they did, and new ones go inside them, a link first. */
function byNesting(first: Mark, second: Mark): number {
  const rank = (mark: Mark): number => keptOf(mark).index ?? (mark.type.name === 'link' ? 1e9 : 2e9);
  return rank(first) - rank(second);
}

const nameOf = (mark: Mark): string => TAGS[mark.type.name] ?? mark.attrs.name;
const closeTag = (mark: Mark): string => keptOf(mark).close ?? `</${nameOf(mark)}>`;

function openTag(mark: Mark): string {
  const tag = keptOf(mark).open ?? `<${nameOf(mark)}>`;
  return mark.type.name === 'link' ? setAttribute(tag, 'href', mark.attrs.href) : tag;
}

function writeText({ text = '', marks }: Node, following: string, classic: boolean): string {
  const spelling = marks.find((mark) => mark.type.name === 'spelling');
  if (!spelling) return escapeText(text);
  const { shown, stored } = spelling.attrs;
  // A line end that was a space in a block would be a line break here.
  if (classic && stored.includes('\n')) return escapeText(text);
  // What was typed after a bare & or < could turn it into an entity or a tag.
  const isAmbiguous = stored === shown && shown.length === 1 && /&#?\w+;|<[a-z/!?]/i.test(text + following);
  return isAmbiguous ? escapeText(text) : text.split(shown).map(escapeText).join(stored);
}

function writeBreak(node: Node, lineEndWillDo: boolean): string {
  const { open = '<br>', tail = '' } = keptOf(node);
  return (open || (lineEndWillDo ? '' : '<br>')) + tail;
}

export function writeImage(node: Node): string {
  const { open } = keptOf(node);
  let tag = open ?? '<img />';
  for (const name of open ? ['alt'] : ['src', 'alt', 'width', 'height']) {
    tag = setAttribute(tag, name, node.attrs[name]?.toString() ?? null);
  }
  return tag;
}
