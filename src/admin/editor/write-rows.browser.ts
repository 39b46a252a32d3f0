import type { Node } from '@tiptap/pm/model';
import { type Kept, keptOf } from './kept.browser.js';
import { tagName } from './tags.browser.js';

const HEAD: Kept = { open: '<thead>', close: '</thead>' };
const BODY: Kept = { open: '<tbody>', close: '</tbody>' };

/** The rows of a table within their sections, for which the schema has no node. */
export function writeRows(table: Node, writeRow: (row: Node) => string): string {
  const stored = table.children.map((row) => keptOf(row).section);
  const hasSections = stored.some(Boolean) || !keptOf(table).open;
  let html = '';
  let current: Kept | undefined;
  const end = (): string => (current ? (current.tail ?? '') + current.close : '');

  function sectionOf(row: Node, index: number): Kept | undefined {
    const own = stored[index];
    if (!hasSections || (keptOf(row).open && !own)) return undefined;
    const isHeader = row.children.every((cell) => cell.type.name === 'tableHeader');
    const wasHeader = row.children.every((cell) => tagName(keptOf(cell).open ?? '') === 'th');
    if (isHeader && !wasHeader && index === 0) return stored.find(named('thead')) ?? HEAD;
    const leftHead = named('thead')(own) && wasHeader && !isHeader;
    if (own && !leftHead) return own;
    if (current && !named('thead')(current)) return current;
    const next = stored.slice(index + 1).find(Boolean);
    return !leftHead && named('thead')(next) ? next : (stored.slice(index).find(named('tbody')) ?? BODY);
  }

  for (const [index, row] of table.children.entries()) {
    const section = sectionOf(row, index);
    if (section?.open !== current?.open || section?.index !== current?.index) {
      html += end() + (section ? (section.gap ?? '') + section.open : '');
      current = section;
    }
    html += (keptOf(row).gap ?? '') + writeRow(row);
  }
  return html + end();
}

function named(name: string): (section: Kept | undefined) => boolean {
  return (section) => tagName(section?.open ?? '') === name;
}
