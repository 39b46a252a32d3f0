import type { Element, Nodes } from 'hast';
import type { Schema } from 'hast-util-sanitize';

const words = (text: string): string[] => text.split(/\s+/);
const INLINE = 'a abbr b br cite code del em i ins kbd q s strong sub sup';
const BLOCKS = 'blockquote dd dl dt li ol p pre table tbody td th thead tr ul';
const WEB = ['http', 'https'];

/** What a visitor's comment may hold. */
export const COMMENT_HTML: Schema = {
  tagNames: words(`${INLINE} ${BLOCKS}`),
  attributes: { a: ['href', 'title'], abbr: ['title'] },
  protocols: { href: [...WEB, 'mailto'] },
  required: { a: { rel: 'nofollow ugc' } },
  strip: ['script', 'style'],
};

/** What a user without the capability `unfiltered_html` may write. */
export const CONTENT_HTML: Schema = {
  allowComments: true,
  tagNames:
    words(`${INLINE} ${BLOCKS} address aside audio bdi caption col colgroup details dfn div figcaption figure h1 h2 h3
    h4 h5 h6 hr img mark rp rt ruby samp section small source span summary tfoot time track u var video wbr`),
  attributes: {
    '*': words('className id title lang dir style align width height ariaLabel ariaHidden data*'),
    a: words('href name rel target download'),
    blockquote: ['cite'],
    q: ['cite'],
    img: words('src alt srcSet sizes loading'),
    ol: words('start reversed type'),
    td: words('colSpan rowSpan'),
    th: words('colSpan rowSpan scope'),
    audio: words('src controls loop preload'),
    video: words('src controls loop muted poster preload playsInline'),
    source: words('src type'),
    track: words('src kind label srcLang'),
    time: ['dateTime'],
    details: ['open'],
  },
  protocols: { href: [...WEB, 'mailto', 'tel'], cite: WEB, src: WEB, poster: WEB },
  clobber: [],
  strip: ['script', 'style'],
};

const KNOWN_COMMENT = /^(?: \/?wp:[\w/-]+ (?:\{[^<>]*\} )?\/?|more[^<>]*|nextpage)$/;
const UNSAFE_STYLE = /url\s*\(|image-set|expression|(?<![\w-])position\b|\/\*|[\\@]/i;
// Stand-ins for the characters that blocks, shortcodes and lines are found by, until they are written as entities.
const MARKS = '<>[]\n\r';
const FIRST_STAND_IN = 0xe001;

/** HTML with only what the schema allows. Text without tags stays as it is. */
export async function sanitizeHtml(html: string, schema: Schema): Promise<string> {
  if (!html.includes('<')) return html;
  // Loaded on first use, since most commands never need an HTML parser.
  const [{ parseHtml }, { sanitize }, { toHtml }] = await Promise.all([
    import('./parse-html.js'),
    import('hast-util-sanitize'),
    import('hast-util-to-html'),
  ]);
  try {
    const tree = sanitize(parseHtml(html), schema);
    tighten(tree);
    return toHtml(tree, { characterReferences: { useNamedReferences: true } }).replace(
      /[\ue001-\ue006]/g,
      (standIn) => `&#${MARKS.charCodeAt(standIn.charCodeAt(0) - FIRST_STAND_IN)};`,
    );
  } catch (error) {
    // Markup that is past the parser's limits is kept as text.
    if (error instanceof RangeError) return html.replaceAll('<', '&lt;');
    throw error;
  }
}

function tighten(node: Nodes): void {
  if (node.type === 'element') tightenAttributes(node.properties);
  if (!('children' in node)) return;
  node.children = node.children.filter(
    (child) => child.type !== 'comment' || KNOWN_COMMENT.test(child.value),
  );
  for (const child of node.children) tighten(child);
}

// Content is worked on as text later, which must not find a tag or a shortcode inside an attribute.
function tightenAttributes(properties: Element['properties']): void {
  const hide = (value: string): string =>
    value.replace(/[<>[\]\n\r]/g, (mark) => String.fromCharCode(FIRST_STAND_IN + MARKS.indexOf(mark)));
  if ('style' in properties) {
    const declarations = String(properties.style).split(';');
    properties.style = declarations.filter((one) => !UNSAFE_STYLE.test(one)).join(';') || undefined;
  }
  for (const [name, value] of Object.entries(properties)) {
    if (!/^[\w-]+$/.test(name)) delete properties[name];
    else if (typeof value === 'string') properties[name] = hide(value);
    else if (Array.isArray(value)) properties[name] = value.map((item) => hide(String(item)));
  }
}
