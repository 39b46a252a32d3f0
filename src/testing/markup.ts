import type { fromHtml } from 'hast-util-from-html';

export type Root = ReturnType<typeof fromHtml>;
type Node = Root | Root['children'][number];
export type Element = Extract<Node, { type: 'element' }>;

/** The elements of these kinds inside a node, in the order of the page. */
export function elementsIn(node: Node, ...tags: readonly string[]): Element[] {
  return ('children' in node ? node.children : []).flatMap((child) => {
    if (child.type !== 'element') return [];
    return [...(tags.includes(child.tagName) ? [child] : []), ...elementsIn(child, ...tags)];
  });
}

export function textIn(node: Node): string {
  if (node.type === 'text') return node.value;
  return 'children' in node ? node.children.map(textIn).join('') : '';
}

/** A label's or button's words, without the mark of a required field. */
export const wordsIn = (node: Node): string =>
  textIn(node)
    .replace(/\s+/g, ' ')
    .replace(/\*\s*$/, '')
    .trim();
