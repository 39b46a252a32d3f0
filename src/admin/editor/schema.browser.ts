import { type Extensions, Mark, Node } from '@tiptap/core';
import { Image } from '@tiptap/extension-image';
import { Table, TableCell, TableHeader, TableRow } from '@tiptap/extension-table';
import { StarterKit } from '@tiptap/starter-kit';
import { KeptMarkup, keptOf, seal, unseal } from './kept.browser.js';
import { InlineSource, Source } from './source.browser.js';
import { tagName } from './tags.browser.js';

const TEXT_TAGS = [
  'cite',
  'code',
  'del',
  'ins',
  'kbd',
  'mark',
  'q',
  's',
  'small',
  'strike',
  'sub',
  'sup',
  'u',
];

/** Whether following the address would run nothing. */
export function isSafeAddress(address: string): boolean {
  return !/^(?:javascript|vbscript|data):/i.test(address.replace(/[\s\p{Cc}]/gu, ''));
}

// Tiptap's own link adds `target` and `rel`, and links addresses that stand alone to be embedded.
const Link = Mark.create({
  name: 'link',
  inclusive: false,
  keepOnSplit: false,
  addAttributes: () => ({
    href: {
      default: '',
      parseHTML: (element) => element.getAttribute('href'),
      renderHTML: ({ href }) => (isSafeAddress(href) ? { href } : {}),
    },
  }),
  parseHTML: () => [
    { tag: 'a[href]', getAttrs: (element) => isSafeAddress(element.getAttribute('href') ?? '') && null },
  ],
  renderHTML: ({ HTMLAttributes }) => ['a', HTMLAttributes, 0],
});

/** Any other element around text. */
const InlineElement = Mark.create({
  name: 'element',
  excludes: '',
  addAttributes: () => ({
    name: { default: 'span', rendered: false, parseHTML: (element) => element.localName },
  }),
  parseHTML: () => [...TEXT_TAGS, 'span[data-kept]'].map((tag) => ({ tag })),
  renderHTML: ({ mark: { attrs }, HTMLAttributes }) => [
    TEXT_TAGS.includes(attrs.name) ? attrs.name : 'span',
    HTMLAttributes,
    0,
  ],
});

/** A character that was stored in another way than it would be written, such as `&#91;` for `[`. */
const Spelling = Mark.create({
  name: 'spelling',
  inclusive: false,
  keepOnSplit: false,
  addAttributes: () => ({ shown: { rendered: false }, stored: { rendered: false } }),
  parseHTML: () => [
    {
      tag: 'span[data-spelling]',
      getAttrs: (element) => unseal<Record<string, string>>(element.getAttribute('data-spelling')) ?? false,
    },
  ],
  renderHTML: ({ mark }) => ['span', { 'data-spelling': seal(mark.attrs) }, 0],
});

/** A `div`, `figure` or the like. */
const Container = Node.create({
  name: 'container',
  group: 'block',
  content: 'block+',
  defining: true,
  parseHTML: () => [
    {
      tag: 'div[data-container]',
      getAttrs: (element) => (unseal(element.getAttribute('data-kept')) ? null : false),
    },
  ],
  renderHTML: ({ node, HTMLAttributes }) => [
    'div',
    { ...HTMLAttributes, 'data-container': tagName(keptOf(node).open ?? '') },
    0,
  ],
});

// Unlike Tiptap's code block, it may hold marks.
const Preformatted = Node.create({
  name: 'preformatted',
  group: 'block',
  content: 'inline*',
  code: true,
  defining: true,
  parseHTML: () => [{ tag: 'pre', preserveWhitespace: 'full' }],
  renderHTML: ({ HTMLAttributes }) => ['pre', HTMLAttributes, 0],
});

const PlainTable = Table.extend({
  // Tiptap's Tab adds a row at the end, which leaves a keyboard no way out.
  addKeyboardShortcuts() {
    return { ...this.parent?.(), Tab: () => this.editor.commands.goToNextCell() };
  },
});

/** What a document can hold. */
export const contentExtensions: Extensions = [
  StarterKit.configure({
    code: false,
    codeBlock: false,
    link: false,
    strike: false,
    underline: false,
    // It would change the document when the cursor moves.
    trailingNode: false,
    dropcursor: { color: 'var(--accent)' },
  }),
  Image.configure({ inline: true, allowBase64: true }),
  PlainTable,
  TableRow,
  TableHeader,
  TableCell,
  Link,
  InlineElement,
  Spelling,
  Container,
  Preformatted,
  Source,
  InlineSource,
  KeptMarkup,
];
