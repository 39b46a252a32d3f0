import { Extension } from '@tiptap/core';
import type { Mark, Node } from '@tiptap/pm/model';
import type { BlockComments } from './block-comments.browser.js';
import { alignmentOf } from './tags.browser.js';

/** How a node or mark was stored. One that was made in the editor has none of it. */
export interface Kept {
  /** The opening tag with all its attributes. It is empty for a classic paragraph at the top level. */
  readonly open?: string;
  readonly close?: string;
  readonly block?: BlockComments;
  /** Its number among its siblings, or for a mark in its paragraph. */
  readonly index?: number;
  /** The white space before it, after its opening tag, and before its closing tag. */
  readonly gap?: string;
  readonly lead?: string;
  readonly tail?: string;
  readonly wasEmpty?: boolean;
  /** The `thead`, `tbody` or `tfoot` of a row. */
  readonly section?: Kept;
}

export const keptOf = (item: Node | Mark): Kept => item.attrs.kept ?? {};

// Cut and paste carries what is kept. The secret stops another page from hiding markup in the clipboard.
const SECRET = crypto.getRandomValues(new Uint32Array(4)).join('');

export const seal = (value: unknown): string => SECRET + JSON.stringify(value);

export function unseal<Value>(sealed: string | null): Value | null {
  return sealed?.startsWith(SECRET) ? JSON.parse(sealed.slice(SECRET.length)) : null;
}

const TYPES = `paragraph heading blockquote bulletList orderedList listItem horizontalRule hardBreak preformatted
  container table tableRow tableCell tableHeader image source inlineSource bold italic link element`;

/** Stored attributes travel as data, and are never set on an element of the admin. */
export const KeptMarkup = Extension.create({
  name: 'keptMarkup',
  addGlobalAttributes: () => [
    {
      types: TYPES.split(/\s+/),
      attributes: {
        kept: {
          default: null,
          keepOnSplit: false,
          parseHTML: (element) => unseal<Kept>(element.getAttribute('data-kept')),
          renderHTML: ({ kept }: { kept?: Kept | null }) =>
            kept ? { 'data-kept': seal(kept), 'data-align': alignmentOf(kept.open ?? '') || null } : {},
        },
      },
    },
  ],
});
