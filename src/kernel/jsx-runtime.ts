// JSX that writes text at once. The types of elements and attributes are Hono's, whose own renderer builds a tree first.
import type { JSX } from 'hono/jsx/jsx-runtime';
import { escapeHtml, type Html, isUnsafeUrl, Markup } from './html.js';

export type { JSX };

type Props = Readonly<Record<string, unknown>>;

interface Attribute {
  /** ` name="`, or nothing for one that is never written. */
  readonly start: string;
  readonly isFlag: boolean;
  readonly isAddress: boolean;
}

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));
const VOID = words('area base br col embed hr img input link meta source track wbr');
const ADDRESSES = words('href src action formaction poster data xlink:href');
const FLAGS = words(`allowfullscreen async autofocus autoplay checked controls default defer disabled download
  formnovalidate hidden inert ismap itemscope loop multiple muted nomodule novalidate open playsinline readonly
  required reversed selected`);
const SPELLINGS = new Map([
  ['className', 'class'],
  ['htmlFor', 'for'],
  ['httpEquiv', 'http-equiv'],
]);
const MAX_KNOWN = 2000;

const dashed = (name: string): string => name.replace(/[A-Z]/g, '-$&').toLowerCase();
const attributes = new Map<string, Attribute>();
const tags = new Map<string, { open: string; close: string; isVoid: boolean }>();

function attributeNamed(key: string): Attribute {
  const name =
    SPELLINGS.get(key) ?? (/^(stroke|fill|stop|font|clip)[A-Z](?!athUnits)/.test(key) ? dashed(key) : key);
  const isWritten = /^[a-z_:][\w:.-]*$/i.test(name) && name !== 'key' && name !== 'ref';
  const plain = name.toLowerCase();
  const attribute = {
    start: isWritten ? ` ${name}="` : '',
    isFlag: FLAGS.has(plain),
    isAddress: ADDRESSES.has(plain),
  };
  if (attributes.size < MAX_KNOWN) attributes.set(key, attribute);
  return attribute;
}

function tagNamed(name: string): { open: string; close: string; isVoid: boolean } {
  if (!/^[a-z][\w:.-]*$/i.test(name)) throw new TypeError(`"${name}" is not the name of an element.`);
  const tag = { open: `<${name}`, close: `</${name}>`, isVoid: VOID.has(name) };
  if (tags.size < MAX_KNOWN) tags.set(name, tag);
  return tag;
}

const styleOf = (rules: object): string =>
  Object.entries(rules)
    .flatMap(([name, value]) =>
      value === null || value === undefined ? [] : `${name.startsWith('--') ? name : dashed(name)}:${value}`,
    )
    .join(';');

/** An address that would run a script is left out. */
function attributeText(key: string, value: unknown): string {
  const { start, isFlag, isAddress } = attributes.get(key) ?? attributeNamed(key);
  if (!start || typeof value === 'function') return '';
  if (isFlag && typeof value === 'boolean') return value ? `${start}"` : '';
  const text = typeof value === 'string' ? value : key === 'style' ? styleOf(value as object) : String(value);
  return isAddress && isUnsafeUrl(text) ? '' : `${start}${escapeHtml(text)}"`;
}

export const Fragment = ({ children }: { children?: Html }): JSX.Element => children as JSX.Element;

export function jsx(name: string | ((props: never) => unknown), props: Props): JSX.Element {
  const markup = new Markup();
  if (name === Fragment) markup.add(props.children);
  else if (typeof name === 'function') markup.defer(() => name(props as never));
  else {
    const { open, close, isVoid } = tags.get(name) ?? tagNamed(name);
    let text = open;
    for (const key in props) {
      const value = props[key];
      if (value !== undefined && value !== null && key !== 'children' && key !== 'dangerouslySetInnerHTML')
        text += attributeText(key, value);
    }
    markup.tail = text + (isVoid ? '/>' : '>');
    if (!isVoid) {
      markup.add(props.children);
      markup.tail +=
        ((props.dangerouslySetInnerHTML as { __html?: string } | undefined)?.__html ?? '') + close;
    }
  }
  return markup as unknown as JSX.Element;
}

export { jsx as jsxs, jsx as jsxDEV };
