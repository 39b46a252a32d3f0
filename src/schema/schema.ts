import { checkFields } from '../fields/field-set.js';
import { toList } from '../kernel/check.js';
import { DeclarationError, QueryError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import { articleIn, CORE_KEYS } from './core-keys.js';
import { additionsTo, type Extension } from './extension.js';
import { CORE_COLUMNS } from './list-options.js';
import { type Lookup, lookupOf } from './lookup.js';
import { type Named, nameOf } from './names.js';
import { taxonomiesIn } from './permalink.js';
import type { PostType } from './post-type.js';
import type { Settings } from './settings.js';
import type { Taxonomy } from './taxonomy.js';

/** A type with all that plugins and settings have added to it. */
export interface ResolvedType extends PostType {
  readonly lookup: Lookup;
}

export interface Declarations {
  readonly types: readonly PostType[];
  readonly taxonomies: readonly Taxonomy[];
  readonly extensions: readonly Extension[];
}

/** All types and taxonomies of a site at one moment, checked against each other. */
export class Schema {
  readonly types: ReadonlyMap<string, ResolvedType>;
  readonly taxonomies: ReadonlyMap<string, Taxonomy>;

  constructor(declarations: Declarations, settings: Pick<Settings, 'language' | 'permalinks'>) {
    const { types, extensions } = declarations;
    const names = types.map((type) => type.name);
    const stray = extensions.filter((one) => 'name' in one).find(({ name }) => !names.includes(name));
    if (stray) {
      throw new DeclarationError(
        `"${stray.name}" is extended, but is no type. ${suggest(stray.name, names)}`,
      );
    }
    this.taxonomies = collectTaxonomies(declarations);
    const article = articleIn(settings.language);
    this.types = new Map(
      types.map((declared) => {
        const type = extend(declared, extensions, [...this.taxonomies.values()]);
        const permalink = settings.permalinks[type.name] ?? type.permalink;
        return [
          type.name,
          { ...type, permalink, lookup: lookupOf(type.name, type.fields, article, type.indexes) },
        ];
      }),
    );
    for (const type of this.types.values()) checkType(type, names, [...this.taxonomies.keys()]);
    for (const { name, types: used } of this.taxonomies.values()) {
      checkNames(`Taxonomy "${name}"`, '"types"', used, names);
    }
    checkAddresses(this);
  }

  type(type: Named): ResolvedType {
    return find(this.types, 'type', nameOf(type));
  }

  taxonomy(taxonomy: Named): Taxonomy {
    return find(this.taxonomies, 'taxonomy', nameOf(taxonomy));
  }

  typesWhere(test: (type: ResolvedType) => boolean): ResolvedType[] {
    return [...this.types.values()].filter(test);
  }

  typesWith(taxonomy: string): ResolvedType[] {
    return this.typesWhere((type) => hasTaxonomy(type, taxonomy));
  }
}

export const hasTaxonomy = (type: PostType, name: string): boolean =>
  type.taxonomies.some((taxonomy) => taxonomy.name === name);

function find<Value>(declared: ReadonlyMap<string, Value>, noun: string, name: string): Value {
  const found = declared.get(name);
  if (!found)
    throw new QueryError(`There is no ${noun} "${name}". ${suggest(String(name), [...declared.keys()])}`);
  return found;
}

function collectTaxonomies({ types, taxonomies, extensions }: Declarations): Map<string, Taxonomy> {
  const listed = [...types, ...extensions.map(({ added }) => added)].flatMap((type) => type.taxonomies);
  const collected = new Map<string, Taxonomy>();
  for (const taxonomy of [...taxonomies, ...listed]) {
    if ((collected.get(taxonomy.name) ?? taxonomy) !== taxonomy) {
      throw new DeclarationError(
        `The taxonomy "${taxonomy.name}" is declared twice. Declare it once, and list it in each type.`,
      );
    }
    collected.set(taxonomy.name, taxonomy);
  }
  return collected;
}

function extend(type: PostType, extensions: readonly Extension[], all: readonly Taxonomy[]): PostType {
  let { fields, boxes, indexes } = type;
  const taxonomies = [...type.taxonomies, ...all.filter((taxonomy) => taxonomy.types.includes(type.name))];
  for (const added of additionsTo(type, extensions)) {
    const taken = Object.keys(added.fields).find((name) => Object.hasOwn(fields, name));
    if (taken) throw new DeclarationError(`Type "${type.name}" gets the field "${taken}" twice. Rename one.`);
    fields = { ...fields, ...added.fields };
    boxes = { ...boxes, ...added.boxes };
    indexes = [...indexes, ...added.indexes];
    taxonomies.push(...added.taxonomies);
  }
  checkFields(`Type "${type.name}"`, fields);
  return { ...type, fields, boxes, indexes, taxonomies: [...new Set(taxonomies)] };
}

function checkNames(subject: string, place: string, used: readonly string[], known: readonly string[]): void {
  const wrong = used.find((name) => !known.includes(name));
  if (wrong === undefined) return;
  throw new DeclarationError(
    `${subject}: ${place} names "${wrong}", which it cannot use. ${suggest(wrong, known)}`,
  );
}

function checkType(type: ResolvedType, typeNames: readonly string[], taxonomyNames: readonly string[]): void {
  const subject = `Type "${type.name}"`;
  const { keys } = type.lookup;
  checkNames(subject, '"parent"', type.parents === 'any' ? [] : type.parents, typeNames);
  checkNames(subject, '"menu.under"', toList(type.menu === false ? [] : (type.menu.under ?? [])), typeNames);
  const taxonomies = type.taxonomies.map(({ name }) => name);
  checkNames(subject, `the permalink ${type.permalink}`, taxonomiesIn(type.permalink), taxonomies);
  const boxes = Object.values(type.fields).flatMap((field) => field.options.box ?? []);
  checkNames(subject, '"boxes"', Object.keys(type.boxes), boxes);
  const sortKeys = Object.keys(type.orderBy).map((key) => key.replace(/^(fields|post)\./, ''));
  checkNames(subject, '"orderBy"', sortKeys, [...keys.keys(), ...CORE_KEYS.keys()]);
  for (const key of keys.values()) {
    checkNames(subject, `the field "${key.path}"`, key.target?.types ?? [], typeNames);
    checkNames(subject, `the field "${key.path}"`, toList(key.target?.taxonomy ?? []), taxonomyNames);
  }
}

/** For a type that code declares. A stored one's list does without whatever it names that is gone. */
export function checkList({ name, list, fields, taxonomies, lookup }: ResolvedType): void {
  const own = [...Object.keys(fields), ...taxonomies.map(nameOf)];
  const numbers = Object.keys(fields).filter((field) => lookup.keys.get(field)?.total);
  for (const option of ['columns', 'filters', 'totals', 'quickEdit', 'bulkEdit'] as const) {
    const used = (list[option] ?? []).map((key) => key.replace(/^(fields|terms)\./, ''));
    checkNames(
      `Type "${name}"`,
      `"list.${option}"`,
      used,
      option === 'totals' ? numbers : [...own, ...CORE_COLUMNS],
    );
  }
}

function checkAddresses(schema: Schema): void {
  const archives = schema.typesWhere((type) => type.archive !== null);
  const taxonomies = [...schema.taxonomies.values()].filter((taxonomy) => taxonomy.public);
  const claims = [
    ...archives.map(({ name, archive }) => [`/${archive}/`, `type "${name}"`] as const),
    ...taxonomies.map(({ name, path }) => [`/${path}/…/`, `taxonomy "${name}"`] as const),
  ];
  const owners = new Map<string, string>();
  for (const [address, owner] of claims) {
    if (owners.has(address)) {
      throw new DeclarationError(
        `The ${owners.get(address)} and the ${owner} both have archives at ${address}. Give one another "path".`,
      );
    }
    owners.set(address, owner);
  }
}
