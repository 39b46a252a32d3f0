import { isDeepStrictEqual } from 'node:util';
import { isRecord, own, toList } from '../kernel/check.js';
import { DeclarationError, messageOf, quote } from '../kernel/errors.js';
import { humanize, suggest } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import { holds, namesIn } from './condition.js';
import {
  type Check,
  type Field,
  type FieldKey,
  type Fields,
  isEmpty,
  type MapReference,
  type Place,
  type Target,
  type Values,
  within,
} from './field.js';
import { faultOf } from './options.js';

/** In the reader's language. */
export const labelOf = (name: string, field: Field): string => t.label(field.options.label ?? humanize(name));

/** A choice's label is translated, and what someone has typed is not. */
export const wordsOf = (field: Field, value: unknown): string =>
  field.json?.enum || field.json?.type === 'boolean' ? t.label(field.toText(value)) : field.toText(value);

/** Whether a field can have this name. Queries use the dot to reach into a field. */
export const isFieldName = (name: string): boolean =>
  /^[^.\p{Cc}]{1,100}$/u.test(name) && !(name in Object.prototype);

/** Throws, naming `subject` and the field, if a field is declared wrongly. */
export function checkFields(subject: string, fields: Fields, neighbours: Fields = fields): void {
  for (const [name, field] of Object.entries(fields)) {
    const fault = faultIn(name, field, neighbours);
    if (fault) throw new DeclarationError(`${subject}, field "${name}": ${fault}`);
  }
}

function faultIn(name: string, field: Field, neighbours: Fields): string | undefined {
  if (!isFieldName(name)) return 'A name has up to 100 characters, and no dot.';
  if (!isRecord(field) || !Array.isArray(field.keys))
    return 'This is not a field. Make one with field.text().';
  if (faultOf(field)) return faultOf(field);
  const others = Object.keys(neighbours).filter((other) => other !== name);
  const unknown = namesIn(field.options.showIf ?? []).find((other) => !others.includes(other));
  return unknown && `"showIf" names "${unknown}", which is no field beside it. ${suggest(unknown, others)}`;
}

export function isShown(field: Field, neighbours: Values): boolean {
  const { showIf } = field.options;
  return !showIf || holds(showIf, (name) => (isEmpty(neighbours[name]) ? [] : toList(neighbours[name])));
}

export function readFields(fields: Fields, stored: Values, place?: Place): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  const computed: [string, Field][] = [];
  for (const name in fields) {
    const field = fields[name] as Field;
    values[name] = field.read(field.compute ? undefined : stored[name], place && within(place, name));
    if (field.compute) computed.push([name, field]);
  }
  for (const [name, field] of computed) {
    try {
      values[name] = field.read(field.compute?.(values), place && within(place, name));
    } catch (error) {
      place?.issues.push({
        path: within(place, name).path,
        message: t('It failed: {cause}', { cause: messageOf(error) }),
      });
    }
  }
  return values;
}

/** Applies a patch to stored values. What the patch does not name stays, declared or not. */
export function acceptFields(
  fields: Fields,
  patch: unknown,
  stored: Values | undefined,
  place: Place,
): Record<string, unknown> {
  const next = { ...stored };
  if (!isRecord(patch)) {
    place.issues.push({
      path: place.path,
      message: t('{value} is not a set of fields.', { value: quote(patch) }),
    });
    return next;
  }
  const defaults = Object.entries(stored ? {} : fields)
    .filter(([name]) => patch[name] === undefined)
    .map(([name, field]) => [name, field.options.default] as const);
  for (const [name, input] of [...defaults, ...Object.entries(patch)]) {
    if (input === undefined) continue;
    const field = own(fields, name);
    const { path, issues } = within(place, name);
    if (!field)
      issues.push({
        path,
        message: t('There is no such field. {suggestion}', {
          suggestion: suggest(name, Object.keys(fields)),
        }),
      });
    else if (field.compute) issues.push({ path, message: t('It is computed, and cannot be set.') });
    else {
      next[name] = field.accept(input, next[name], { path, issues });
      // An emptied list is stored where its absence would bring back the default.
      if (isEmpty(next[name]) && field.options.default === undefined) delete next[name];
    }
  }
  return next;
}

export function checkValues(
  fields: Fields,
  values: Values,
  previous: Values | undefined,
  check: Check,
  names: readonly string[] = Object.keys(fields),
): void {
  for (const name of names) {
    const field = fields[name] as Field;
    const value = values[name];
    const { path, issues } = within(check, name);
    if (field.compute || issues.some((issue) => issue.path === path)) continue;
    const complete = check.complete && isShown(field, values);
    if (complete && field.options.required && isEmpty(value)) {
      issues.push({ path, message: t('{label} is required.', { label: labelOf(name, field) }) });
      continue;
    }
    field.check(value, previous?.[name], { path, issues, complete });
    const { validate } = field.options;
    const message = isEmpty(value) ? undefined : validate?.(value as never, values);
    // A fault that was there before does not hold up a save which leaves the value alone.
    const isOld =
      message && previous && isDeepStrictEqual(value, previous[name]) && validate?.(value as never, previous);
    if (message && !isOld) issues.push({ path, message: t.label(message) });
  }
}

export function mapFieldReferences(
  fields: Fields,
  stored: Values,
  map: MapReference,
): Record<string, unknown> {
  const mapped = { ...stored };
  for (const [name, field] of Object.entries(fields)) {
    if (stored[name] !== undefined) mapped[name] = field.mapReferences(stored[name], map);
  }
  return mapped;
}

export function mapFieldHtml(fields: Fields, stored: Values, map: (html: string) => string): Values {
  const entries = Object.entries(stored).map(([name, value]) => [
    name,
    own(fields, name)?.mapHtml(value, map) ?? value,
  ]);
  return Object.fromEntries(entries);
}

export interface Reference {
  readonly field: string;
  readonly target: Target;
  readonly id: number;
}

export function referencesIn(
  fields: Fields,
  values: Values,
  names: readonly string[] = Object.keys(fields),
): Reference[] {
  const references: Reference[] = [];
  for (const name of names) {
    own(fields, name)?.mapReferences(values[name], (target, id) => {
      references.push({ field: name, target, id });
      return id;
    });
  }
  return references;
}

/** The keys of a set of fields, as keys of the value that holds the set. */
export function nestedKeys(fields: Fields): FieldKey[] {
  return Object.entries(fields)
    .filter(([, field]) => field.options.queryable !== false)
    .flatMap(([name, field]) =>
      field.keys.map((key) => ({
        ...key,
        suffix: `.${name}${key.suffix}`,
        parts: (values: unknown) => key.parts((values as Values)[name]),
      })),
    );
}

export function textOfFields(fields: Fields, values: Values): string {
  return Object.entries(fields)
    .map(([name, field]) => field.toText(values[name]))
    .join(' ');
}
