import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { toList } from '../kernel/check.js';
import type { Awaitable } from '../kernel/hooks.js';
import type { Html } from '../kernel/html.js';
import { t } from '../kernel/translate.js';
import { type CellBehaviour, valueCell } from './cell.js';
import type { Condition } from './condition.js';
import {
  type Demand,
  type Display,
  type Field,
  type FieldKey,
  type FieldOptions,
  type Index,
  InvalidValue,
  isBlank,
  type JsonSchema,
  type KeyTypes,
  type Place,
  type Target,
  Unreadable,
} from './field.js';
import { type FormBehaviour, valueForm } from './form/value-form.js';
import { buildField, checkRange } from './options.js';
import { finderIn, lengthFault, MAX_ITEMS } from './size.js';

/** What one value of a field type means. Lists, defaults and empty values are handled for it. */
export interface FieldBehaviour<Value> extends FormBehaviour<Value>, CellBehaviour<Value> {
  /** Reads a value from itself, from text, or from WordPress's form of it. Throws `InvalidValue`. */
  parse(input: unknown): Value;
  /** Returns a message if the value breaks the field's options. Stored values still read when it does. */
  check?(value: Value): string | undefined;
  /** How the whole value is indexed. */
  readonly index?: Index;
  /** Named parts that are indexed apart, and queried as `field.part`. `of` gives `null` for a value that lacks the part. */
  readonly parts?: Readonly<Record<string, Index & { of(value: Value): unknown }>>;
  /** Set when the value is the id of a post, term or user. */
  readonly target?: Target;
  /** Set when the value is HTML, which is then sanitised for those who may not write any. */
  readonly isHtml?: boolean;
  /** The schema of one value for the REST API. The default is text or a number, as its `index` is. */
  readonly json?: JsonSchema;
  toText?(value: Value): string;
  /** The value as WordPress's meta holds it, which `parse` must read. The default is the value itself. */
  toMeta?(value: Value): unknown;
  /** Shows the value to a visitor. The default is its text. */
  show?(value: Value, display: Display): Awaitable<Html>;
}

type OneOrMany<Item, Many> = Many extends true ? readonly Item[] : Item;

/** The options of a field that holds one value or a list of them. */
export type ValueOptions<Value, Many, Default, Required = boolean, If = Condition> = FieldOptions<
  NoInfer<OneOrMany<Value, Many>>
> & {
  readonly required?: Required;
  readonly showIf?: If;
  /** Holds a list of values. */
  readonly many?: Many;
  /** The fewest values of a list, once it has any. */
  readonly minCount?: number;
  readonly maxCount?: number;
  /** The value while none is stored. */
  readonly default?: Default;
};

/** What `default` may be. */
export type DefaultOf<Input, Many> = OneOrMany<Input, Many> | undefined;

/** A field that holds one value or a list of them. */
export type ValueField<Value, Input, Many, Default, Keys = { '': KeyTypes<Value, Input> }> = Field<
  Many extends true ? readonly Value[] : undefined extends Default ? Value | null : Value,
  OneOrMany<Input, Many> | null,
  Keys
>;

/** Makes the fields of one type. */
export type FieldType<Own, Value, Input = Value, Keys = { '': KeyTypes<Value, Input> }> = <
  Many extends boolean = false,
  Default extends DefaultOf<Input, Many> = undefined,
  Required extends boolean = false,
  If extends Condition | undefined = undefined,
>(
  ...options: object extends Own
    ? [options?: Own & ValueOptions<Value, Many, Default, Required, If>]
    : [options: Own & ValueOptions<Value, Many, Default, Required, If>]
) => ValueField<Value, Input, Many, Default, Keys> & Demand<NoInfer<Required>, NoInfer<If>>;

const count = z.int().min(1).optional();

/** Declares a kind of field. `ownOptions` checks, with zod, the options that only this kind takes. */
export function defineFieldType<Own, Value, Input = Value, Keys = { '': KeyTypes<Value, Input> }>(
  kind: string,
  ownOptions: z.ZodRawShape,
  behave: (options: Own) => FieldBehaviour<Value>,
): FieldType<Own, Value, Input, Keys> {
  const shape = { ...ownOptions, many: z.boolean().optional(), minCount: count, maxCount: count };
  const make = (options: Field['options'] = {}): Field =>
    buildField(kind, shape, options, () => fieldOf(kind, options, behave(options as Own)));
  return make as FieldType<Own, Value, Input, Keys>;
}

function fieldOf<Value>(kind: string, options: Field['options'], behaviour: FieldBehaviour<Value>): Field {
  const {
    many = false,
    minCount = 0,
    maxCount = Math.max(MAX_ITEMS, minCount),
  } = options as ValueOptions<never, boolean, unknown>;
  checkRange(minCount, maxCount);
  const { target } = behaviour;
  const itemsOf = (value: unknown): readonly Value[] => (isBlank(value) ? [] : toList(value as Value));
  const toText = behaviour.toText ?? String;

  function parseOne(item: unknown, place?: Place): Value | undefined {
    try {
      if (item instanceof Unreadable) throw new InvalidValue(item.message);
      return behaviour.parse(item);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      place?.issues.push({ path: place.path, message: error.message });
      return undefined;
    }
  }

  function parse(input: unknown, place?: Place): unknown {
    if (!many && !Array.isArray(input)) return isBlank(input) ? null : (parseOne(input, place) ?? null);
    // WordPress keeps even a single relation as a list.
    const inputs = toList(input).filter((item) => !isBlank(item));
    if (!many && inputs.length > 1) {
      place?.issues.push({
        path: place.path,
        message: t('It takes one value, not {count}.', { count: inputs.length }),
      });
      return null;
    }
    const values = inputs.map((item) => parseOne(item, place)).filter((value) => value !== undefined);
    return many ? values : (values[0] ?? null);
  }

  function listed(items: readonly Html[]): Html {
    const shown = items.filter((item) => !isBlank(item));
    if (!many || shown.length === 0) return shown[0] ?? null;
    return (
      <ul class={`field-list field-list-${kind}`}>
        {shown.map((item) => (
          <li>{item}</li>
        ))}
      </ul>
    );
  }

  const keyOf = (suffix: string, index: Index, of: (value: Value) => unknown): FieldKey => ({
    ...index,
    suffix,
    many,
    target,
    parts: (value) =>
      itemsOf(value)
        .map(of)
        .filter((part) => part !== null),
  });

  return {
    kind,
    options,
    json: behaviour.json,
    keys: [
      ...(behaviour.index ? [keyOf('', behaviour.index, (value) => value)] : []),
      ...Object.entries(behaviour.parts ?? {}).map(([name, part]) => keyOf(`.${name}`, part, part.of)),
    ],
    read: (stored, place) =>
      parse(isBlank(stored) ? options.default : stored, place) ?? parse(options.default),
    accept: (input, _stored, place) => parse(input, place),
    check(value, previous, { path, issues }) {
      const { length } = itemsOf(value);
      if (
        many &&
        length > 0 &&
        (length < minCount || length > maxCount) &&
        !isDeepStrictEqual(value, previous)
      ) {
        const message =
          length < minCount
            ? t('It takes at least {least}, and has {length}.', { least: minCount, length })
            : t('It takes at most {most}, and has {length}.', { most: maxCount, length });
        issues.push({ path, message });
      }
      const findOld = finderIn(itemsOf(previous));
      for (const item of itemsOf(value)) {
        const message = behaviour.check?.(item) ?? (typeof item === 'string' && lengthFault(item));
        if (message && findOld(item) === undefined) issues.push({ path, message });
      }
    },
    mapReferences(stored, map) {
      if (!target || isBlank(stored)) return stored;
      const ids = itemsOf(stored).map((id) => (typeof id === 'number' ? map(target, id) : id));
      return Array.isArray(stored) ? ids.filter((id) => id !== null) : ids[0];
    },
    mapHtml(stored, map) {
      const mapOne = (item: unknown): unknown =>
        behaviour.isHtml && typeof item === 'string' ? map(item) : item;
      return Array.isArray(stored) ? stored.map(mapOne) : mapOne(stored);
    },
    form: valueForm(behaviour, options, () => fieldOf(kind, {}, behaviour)),
    cell: valueCell(behaviour, many),
    toMeta: behaviour.toMeta,
    toText: (value) => itemsOf(value).map(toText).join(' '),
    show(value, display) {
      const items = itemsOf(value).map((item) =>
        behaviour.show ? behaviour.show(item, display) : toText(item),
      );
      return items.some((item) => item instanceof Promise)
        ? Promise.all(items).then(listed)
        : listed(items as Html[]);
    },
  };
}
