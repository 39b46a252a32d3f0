import type { Nodes } from 'hast';
import { fromParse5 } from 'hast-util-from-parse5';
import { type DefaultTreeAdapterMap, defaultTreeAdapter, Parser, type Token, Tokenizer } from 'parse5';

const MAX_DEPTH = 200;
const MAX_ELEMENTS = 100_000;
const MAX_ATTRIBUTES = 100;
/** How many times its own size HTML may come to. The parser opens each unclosed `<b>` again in each later paragraph. */
const MAX_GROWTH = 4;

function allow(isWithin: boolean): void {
  if (!isWithin) throw new RangeError('The HTML is too tangled to parse.');
}

// Each attribute is compared with all before it, and the tree hears of none until the tag ends.
class BoundedTokenizer extends Tokenizer {
  protected override _leaveAttrName(): void {
    allow((this.currentToken as Token.TagToken).attrs.length < MAX_ATTRIBUTES);
    super._leaveAttrName();
  }
}

/** Parses a piece of HTML as a browser does. Throws a `RangeError` where that would take far more than its length. */
export function parseHtml(html: string): Nodes {
  let [depth, elements, room] = [-1, 0, MAX_GROWTH * html.length + 1000];
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    onItemPush: () => allow(++depth <= MAX_DEPTH),
    onItemPop: () => void depth--,
    // They would go to the <html> or <body> around the piece.
    adoptAttributes: () => undefined,
    createCommentNode(data) {
      allow(++elements <= MAX_ELEMENTS);
      return defaultTreeAdapter.createCommentNode(data);
    },
    createElement(name, namespace, attributes) {
      room -= attributes.reduce((sum, one) => sum + one.name.length + one.value.length + 4, name.length + 2);
      allow(++elements <= MAX_ELEMENTS && room >= 0);
      return defaultTreeAdapter.createElement(name, namespace, attributes);
    },
  };
  const parser = Parser.getFragmentParser<DefaultTreeAdapterMap>(null, {
    treeAdapter,
    scriptingEnabled: false,
  });
  parser.tokenizer = new BoundedTokenizer(parser.options, parser);
  parser.tokenizer.write(html, true);
  // `getFragment` moves the nodes one at a time, each from the front of a list.
  const { childNodes } = parser.document.childNodes[0] as DefaultTreeAdapterMap['element'];
  return fromParse5({ ...treeAdapter.createDocumentFragment(), childNodes });
}
