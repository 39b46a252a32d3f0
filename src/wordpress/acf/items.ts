import { createHash } from 'node:crypto';
import { isRecord } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import { isOn, listOf, numberOf, recordOf, recordsOf, type Settings, textOf } from './settings.js';

// What ACF defines, in the one form that its JSON, its posts and the posts of its version 4 are all brought to.

export const GROUP = 'acf-field-group';
export const POST_TYPE = 'acf-post-type';
export const TAXONOMY = 'acf-taxonomy';
export const OPTIONS_PAGE = 'acf-ui-options-page';

export type Sort = typeof GROUP | typeof POST_TYPE | typeof TAXONOMY | typeof OPTIONS_PAGE;

/** A rule of a location, which has `param`, or of conditional logic, which has `field`. */
export interface Rule {
  readonly param?: string;
  readonly field?: string;
  readonly operator: string;
  readonly value: string;
}

/** All rules of one of the lists must pass. */
export type Rules = readonly (readonly Rule[])[];

export interface AcfLayout extends Settings {
  readonly key: string;
  readonly name: string;
  readonly label: string;
  readonly sub_fields: readonly AcfField[];
}

export interface AcfField extends AcfLayout {
  readonly type: string;
  readonly layouts: readonly AcfLayout[];
  readonly conditional_logic: Rules;
}

/** A field group, post type, taxonomy or options page. */
export interface Item {
  readonly sort: Sort;
  readonly key: string;
  readonly title: string;
  readonly isActive: boolean;
  readonly order: number;
  readonly settings: Settings;
  readonly fields: readonly AcfField[];
  readonly location: Rules;
  /** The site whose ids its rules hold, where that is known. */
  readonly source?: string;
}

/** Says what came in differently, with the group or field that it is about. */
export type Note = (reason: string, example: string) => void;

const OLD_PARAMS: Readonly<Record<string, string>> = {
  ef_media: 'attachment',
  ef_taxonomy: 'taxonomy',
  ef_user: 'user_role',
  user_type: 'current_user_role',
};

export const madeKey = (prefix: string, from: string): string =>
  `${prefix}_${createHash('sha256').update(from).digest('hex').slice(0, 13)}`;

export const inOrder = (records: readonly Settings[]): Settings[] =>
  records.toSorted((a, b) => (numberOf(a.order_no) ?? 0) - (numberOf(b.order_no) ?? 0));

/** Before version 5, rules were one list, with either numbers of groups or a word for "all" or "any". */
function listsOf(given: unknown): Settings[][] {
  if (!isRecord(given) || !('rules' in given)) return listOf(given).map(recordsOf);
  if (!isOn(given.status, true)) return [];
  const rules = inOrder(recordsOf(given.rules));
  const listOfRule = (rule: Settings): unknown =>
    numberOf(rule.group_no) ?? (given.allorany === 'any' ? rule : 0);
  return [...groupBy(rules, listOfRule).values()];
}

function toRules(given: unknown, subject: 'param' | 'field'): Rules {
  const toRule = (rule: Settings): Rule => {
    const name = textOf(rule[subject]);
    return {
      [subject]: Object.hasOwn(OLD_PARAMS, name) ? OLD_PARAMS[name] : name,
      operator: textOf(rule.operator) || '==',
      value: typeof rule.value === 'boolean' ? String(Number(rule.value)) : textOf(rule.value),
    };
  };
  return listsOf(given)
    .map((list) => list.map(toRule).filter((rule) => rule[subject]))
    .filter((list) => list.length > 0);
}

function toLayout({ order_no: _order, ...given }: Settings, prefix: string, place: string): AcfLayout {
  const key = textOf(given.key) || madeKey(prefix, place);
  return {
    ...given,
    key,
    name: textOf(given.name).trim(),
    label: textOf(given.label),
    sub_fields: toFields(given.sub_fields, key),
  };
}

function toFields(given: unknown, parent: string): AcfField[] {
  return recordsOf(given).map((field, at) => {
    const own = toLayout(field, 'field', `${parent} ${textOf(field.name) || at}`);
    return {
      ...own,
      type: textOf(field.type) || 'text',
      layouts: recordsOf(field.layouts).map((one) =>
        toLayout(one, 'layout', `${own.key} ${textOf(one.name)}`),
      ),
      conditional_logic: toRules(field.conditional_logic, 'field'),
    };
  });
}

/** An item from the form that ACF's JSON has. */
export function toItem(sort: Sort, given: Settings): Item {
  const {
    key,
    title,
    active,
    menu_order,
    fields,
    location,
    options,
    modified: _modified,
    ...settings
  } = given;
  const ownKey = textOf(key) || madeKey('group', `${sort} ${textOf(title)}`);
  return {
    sort,
    key: ownKey,
    title: textOf(title),
    isActive: isOn(active, true),
    order: Math.trunc(numberOf(menu_order) ?? 0),
    settings: { ...settings, ...recordOf(options) },
    fields: toFields(fields, ownKey),
    location: toRules(location, 'param'),
  };
}

/** Each field, and then all that it holds. */
export const allFields = (fields: readonly AcfField[]): AcfField[] =>
  fields.flatMap((field) => [
    field,
    ...[field, ...field.layouts].flatMap((holder) => allFields(holder.sub_fields)),
  ]);
