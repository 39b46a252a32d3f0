import { type AcfField, allFields, type Item, type Note } from './items.js';
import { isOn, textsOf } from './settings.js';

/** Clones of clones multiply. */
const MAX_COPIES = 20_000;

/** The key of the field that a copy was made of. ACF joins the keys of the clones in front of it. */
export const originalKey = (key: string): string => key.replace(/^.+_(?=field_)/, '');

/** Puts the fields that clones stand for in their places. */
export class Clones {
  readonly #targets = new Map<string, readonly AcfField[]>();
  readonly #cloned = new Set<string>();
  #copies = 0;

  constructor(groups: readonly Item[]) {
    for (const { key, fields } of groups) {
      this.#targets.set(key, fields);
      for (const field of allFields(fields)) {
        this.#targets.set(field.key, [field]);
        if (field.type === 'clone') for (const target of textsOf(field.clone)) this.#cloned.add(target);
      }
    }
  }

  /** Whether any clone stands for this group or one of its fields. */
  drawsOn({ key, fields }: Item): boolean {
    return this.#cloned.has(key) || allFields(fields).some((field) => this.#cloned.has(field.key));
  }

  /** A clone itself stays in front of its copies, since it has a meta key. `within` are the clones being copied. */
  expand(fields: readonly AcfField[], note: Note, within: readonly string[] = []): AcfField[] {
    return fields.flatMap((field) => {
      if (field.type === 'clone') return this.#copiesFor(field, note, within);
      const expanded = <Holder extends Pick<AcfField, 'sub_fields'>>(holder: Holder): Holder => ({
        ...holder,
        sub_fields: this.expand(holder.sub_fields, note, within),
      });
      return { ...expanded(field), layouts: field.layouts.map(expanded) };
    });
  }

  #copiesFor(clone: AcfField, note: Note, within: readonly string[]): AcfField[] {
    if (within.includes(clone.key) || this.#copies > MAX_COPIES) {
      note('A clone that holds itself, or multiplies without bound, was cut short', clone.name);
      return [];
    }
    const found = textsOf(clone.clone).flatMap((key) => {
      const target = this.#targets.get(key);
      if (!target)
        note(
          'A clone’s target is missing. Its values are kept, and convert once that is imported',
          `${clone.name} (${key})`,
        );
      return target ?? [];
    });
    const fields = this.expand(found, note, [...within, clone.key]);
    this.#copies += fields.length;
    const [isSeamless, hasPrefix] = [clone.display !== 'group', isOn(clone.prefix_name)];
    if (fields.length === 0) return [];
    if (!isSeamless && hasPrefix) return [{ ...clone, type: 'group', sub_fields: fields }];
    if (!isSeamless)
      note('The fields of a clone without a prefix stand among the others, under its heading', clone.name);

    const keys = new Set(fields.map(({ key }) => key));
    const keyOf = (key = ''): string => (isSeamless && keys.has(key) ? `${clone.key}_${key}` : key);
    const copies = fields.map((field): AcfField => {
      const own = field.conditional_logic.map((rules) =>
        rules.map((rule) => ({ ...rule, field: keyOf(rule.field) })),
      );
      return {
        ...field,
        key: keyOf(field.key),
        name: hasPrefix && field.name ? `${clone.name}_${field.name}` : field.name,
        label: isSeamless && isOn(clone.prefix_label) ? `${clone.label} ${field.label}` : field.label,
        required: isOn(clone.required) || field.required,
        conditional_logic: isSeamless ? own : both(clone.conditional_logic, own),
      };
    });
    return [{ ...clone, sub_fields: [] }, ...copies];
  }
}

/** The rules that pass where both of these do. No rules always pass. */
export function both<Rule>(
  a: readonly (readonly Rule[])[],
  b: readonly (readonly Rule[])[],
): readonly (readonly Rule[])[] {
  if (a.length === 0 || b.length === 0) return [...a, ...b];
  return a.flatMap((first) => b.map((second) => [...first, ...second]));
}
