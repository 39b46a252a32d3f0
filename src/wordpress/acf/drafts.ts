import type { StoredField } from '../../fields/catalogue.js';
import type { AcfIdentity } from '../../fields/field.js';
import { withoutUndefined } from '../../kernel/check.js';
import { escapeRegExp } from '../../kernel/text.js';
import { both, originalKey } from './clones.js';
import type { Atom } from './conditions.js';
import { USUAL_FORMAT } from './dates.js';
import type { AcfField, Note, Rules } from './items.js';
import { isKnownType, toStoredField } from './kinds.js';
import { isOn, textOf, wordsOf } from './settings.js';

/** A field on its way from a group to a type, where it may meet others of its name. */
export interface Draft {
  readonly key: string;
  readonly name: string;
  /** Without what it holds, and without conditions. */
  readonly field: StoredField;
  readonly rules: Rules;
  /** The posts that it is on: those that pass all tests of any list. */
  readonly posts: readonly (readonly Atom[])[];
  readonly inner: readonly Draft[];
  readonly layouts: readonly {
    readonly name: string;
    readonly label: string;
    readonly inner: readonly Draft[];
  }[];
  readonly say: (reason: string) => void;
}

function identityOf(field: AcfField, isInner: boolean): AcfIdentity {
  const { type, key } = field;
  const stored = textOf(field.date_format ?? field.save_format);
  const format =
    type === 'date_picker' && stored !== '' && stored !== USUAL_FORMAT
      ? stored
      : type === 'color_picker' && isOn(field.enable_opacity)
        ? 'rgba'
        : undefined;
  // Beside a post's own values ACF notes the key of the field that a clone copies, and in rows that of the copy.
  return withoutUndefined({ key: isInner ? key : originalKey(key), type, format }) as AcfIdentity;
}

function toDraft(field: AcfField, note: Note, isInner: boolean): Draft {
  const { key, name } = field;
  const say = (reason: string, detail?: string): void => note(reason, detail ? `${name} (${detail})` : name);
  const within: Note = (reason, example) => note(reason, `${name}.${example}`);
  const holdsFields = field.type === 'group' || field.type === 'repeater';
  return {
    key,
    name,
    say,
    field: { ...toStoredField(field, say), acf: identityOf(field, isInner) },
    rules: field.conditional_logic,
    posts: [],
    inner: holdsFields ? toDrafts(field.sub_fields, within) : [],
    layouts: field.layouts.map((layout) => ({
      name: layout.name,
      label: wordsOf(layout.label),
      inner: toDrafts(layout.sub_fields, within),
    })),
  };
}

const changed = (draft: Draft, options: object): Draft => ({
  ...draft,
  field: { ...draft.field, ...withoutUndefined(options) },
});

/** For a field that may show where it did not in ACF. Rows keep their rules, since nobody has to add one. */
export const optional = (draft: Draft): Draft => ({
  ...draft,
  field: { ...draft.field, required: undefined },
  inner: draft.field.kind === 'group' ? draft.inner.map(optional) : draft.inner,
});

/**
 * The fields that hold values. What only arranges them becomes their options: a tab is a box, or inside a field a
 * heading, as an accordion is, and a message is a note. `box` is given for the fields at the top of a group.
 */
export function toDrafts(fields: readonly AcfField[], note: Note, box?: string): Draft[] {
  const drafts: Draft[] = [];
  let tab: AcfField | undefined;
  let accordion: AcfField | undefined;
  let heading: string | undefined;
  let messages: string[] = [];
  let start = 0;

  // A message that no field follows goes to the one before it.
  function endSection(): void {
    const last = drafts.length > start ? drafts.at(-1) : undefined;
    const description = [last?.field.description, ...messages].filter(Boolean).join(' ');
    if (last && description) drafts[drafts.length - 1] = changed(last, { description });
    else if (description) note('A message with no field beside it was left out', description);
    [messages, start] = [[], drafts.length];
  }

  for (const field of fields) {
    const label = wordsOf(field.label);
    if (field.type === 'tab' || field.type === 'accordion') {
      endSection();
      const isTab = field.type === 'tab';
      if (isTab) tab = field;
      accordion = isTab || isOn(field.endpoint) ? undefined : field;
      heading = (isTab ? box === undefined : accordion) ? label || undefined : undefined;
      note('Tabs and accordions are boxes or headings', label || field.type);
    } else if (field.type === 'message') {
      messages.push([label, wordsOf(field.message)].filter(Boolean).join(': '));
      note('A message is plain text beside a field, and is shown with that', label);
    } else if (field.type === 'clone') {
      if (field.display === 'group' && label) heading = label;
    } else if (field.name === '') {
      const reason = isKnownType(field.type)
        ? 'A field without a name'
        : 'A field of an unknown kind that holds no value';
      note(`${reason} was left out`, `${label} (${field.type})`.trim());
    } else {
      const draft = toDraft(field, note, box === undefined);
      const title = wordsOf(tab?.label);
      drafts.push({
        ...changed(draft, {
          box: box && (title ? `${box}: ${title}` : box),
          heading,
          note: messages.join('\n') || undefined,
        }),
        rules: both(both(tab?.conditional_logic ?? [], accordion?.conditional_logic ?? []), draft.rules),
      });
      [heading, messages] = [undefined, []];
    }
  }
  endSection();
  return drafts;
}

/** The source of a regular expression for the meta keys that belong to these fields. */
export function keyPattern(fields: readonly AcfField[]): string {
  const patterns = fields
    .filter(({ name }) => name !== '')
    .map(({ name, type, sub_fields }) => {
      const hasRows = type === 'repeater' || type === 'flexible_content';
      return (
        escapeRegExp(name) +
        (hasRows ? '(?:_\\d+_.*)?' : type === 'group' ? `(?:_${keyPattern(sub_fields)})?` : '')
      );
    });
  return `(?:${patterns.join('|')})`;
}
