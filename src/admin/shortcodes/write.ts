import { isDeepStrictEqual } from 'node:util';
import { escapeText } from 'entities';
import type { Fields, Values } from '../../fields/field.js';
import type { ShortcodeUse } from '../../web/text/shortcode-parser.js';
import { spellingsOf } from '../../web/text/shortcodes.js';

function quoted(value: string): string {
  const text = escapeText(value).replace(/[[\]\r\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text.replaceAll('"', '&quot;')}"`;
}

/** A shortcode as it stands in content. Defaults are left out, and what `old` has beside the fields is kept. */
export function writeShortcode(
  name: string,
  fields: Fields,
  values: Values,
  inner: string | undefined,
  old?: ShortcodeUse,
): string {
  const known = Object.keys(fields).flatMap(spellingsOf);
  const own = Object.entries(fields).flatMap(([key, field]): [string, string][] =>
    field.compute || isDeepStrictEqual(values[key], field.read(undefined))
      ? []
      : [[spellingsOf(key)[0], field.cell.write(values[key])]],
  );
  const others = [...(old?.named ?? [])].filter(([key]) => !known.includes(key));
  const attributes = [
    ...(old?.positional ?? []).map(quoted),
    ...[...own, ...others].map(([key, value]) => `${key}=${quoted(value)}`),
  ];
  return `[${[name, ...attributes].join(' ')}]${inner === undefined ? '' : `${inner}[/${name}]`}`;
}
