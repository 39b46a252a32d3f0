import type { StoredFields } from '../../fields/catalogue.js';
import type { Field, Fields, Values } from '../../fields/field.js';
import { isRecord, toList } from '../../kernel/check.js';
import { fromSeconds, readDate, readTime, USUAL_FORMAT, writeDate } from './dates.js';

// Between the values of fields and ACF's, which are the same in its meta and in its API. Groups and rows are not here.

/** The parts of what an icon picker holds. */
export const ICON_FIELDS: StoredFields = {
  source: {
    kind: 'choice',
    choices: { dashicons: 'Dashicons', media_library: 'Media library', url: 'Web address' },
  },
  name: { kind: 'text', showIf: { source: { notIn: ['media_library', 'url'], exists: true } } },
  image: { kind: 'image', showIf: { source: 'media_library' } },
  url: { kind: 'url', label: 'Address', showIf: { source: 'url' } },
};

const iconPart = (source: unknown): string =>
  source === 'media_library' ? 'image' : source === 'url' ? 'url' : 'name';

const isIcon = ({ kind, options }: Field): boolean => kind === 'group' && options.acf?.type === 'icon_picker';

/** Whether each thing that it holds is a value of its own to ACF. */
export const hasParts = (field: Field): boolean => field.inner !== undefined && !isIcon(field);

export const acfName = (name: string, field: Field | undefined): string => field?.options.acf?.name ?? name;

/** Whether ACF's name for a field is that of another beside it. Only the key in a post tells which a value is for. */
export const isTwin = (name: string, fields: Fields): boolean =>
  acfName(name, fields[name]) !== name && Object.hasOwn(fields, acfName(name, fields[name]));

function fromRgba(text: string): string {
  const [, ...parts] = /^rgba?\(\s*(\d+),\s*(\d+),\s*(\d+)(?:,\s*([\d.]+))?\s*\)$/i.exec(text.trim()) ?? [];
  const bytes = [...parts.slice(0, 3).map(Number), Math.round(Number(parts[3] ?? 1) * 255)];
  if (parts.length === 0 || !bytes.every((byte) => byte <= 255)) return text;
  return `#${Buffer.from(bytes).toString('hex')}`.replace(/ff$/, '');
}

function toRgba(colour: string): string {
  const [red, green, blue, alpha = 255] = Buffer.from(colour.slice(1), 'hex');
  return `rgba(${red},${green},${blue},${Number((alpha / 255).toFixed(2))})`;
}

function itemFromAcf(field: Field, value: unknown): unknown {
  const { kind, options, form } = field;
  if (isRecord(value)) {
    if (isIcon(field)) return value.value ? { source: value.type, [iconPart(value.type)]: value.value } : '';
    if (kind === 'link' && !value.url && !value.title) return '';
    if (kind === 'mapPoint' && !value.lat && !value.lng && !value.address) return '';
    return form.source ? (value.id ?? value.ID ?? value.term_id ?? value) : value;
  }
  // ACF 4 wrote "null" where nothing was chosen.
  const isNone = value === 'null' && !(kind === 'choice' && !field.toText('null').startsWith('null'));
  if (value === false && kind !== 'boolean') return '';
  if (form.source) return isNone || Number(value) === 0 ? '' : value;
  if (typeof value !== 'string') return value;
  if (kind === 'choice') return isNone ? '' : value;
  if (kind === 'date' && options.acf?.format) return readDate(value, options.acf.format);
  if (kind === 'dateTime' || kind === 'time')
    return readTime(fromSeconds(value).replace(kind === 'time' ? /^.*T/ : /^$/, ''));
  return kind === 'colour' ? fromRgba(value) : value;
}

/** What a field accepts for one of ACF's values. An empty one is `''`, or for a list `[]`. */
export function fromAcf(field: Field, value: unknown): unknown {
  // A list from which PHP has removed an item has gaps in its keys, and arrives as an object.
  const isList = isRecord(value) && Object.keys(value).every((key) => /^\d+$/.test(key));
  const items = toList(isList ? Object.values(value) : (value ?? ''))
    .map((item) => itemFromAcf(field, item))
    .filter((item) => item !== '');
  return field.options.many || items.length > 1 ? items : (items[0] ?? '');
}

function itemToAcf(field: Field, value: unknown): unknown {
  const { kind, options } = field;
  if (isIcon(field)) {
    const { source, [iconPart((value as Values).source)]: chosen } = value as Values;
    return chosen ? { type: source, value: chosen } : null;
  }
  if (kind === 'date') return writeDate(String(value), options.acf?.format ?? USUAL_FORMAT);
  if (kind === 'colour' && (options.acf?.format === 'rgba' || String(value).length > 7))
    return toRgba(String(value));
  return field.toMeta?.(value) ?? value;
}

/** ACF's form of a value that its field has read. */
export function toAcf(field: Field, value: unknown): unknown {
  if (value === null) return null;
  return Array.isArray(value) ? value.map((item) => itemToAcf(field, item)) : itemToAcf(field, value);
}
