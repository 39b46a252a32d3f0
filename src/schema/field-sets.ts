import { fieldsFromStored, type StoredFields } from '../fields/catalogue.js';
import type { Fields } from '../fields/field.js';
import { checkFields } from '../fields/field-set.js';
import type { History } from './definitions.js';
import { additionsTo, extendType } from './extension.js';
import type { PostType } from './post-type.js';
import type { Declarations } from './schema.js';
import { defineSettings, type SettingsGroup } from './settings-group.js';
import type { Taxonomy } from './taxonomy.js';
import { type Names, usableBoxes, usableFields } from './usable.js';

/** Stored fields of what is no stored type or taxonomy: of one that code declares, of users, or of a page of settings. */
export interface FieldSet
  extends History,
    Partial<Pick<SettingsGroup, 'title' | 'description' | 'needs' | 'menu'>> {
  readonly of: 'type' | 'taxonomy' | 'user' | 'settings';
  /** That of users is `all`. */
  readonly name: string;
  readonly fields: StoredFields;
  readonly boxes?: PostType['boxes'];
}

/** What stored sets declare outside the schema. */
export interface StoredExtras {
  readonly userFields: Fields;
  readonly settings: ReadonlyMap<string, SettingsGroup>;
}

function fieldsOf({ fields }: FieldSet, names: Names, inCode: Fields = {}): Fields {
  const free = Object.entries(fields).filter(([name]) => !Object.hasOwn(inCode, name));
  return fieldsFromStored(usableFields(Object.fromEntries(free), names));
}

/** What code declares, with the stored fields of its types and taxonomies. Code keeps a name that both have. */
export function withFieldSets(code: Declarations, sets: readonly FieldSet[], names: Names): Declarations {
  const setOf = (of: FieldSet['of'], name: string): FieldSet | undefined =>
    sets.find((set) => set.of === of && set.name === name);

  // A taxonomy is known by its identity, so each is replaced by the same one wherever it is listed.
  const extended = new Map<Taxonomy, Taxonomy>();
  function extend(taxonomy: Taxonomy): Taxonomy {
    const set = setOf('taxonomy', taxonomy.name);
    if (set && !extended.has(taxonomy)) {
      const fields = { ...taxonomy.fields, ...fieldsOf(set, names, taxonomy.fields) };
      checkFields(`Taxonomy "${taxonomy.name}"`, fields);
      extended.set(taxonomy, { ...taxonomy, fields });
    }
    return extended.get(taxonomy) ?? taxonomy;
  }
  const listing = <Lister extends Pick<PostType, 'taxonomies'>>(lister: Lister): Lister => ({
    ...lister,
    taxonomies: lister.taxonomies.map(extend),
  });

  const additions = code.types.flatMap((type) => {
    const set = setOf('type', type.name);
    if (!set) return [];
    const parts = [type, ...additionsTo(type, code.extensions)];
    const fields = fieldsOf(set, names, Object.assign({}, ...parts.map((part) => part.fields)));
    const boxes = Object.assign({ ...set.boxes }, ...parts.map((part) => part.boxes));
    return extendType(type.name, { fields, boxes: usableBoxes(boxes, fields) ?? {} });
  });
  return {
    types: code.types.map(listing),
    taxonomies: code.taxonomies.map(extend),
    extensions: [...code.extensions.map((one) => ({ ...one, added: listing(one.added) })), ...additions],
  };
}

export function extrasOf(sets: readonly FieldSet[], names: Names): StoredExtras {
  const users = sets.find(({ of }) => of === 'user');
  const userFields = users ? fieldsOf(users, names) : {};
  checkFields('Users', userFields);
  const settings = sets
    .filter(({ of }) => of === 'settings')
    .map((set) => {
      const { of: _of, settled: _settled, boxes: _boxes, ...page } = set;
      return [set.name, defineSettings({ ...page, fields: fieldsOf(set, names) })] as const;
    });
  return { userFields, settings: new Map(settings) };
}
