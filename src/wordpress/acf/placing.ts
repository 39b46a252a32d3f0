import type { StoredField, StoredFields } from '../../fields/catalogue.js';
import type { Fields } from '../../fields/field.js';
import { own, withoutUndefined } from '../../kernel/check.js';
import { isSettled } from '../../schema/definitions.js';
import type { BoxPlace } from '../../schema/post-type.js';
import { combine, identityIn } from './combine.js';
import { type Draft, optional } from './drafts.js';
import type { Item, Note } from './items.js';
import type { Spot } from './locations.js';
import { fieldsOf, type Piece } from './workbench.js';

/** A field group, ready to be put where it belongs. */
export interface Group {
  readonly item: Item;
  readonly drafts: readonly Draft[];
  /** The source of a regular expression for its meta keys. */
  readonly keys: string;
  readonly note: Note;
}

/** A group on one type, taxonomy or page. */
export interface Placed extends Group {
  readonly spots: readonly Spot[];
  /** Whether its fields are public. `kept` leaves those public that are. */
  readonly publicity: 'public' | 'kept' | 'private';
}

export const keysOf = (placed: readonly Placed[]): RegExp =>
  new RegExp(`^(?:${placed.map(({ keys }) => keys).join('|')})$`);

/** Whoever has an account can change their own profile, so what was for some roles only must be off it. */
export const isGuarded = ({ of, untested }: Spot): boolean =>
  of === 'user' && untested.some(({ param }) => param?.startsWith('current_user'));

function draftsOf({ item, drafts, spots, publicity }: Placed, { of, before }: Piece): Draft[] {
  const hasBoxes = of === 'type' || of === 'settings';
  const earlier = new Map(
    Object.entries(fieldsOf(before)).map(([name, field]) => [identityIn(field)?.name ?? name, field]),
  );
  return drafts.map((draft, at): Draft => {
    const { box, heading } = draft.field;
    const isPublic =
      publicity === 'public' || (publicity === 'kept' && earlier.get(draft.name)?.public === true);
    const field = {
      ...draft.field,
      ...(!hasBoxes && {
        box: undefined,
        heading: box === drafts[at - 1]?.field.box ? heading : [box, heading].filter(Boolean).join(': '),
      }),
      ...(!item.isActive && { default: undefined }),
      ...(spots.every(isGuarded) && { hidden: true }),
      public: (isPublic && of !== 'settings') || undefined,
    };
    const placed = { ...draft, field, posts: spots.map(({ posts }) => posts) };
    return item.isActive && spots.every(({ untested }) => untested.length === 0) ? placed : optional(placed);
  });
}

function boxesOf(placed: readonly Placed[]): Record<string, BoxPlace> {
  const entries = placed.flatMap(({ item: { isActive, settings }, drafts }) => {
    const place: BoxPlace = {
      ...(settings.position === 'side' && { place: 'side' }),
      ...(settings.position === 'acf_after_title' && { order: 1 }),
      ...(!isActive && { folded: true, order: 70 }),
    };
    return drafts.map(({ field }) => [String(field.box), place] as const);
  });
  return Object.fromEntries(entries);
}

/** Fields that are there already keep their order, and a new one follows the one that it follows in ACF. */
function inPlace(kept: readonly [string, StoredField][], made: StoredFields): StoredFields {
  const names = kept.map(([name]) => name);
  let after = -1;
  for (const name of Object.keys(made)) {
    if (!names.includes(name)) names.splice(after + 1, 0, name);
    after = names.indexOf(name);
  }
  const all = { ...Object.fromEntries(kept), ...made };
  return Object.fromEntries(names.map((name) => [name, all[name] as StoredField]));
}

/**
 * Gives a definition the fields of these groups, in place of those that earlier imports made of the same keys.
 * `declared` are all the fields that the site has there now.
 */
export function placeGroups(piece: Piece, placed: readonly Placed[], declared: Fields): void {
  const earlier = fieldsOf(piece.before);
  const [active, inactive] = [true, false].map((isActive) =>
    placed.filter(({ item }) => item.isActive === isActive).flatMap((one) => draftsOf(one, piece)),
  ) as [Draft[], Draft[]];
  const drafts = [...active, ...inactive.filter(({ name }) => !active.some((other) => other.name === name))];
  const isPersons = (name: string): boolean => isSettled(piece.now, `fields.${name}`);
  const made = Object.entries(combine(drafts, earlier)).filter(([name]) => {
    const isInCode = Object.hasOwn(declared, name) && !Object.hasOwn(earlier, name);
    const isInTheWay = isPersons(name) && own(earlier, name) && !earlier[name]?.acf;
    if (isInCode || isInTheWay)
      drafts
        .find((draft) => draft.name === name)
        ?.say(
          `A field of this name is declared ${isInCode ? 'in code' : 'in the type builder'}, and stays as it is`,
        );
    return !isInCode && !isPersons(name);
  });
  const keys = keysOf(placed);
  const kept = Object.entries(earlier).filter(
    ([name, field]) =>
      isPersons(name) || (field.acf ? made.some(([other]) => other === name) : !keys.test(name)),
  );
  if (placed.length === 0 && kept.length === Object.keys(earlier).length) return;
  const boxes =
    piece.of === 'type' ? { ...('boxes' in piece.now && piece.now.boxes), ...boxesOf(placed) } : undefined;
  piece.now = {
    ...piece.now,
    ...withoutUndefined({ fields: inPlace(kept, Object.fromEntries(made)), boxes }),
  } as Piece['now'];
}
