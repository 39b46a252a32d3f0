// Reads each format as its own consumer would, and says what in it is more than text.

import { parse as parseCsv } from 'csv-parse/sync';
import { fromHtml } from 'hast-util-from-html';
import ICAL from 'ical.js';
import { SaxesParser } from 'saxes';
import { typeOf } from './crawl.js';

const FORBIDDEN = new Set(['x-evil', 'base', 'object', 'embed', 'iframe']);
const ADDRESSES = new Set(['href', 'src', 'action', 'formAction', 'poster', 'xLinkHref']);
/** The keys of the API that hold HTML, which clients put into their pages. */
const HTML_KEYS = new Set(['rendered', 'name', 'author_name', 'description', 'title', 'my_richText', 'b']);

function readHtml(html, found, options) {
  const walk = (node) => {
    if (node.type === 'text') found.texts.push(node.value);
    const { tagName, properties = {}, children = [] } = node;
    if (FORBIDDEN.has(tagName) || properties.httpEquiv) found.faults.push(`<${tagName}>`);
    for (const [name, value] of Object.entries(properties)) {
      found.texts.push(String(value));
      const runs = ADDRESSES.has(name) && URL.parse(value)?.protocol === 'javascript:';
      if (runs || /^on|^srcdoc$/i.test(name)) found.faults.push(`<${tagName} ${name}>`);
    }
    if (tagName !== 'script') return children.forEach(walk);
    if (/json$/.test(properties.type)) readJson(JSON.parse(children[0].value), found, () => false);
    else if (children.length > 0 || !properties.src?.startsWith('/_assets/')) found.faults.push('<script>');
  };
  walk(fromHtml(html, options));
}

const readFragment = (html, found) =>
  /[<&]/.test(html) ? readHtml(html, found, { fragment: true }) : found.texts.push(html);

function readJson(value, found, isHtml, key) {
  if (typeof value === 'string') return isHtml(key) ? readFragment(value, found) : found.texts.push(value);
  if (typeof value !== 'object' || value === null) return;
  // A field's value is plain text unless it is rich text.
  const test = key === 'meta' ? (name) => name === 'my_richText' || name === 'b' : isHtml;
  for (const [name, part] of Object.entries(value)) readJson(part, found, test, name);
}

function readXml(xml, found) {
  const parser = new SaxesParser();
  let text = '';
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    if (FORBIDDEN.has(name) || 'onx' in attributes) found.faults.push(`<${name}>`);
    found.texts.push(...Object.values(attributes));
  });
  for (const event of ['text', 'cdata'])
    parser.on(event, (more) => {
      text += more;
    });
  parser.on('closetag', ({ name }) => {
    // WordPress keeps titles and names as HTML, and prints them as they are.
    const isName =
      xml.includes('<wp:wxr_version>') &&
      /^title$|^category$|_name$|comment_author$/.test(name) &&
      name !== 'wp:post_name';
    if (isName || /^(?:description|content|\w+:encoded)$/.test(name)) readFragment(text, found);
    else found.texts.push(text);
    text = '';
  });
  parser.write(xml).close();
}

function readCsv(csv, found) {
  for (const cell of parseCsv(csv, { bom: true }).flat()) {
    found.texts.push(cell);
    if (/^\s*[=+@-]/.test(cell)) found.faults.push(`the formula ${cell}`);
  }
}

function readCalendar(text, found) {
  const walk = ([, properties, components]) => {
    for (const [name, , , ...values] of properties) {
      found.texts.push(...values.map(String));
      if (/bcc|evil/.test(name)) found.faults.push(`the property ${name}`);
    }
    components.forEach(walk);
  };
  walk(ICAL.parse(text));
}

/** The `texts` that a reader of this answer gets, and the `faults` that would act on them. Throws if it is malformed. */
export function read(page) {
  const [type, found] = [typeOf(page), { texts: [], faults: [] }];
  // A plugin's own routes promise no HTML.
  const isHtml = (key) => page.url.includes('/wp/v2/') && HTML_KEYS.has(key);
  if (type === 'text/html') readHtml(page.html, found);
  else if (type === 'application/json') readJson(page.json(), found, isHtml);
  else if (type.endsWith('xml')) readXml(page.html, found);
  else if (type === 'text/csv') readCsv(page.html, found);
  else if (type === 'text/calendar') readCalendar(page.html, found);
  else if (type !== 'text/plain' && page.html !== '') throw new Error(`Nothing here reads ${type}.`);
  return found;
}
