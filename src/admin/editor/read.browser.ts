import type { Node, Schema } from '@tiptap/pm/model';
import { TableMap } from '@tiptap/pm/tables';
import { type Kept, keptOf } from './kept.browser.js';
import { type Markup, parseMarkup, sourceOf, standsAlone, trimMarkup } from './markup.browser.js';
import { type Piece, splitPieces } from './pieces.browser.js';
import { isOpaque, readInline } from './read-inline.browser.js';
import { getAttribute } from './tags.browser.js';
import { type Layout, writeContent, writePiece } from './write.browser.js';

const EDITABLE_BLOCKS =
  /^(?:paragraph|heading|list|list-item|quote|image|table|code|preformatted|separator)$/;
const CONTAINERS = /^(?:div|figure|figcaption|section|article|aside|header|footer|address|center)$/;
const TYPES = new Map([
  ['blockquote', 'blockquote'],
  ['ul', 'bulletList'],
  ['ol', 'orderedList'],
  ['li', 'listItem'],
  ['tr', 'tableRow'],
  ['td', 'tableCell'],
  ['th', 'tableHeader'],
]);

/** Stored content as a document. A piece is editable only if writing it again gives the very same text. */
export function readContent(schema: Schema, content: string): { doc: Node; layout: Layout } {
  const { pieces, tail } = splitPieces(parseMarkup(content), true);
  const layout: Layout = { blocks: content.includes('<!-- wp:'), tail };
  const reader = new Reader(schema);
  const nodes = pieces.map((piece, index) => {
    const source = sourceOf(piece.parts);
    const place = { gap: piece.gap, index };
    const node = keep(reader.block(piece, true), { open: '' }, place);
    return writePiece(node, layout) === source ? node : schema.node('source', { source, kept: place });
  });
  const doc = schema.node('doc', null, nodes.length > 0 ? nodes : [schema.node('paragraph')]);
  if (writeContent(doc, layout) === content) return { doc, layout };
  const whole = schema.node('source', { source: content });
  return { doc: schema.node('doc', null, [whole]), layout: { ...layout, tail: '' } };
}

function keep(node: Node, defaults: Kept, added: Kept): Node {
  return node.type.create({ ...node.attrs, kept: { ...defaults, ...keptOf(node), ...added } }, node.content);
}

class Reader {
  readonly #schema: Schema;

  constructor(schema: Schema) {
    this.#schema = schema;
  }

  /** A node that can stand wherever a paragraph can. */
  block(piece: Piece, classic: boolean): Node {
    const node = this.#piece(piece, classic);
    return node?.type.isInGroup('block')
      ? node
      : this.#schema.node('source', { source: sourceOf(piece.parts) });
  }

  #piece({ parts }: Piece, classic: boolean): Node | undefined {
    const [first] = parts;
    if (first?.kind === 'block') return this.#commented(first);
    if (first && standsAlone(first)) return this.#element(first, classic);
    const isSource =
      parts.every((part) => isOpaque(part) || part.source.trim() === '') && parts.some(isOpaque);
    if (isSource || /^\[[a-z][\w-]*\s*\/?\]$/.test(sourceOf(parts))) return undefined;
    return this.#make('paragraph', {}, readInline(this.#schema, parts, classic ? 'break' : 'space'));
  }

  #commented({ name, open, close, children }: Markup): Node | undefined {
    const { lead, inner, tail } = trimMarkup(children);
    const [only] = inner;
    if (!EDITABLE_BLOCKS.test(name) || inner.length !== 1 || only?.kind !== 'element') return undefined;
    const node = this.#element(only, false);
    return node && keep(node, {}, { block: { name, open: open + lead, close: tail + close } });
  }

  #element(part: Markup, classic: boolean): Node | undefined {
    const { name, open, close, children } = part;
    if (name === 'hr') return this.#make('horizontalRule', { kept: { open } }, []);
    if (!close) return undefined;
    if (/^(?:p|pre|h[1-6])$/.test(name)) return this.#textblock(part, classic);
    if (name === 'table') return this.#table(part, classic);
    const type = CONTAINERS.test(name) ? 'container' : TYPES.get(name);
    if (!type) return undefined;

    const { pieces, tail } = splitPieces(children, classic);
    if (type === 'container' && pieces.length === 0) return undefined;
    const holdsBlocks = !/^(?:ul|ol|tr)$/.test(name);
    const content = pieces.map((piece, index) => {
      const node = holdsBlocks ? this.block(piece, classic) : this.#piece(piece, classic);
      return node && keep(node, {}, { gap: piece.gap, index });
    });
    // The schema wants a paragraph here. An empty one is not written.
    const needsParagraph = name === 'li' ? content[0]?.type.name !== 'paragraph' : content.length === 0;
    if (holdsBlocks && needsParagraph) content.unshift(this.#schema.node('paragraph'));
    const count = (key: string): number => Number.parseInt(getAttribute(open, key) ?? '', 10) || 1;
    const [start, colspan, rowspan] = [count('start'), count('colspan'), count('rowspan')];
    if (Math.min(colspan, rowspan) < 1 || Math.max(colspan, rowspan) > 1000) return undefined;
    return this.#make(type, { start, colspan, rowspan, kept: { open, close, tail } }, content);
  }

  #textblock({ name, open, close, children }: Markup, classic: boolean): Node | undefined {
    if (name === 'pre') {
      return this.#make(
        'preformatted',
        { kept: { open, close } },
        readInline(this.#schema, children, 'literal'),
      );
    }
    const { lead, inner, tail } = trimMarkup(children);
    return this.#make(
      name === 'p' ? 'paragraph' : 'heading',
      { level: Number(name[1]), kept: { open, close, lead, tail, wasEmpty: inner.length === 0 } },
      readInline(this.#schema, inner, classic ? 'break' : 'space'),
    );
  }

  #table({ open, close, children }: Markup, classic: boolean): Node | undefined {
    const row = (piece: Piece, added: Kept): Node | undefined => {
      const node = this.#piece(piece, classic);
      return node && keep(node, {}, { ...added, gap: piece.gap });
    };
    const { pieces, tail } = splitPieces(children, classic);
    const rows = pieces.flatMap((piece, index) => {
      const [part] = piece.parts;
      if (!part || !/^t(?:head|body|foot)$/.test(part.name)) return [row(piece, {})];
      const inner = splitPieces(part.children, classic);
      const section = { open: part.open, close: part.close, gap: piece.gap, tail: inner.tail, index };
      return inner.pieces.map((each) => row(each, { section }));
    });
    const table = this.#make('table', { kept: { open, close, tail } }, rows);
    // The table plugin would fill the holes of a ragged table at the first edit.
    return table && !TableMap.get(table).problems ? table : undefined;
  }

  #make(name: string, attributes: object, content: readonly (Node | undefined)[]): Node | undefined {
    if (!content.every((child) => child !== undefined)) return undefined;
    const node = this.#schema.nodes[name]?.create(attributes, content);
    return node?.type.validContent(node.content) ? node : undefined;
  }
}
