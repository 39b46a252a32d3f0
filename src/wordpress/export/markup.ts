import { unserialize } from '../php.js';
import { MORE, type More } from '../wxr/extension.js';
import type { Meta } from '../wxr/records.js';

const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** XML has no way to write control characters, and a parser turns a carriage return into a line feed. */
function cdata(text: string): string {
  const safe = text.replace(FORBIDDEN, '').replaceAll(']]>', ']]]]><![CDATA[>');
  return `<![CDATA[${safe.replaceAll('\r', ']]>&#13;<![CDATA[')}]]>`;
}

export const attribute = (text: string): string =>
  text.replace(FORBIDDEN, '').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** An element on a line of its own, as WordPress's simplest parser needs it. */
export const element = (name: string, value: string | number, attributes = ''): string =>
  `<${name}${attributes}>${typeof value === 'number' ? value : cdata(value)}</${name}>\n`;

/** An element for each value that is given, with the prefix before its name. */
export function elements(
  prefix: string,
  values: Readonly<Record<string, string | number | undefined>>,
): string {
  let xml = '';
  for (const name in values) if (values[name] !== undefined) xml += element(prefix + name, values[name]);
  return xml;
}

export function metaElements(name: string, meta: Meta): string {
  const each = meta.map(([meta_key, text]) => {
    const clean = text.replace(FORBIDDEN, '');
    // Serialized PHP states the lengths of its strings.
    const meta_value = clean === text ? text : (unserialize(clean)?.repaired ?? clean);
    return `<${name}>\n${elements('wp:', { meta_key, meta_value })}</${name}>\n`;
  });
  return each.join('');
}

/** Nothing, if all its values are empty. */
export function moreElement(more: More): string {
  const given = Object.entries(more).filter(([, value]) =>
    typeof value === 'object' ? Object.keys(value).length > 0 : value,
  );
  return given.length > 0 ? element(MORE, JSON.stringify(Object.fromEntries(given))) : '';
}

/** Plain text as the HTML that WordPress keeps a title or a name in. */
export const toHtml = (text: string): string =>
  text
    .replace(/&(?=#?\w)/g, '&#038;')
    .replace(/&(?!#038;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

export const toWordPressTime = (time: string): string => time.replace('T', ' ');
