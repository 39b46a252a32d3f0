import { innerOf, LAYOUT, type StoredField, type StoredFields } from '../../fields/catalogue.js';
import type { Values } from '../../fields/field.js';
import { isRecord, own } from '../../kernel/check.js';
import { allFields, type FieldChange, fieldAt, fieldsIn } from './field-tree.js';
import { toHtml } from './to-html.js';

/** What happened to a post or term beside the move of its value. */
export type Remark = 'displaced' | 'escaped' | 'sanitised';

/** Gives the stored values of a post or term as they have to be once a field has changed. */
export type Conversion = (values: Values, remarks?: Set<Remark>) => Promise<Values>;

const holdsHtml = (field: StoredField): boolean =>
  allFields({ field }).some((one) => one.field.kind === 'richText');

const has = (values: Values, name: string): boolean => (own(values, name) ?? null) !== null;

async function mapItems(value: unknown, map: (item: unknown) => unknown): Promise<unknown> {
  return Array.isArray(value) ? Promise.all(value.map(map)) : map(value);
}

/**
 * Converts what a group, rows or a layout hold. The rows of a layout are those that name it, and a
 * value is taken in either shape, since a group may have been a repeater.
 */
async function inside(
  values: Values,
  name: string,
  holder: StoredField,
  convert: (inner: Values) => Promise<Values>,
): Promise<Values> {
  if (holder.kind === LAYOUT) return values.layout === name ? convert(values) : values;
  if (!has(values, name)) return values;
  return { ...values, [name]: await mapItems(values[name], (row) => (isRecord(row) ? convert(row) : row)) };
}

/** Only rich text is sanitised when it is saved, so whatever else comes to be shown as HTML is made safe here. */
async function withSafeHtml(
  values: Values,
  name: string,
  fields: StoredFields,
  remarks: Set<Remark>,
): Promise<Values> {
  const field = fields[name] as StoredField;
  const inner = innerOf(field);
  if (inner) {
    return inside(values, name, field, async (given) => {
      let row = given;
      for (const part of Object.keys(inner)) row = await withSafeHtml(row, part, inner, remarks);
      return row;
    });
  }
  if (field.kind !== 'richText' || !has(values, name)) return values;
  let keepsOriginal = false;
  const safe = await mapItems(values[name], async (item) => {
    if (typeof item !== 'string') return item;
    const { html, isAltered } = await toHtml(item);
    if (html !== item) remarks.add(isAltered ? 'sanitised' : 'escaped');
    keepsOriginal ||= isAltered;
    return html;
  });
  let aside = `${name}_original`;
  for (let number = 2; has(values, aside) || own(fields, aside); number++)
    aside = `${name}_original_${number}`;
  return { ...values, [name]: safe, ...(keepsOriginal ? { [aside]: values[name] } : {}) };
}

/** What a change does to stored values, if it can do anything. */
export function conversionFor({ next, within, old, name }: FieldChange): Conversion | undefined {
  const fields = fieldsIn(next, within);
  const field = fieldAt(next, [...within, name]);
  const isRenamed = old !== undefined && old.name !== name;
  const becomesHtml = old ? field.kind === 'richText' && old.field.kind !== 'richText' : holdsHtml(field);
  if (!isRenamed && !becomesHtml) return undefined;

  async function convert(values: Values, remarks: Set<Remark>): Promise<Values> {
    const from = old?.name ?? name;
    const isOwn = field.kind === LAYOUT ? values.layout === from : has(values, from);
    let moved = values;
    if (isRenamed && isOwn && field.kind === LAYOUT) moved = { ...values, layout: name };
    else if (isRenamed && isOwn) {
      // What was under the new name already takes the old one, so that nothing is overwritten.
      if (has(values, name)) remarks.add('displaced');
      const entries = Object.entries(values).filter(([key]) => key !== name || has(values, key));
      moved = Object.fromEntries(
        entries.map(([key, value]) => [key === from ? name : key === name ? from : key, value]),
      );
    }
    return becomesHtml || !isOwn ? withSafeHtml(moved, name, fields, remarks) : moved;
  }

  return (all, remarks = new Set()) => {
    const descend = (values: Values, depth: number): Promise<Values> => {
      const step = within[depth];
      if (step === undefined) return convert(values, remarks);
      const holder = fieldAt(next, within.slice(0, depth + 1));
      return inside(values, step, holder, (inner) => descend(inner, depth + 1));
    };
    return descend(all, 0);
  };
}
