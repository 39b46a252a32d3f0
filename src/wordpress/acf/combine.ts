import { fieldFromStored, type StoredField, type StoredFields } from '../../fields/catalogue.js';
import type { AcfIdentity } from '../../fields/field.js';
import { isFieldName } from '../../fields/field-set.js';
import { holdsSecret } from '../../fields/options.js';
import { own, withoutUndefined } from '../../kernel/check.js';
import { distinct, groupBy } from '../../kernel/collections.js';
import { fold, shorten } from '../../kernel/text.js';
import { originalKey } from './clones.js';
import { type Atom, toAtom, toCondition } from './conditions.js';
import { type Draft, optional } from './drafts.js';
import type { Rule } from './items.js';

/** The drafts that become one field, since they have one name and one kind. */
type Alike = readonly [Draft, ...Draft[]];

export const identityIn = (field: StoredField | undefined): AcfIdentity | undefined =>
  field?.acf as AcfIdentity | undefined;

const shapeOf = ({ field }: Draft): string =>
  `${field.kind} ${field.many} ${field.taxonomy} ${field.secret} ${field.fields !== undefined}`;

/** A name for each field. Of several kinds with one name, that which has it here already keeps it. */
function named(
  drafts: readonly Draft[],
  earlier: StoredFields,
  reserved: readonly string[],
): Map<string, Alike> {
  const taken = new Set([...reserved, ...drafts.map(({ name }) => name)]);
  const entries = [...groupBy(drafts, ({ name }) => name)].flatMap(([name, same]) => {
    const kinds = [...groupBy(same, shapeOf).values()] as unknown as Alike[];
    const key = identityIn(own(earlier, name))?.key;
    const first =
      kinds.find((alike) => alike.some(({ field }) => identityIn(field)?.key === key)) ?? kinds[0];
    // An object puts keys that are numbers first, so such a field could not keep its place.
    const isFit = isFieldName(name) && !/^\d+$/.test(name) && !reserved.includes(name);
    return kinds.map((alike): [string, Alike] => {
      if (isFit && alike === first) return [name, alike];
      const base = shorten(name.replace(/[.\p{Cc}]/gu, '_'), 90);
      let other = base;
      for (let number = 2; taken.has(other) || !isFieldName(other); number++) other = `${base}_${number}`;
      taken.add(other);
      alike[0].say(`A field whose name is taken or not allowed here is called "${other}"`);
      return [other, alike];
    });
  });
  return new Map(entries.sort(([, a], [, b]) => drafts.indexOf(a[0]) - drafts.indexOf(b[0])));
}

function joinedChoices(alike: Alike): object {
  const pairs = alike.flatMap(({ field }) => Object.entries(field.choices ?? {}));
  return Object.fromEntries(
    [...groupBy(pairs, ([value]) => fold(value)).values()].flatMap((same) => same.slice(0, 1)),
  );
}

function contents(alike: Alike): object {
  const { kind, fields } = alike[0].field;
  if (kind === 'choice') return { choices: joinedChoices(alike) };
  if (kind === 'relation') return { to: distinct(alike.flatMap(({ field }) => field.to as string[])) };
  if (kind === 'repeater' || (kind === 'group' && !fields))
    return { fields: combine(alike.flatMap(({ inner }) => inner)) };
  if (kind !== 'flexible') return {};
  const layouts = [
    ...groupBy(
      alike.flatMap((draft) => draft.layouts),
      ({ name }) => name,
    ),
  ].filter(([name]) => {
    if (!isFieldName(name))
      alike[0].say('A layout whose name is not allowed here was left out. Its rows are kept');
    return isFieldName(name);
  });
  return {
    layouts: Object.fromEntries(
      layouts.map(([name, same]) => [
        name,
        combine(
          same.flatMap(({ inner }) => inner),
          {},
          ['layout'],
        ),
      ]),
    ),
    labels: Object.fromEntries(
      layouts.flatMap(([name, [first]]) => (first?.label ? [[name, first.label]] : [])),
    ),
  };
}

/** The stored fields for drafts that stand beside each other. `earlier` are the fields that are there now. */
export function combine(
  drafts: readonly Draft[],
  earlier: StoredFields = {},
  reserved: readonly string[] = [],
): StoredFields {
  const all = named(drafts, earlier, reserved);
  const keyed = (keyOf: (key: string) => string): Map<string, [string, Draft]> =>
    new Map(
      [...all].flatMap(([name, alike]) => alike.map((draft) => [keyOf(draft.key), [name, draft]] as const)),
    );
  const [byKey, byOriginal] = [keyed(String), keyed(originalKey)];

  function toField(name: string, alike: Alike): StoredField {
    const [first] = alike;
    let isExact = true;
    const atomsOf = (draft: Draft, rule: Rule): Atom[] => {
      const [other, tested] = byKey.get(rule.field ?? '') ?? byOriginal.get(rule.field ?? '') ?? [];
      const atom = other && tested && other !== name ? toAtom(rule, other, tested.field) : undefined;
      isExact &&= atom !== undefined;
      if (!atom)
        draft.say(
          'A condition that tests no field beside it, or counts choices, was left out, and its field is not required',
        );
      else if (atom[1] !== 'exists' && ['relation', 'term', 'user'].includes(tested?.field.kind ?? ''))
        draft.say('A condition tests an id of the old site, which may be another here');
      return atom ? [atom] : [];
    };
    const orAlways = <Test>(lists: readonly (readonly Test[])[]): readonly (readonly Test[])[] =>
      lists.length > 0 ? lists : [[]];
    const showIf = toCondition(
      alike.flatMap((draft) =>
        orAlways(draft.rules).map((rules) => rules.flatMap((rule) => atomsOf(draft, rule))),
      ),
    );
    const shared = (option: string): unknown =>
      alike.every(({ field }) => String(field[option]) === String(first.field[option]))
        ? first.field[option]
        : undefined;
    if (alike.length > 1)
      first.say('Fields of one name and kind became one, with the label and place of the first');

    const field: StoredField = withoutUndefined({
      ...first.field,
      ...contents(isExact ? alike : [optional(first), ...alike.slice(1).map(optional)]),
      default: shared('default'),
      required: isExact ? shared('required') : undefined,
      showIf,
      showOn: toCondition(alike.flatMap(({ posts }) => orAlways(posts))),
      acf: { ...identityIn(first.field), ...(name !== first.name && { name: first.name }) },
      public: undefined,
    });
    if (!shared('public')) return field;
    if (!holdsSecret(fieldFromStored(field))) return { ...field, public: true };
    first.say('A password stays private, and so does a field that holds one');
    return field;
  }
  return Object.fromEntries([...all].map(([name, alike]) => [name, toField(name, alike)]));
}
