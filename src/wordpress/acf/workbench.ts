import type { StoredFields } from '../../fields/catalogue.js';
import { distinct, getOrSet } from '../../kernel/collections.js';
import {
  ADDRESS_OPTIONS,
  type Definitions,
  isAddressSettled,
  isSettled,
  type StoredTaxonomy,
  type StoredType,
} from '../../schema/definitions.js';
import type { FieldSet } from '../../schema/field-sets.js';
import { pathShape } from '../../schema/names.js';
import type { Schema } from '../../schema/schema.js';
import type { Note } from './items.js';
import type { Subject } from './locations.js';

type Stored = StoredType | StoredTaxonomy | FieldSet;

/** A stored definition as it was, and as it is being made. */
export interface Piece extends Subject {
  readonly before: Stored | undefined;
  now: Stored;
}

export const idOf = ({ of, name }: Subject): string => `${of} ${name}`;

export const fieldsOf = (stored: Stored | undefined): StoredFields => stored?.fields ?? {};

/** The stored definitions, while an import changes them. What a person has decided in the type builder stays. */
export class Workbench {
  readonly #schema: Schema;
  readonly #pieces = new Map<string, Piece>();

  constructor(schema: Schema, { types, taxonomies, fieldSets = [], deleted }: Definitions) {
    this.#schema = schema;
    const add = (of: Subject['of'], now: Stored): void =>
      void this.#pieces.set(idOf({ of, name: now.name }), { of, name: now.name, before: now, now });
    for (const type of [...types, ...(deleted?.types ?? [])]) add('type', type);
    for (const taxonomy of [...taxonomies, ...(deleted?.taxonomies ?? [])]) add('taxonomy', taxonomy);
    for (const set of fieldSets) add(set.of, set);
  }

  get pieces(): Piece[] {
    return [...this.#pieces.values()];
  }

  names(of: Subject['of']): string[] {
    return this.pieces.filter((piece) => piece.of === of && !piece.now.deleted).map(({ name }) => name);
  }

  taxonomiesOf(type: string): string[] {
    return this.pieces.flatMap(({ name, now }) => {
      if ('taxonomies' in now) return name === type ? now.taxonomies : [];
      return 'types' in now && now.types.includes(type) ? name : [];
    });
  }

  /** What holds a subject's stored fields. A type or taxonomy that the site lacks is made. */
  piece(subject: Subject): Piece {
    const { of, name } = subject;
    return getOrSet(this.#pieces, idOf(subject), () => {
      const isNew =
        (of === 'type' && !this.#schema.types.has(name)) ||
        (of === 'taxonomy' && !this.#schema.taxonomies.has(name));
      const lists = of === 'type' ? { taxonomies: [] } : { types: [] };
      return {
        of,
        name,
        before: undefined,
        now: isNew ? { name, provisional: true, ...lists, fields: {} } : { of, name, fields: {} },
      };
    });
  }

  /** Sets options, apart from those that a person has. */
  set(subject: Subject, options: Readonly<Record<string, unknown>>): void {
    const piece = this.piece(subject);
    const isFree = (option: string): boolean =>
      ADDRESS_OPTIONS.includes(option) ? !isAddressSettled(piece.now) : !isSettled(piece.now, option);
    piece.now = {
      ...piece.now,
      ...Object.fromEntries(Object.entries(options).filter(([option]) => isFree(option))),
    };
  }

  /** Gives a type a taxonomy, where either is stored. Returns whether it has it now. */
  file(type: string, taxonomy: string): boolean {
    const [posts, terms] = [
      this.piece({ of: 'type', name: type }),
      this.piece({ of: 'taxonomy', name: taxonomy }),
    ];
    if (isSettled(posts.now, `taxonomies.${taxonomy}`) || isSettled(terms.now, `types.${type}`)) return true;
    if ('types' in terms.now) terms.now = { ...terms.now, types: distinct([...terms.now.types, type]) };
    else if ('taxonomies' in posts.now)
      posts.now = { ...posts.now, taxonomies: distinct([...posts.now.taxonomies, taxonomy]) };
    else return this.#schema.typesWith(taxonomy).some(({ name }) => name === type);
    return true;
  }

  /** Keeps types and taxonomies off the addresses that are reserved, or that another has. */
  settleAddresses(note: Note): void {
    const { types, taxonomies } = this.#schema;
    const owners = new Map<string, string>([
      ...[...types.values()].map(({ archive, name }) => [`type ${archive}`, name] as const),
      ...[...taxonomies.values()].flatMap(({ path, name, public: isPublic }) =>
        isPublic ? [[`taxonomy ${path}`, name] as const] : [],
      ),
    ]);
    for (const piece of this.pieces) {
      const { of, name, now } = piece;
      if ('of' in now || now.deleted || now.public === false || now === piece.before) continue;
      const { path = name } = now;
      const isType = 'taxonomies' in now;
      const other = `${name}-${isType ? 'posts' : 'terms'}`;
      if (!pathShape.safeParse(path).success && !(isType && now.permalink))
        piece.now = { ...now, path: other };
      const address =
        isType && now.archive !== true && now.archive !== undefined
          ? now.archive
          : ((piece.now as typeof now).path ?? name);
      if (address === false || getOrSet(owners, `${of} ${address}`, () => name) === name) continue;
      piece.now = { ...piece.now, ...(isType ? { archive: false } : { path: other }) };
      note('An archive’s address is taken, so a type has none or a taxonomy another', `${name} (${address})`);
    }
  }

  /** The pieces to store. A set without fields is none. */
  changed(): Piece[] {
    return this.pieces.filter(({ before, now }) =>
      before
        ? JSON.stringify(before) !== JSON.stringify(now)
        : !('of' in now) || Object.keys(now.fields).length > 0,
    );
  }
}

export function toDefinitions(pieces: readonly Piece[]): Required<Omit<Definitions, 'deleted'>> {
  const all = pieces.map(({ now }) => now);
  return {
    types: all.filter((one) => 'taxonomies' in one),
    taxonomies: all.filter((one) => 'types' in one),
    fieldSets: all.filter((one) => 'of' in one),
  };
}
