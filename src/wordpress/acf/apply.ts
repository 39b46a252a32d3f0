import type { Fields } from '../../fields/field.js';
import { getOrSet, groupBy } from '../../kernel/collections.js';
import { DeclarationError } from '../../kernel/errors.js';
import { writeDefinitions } from '../../schema/definitions.js';
import type { ImportStore } from '../import/import.js';
import type { ImportOptions } from '../import/importer.js';
import type { Tally } from '../import/report.js';
import type { Survey } from '../import/survey.js';
import { ImportError } from '../wxr/errors.js';
import { toKey } from '../wxr/records.js';
import { type Arrival, arrive } from './arrival.js';
import { Clones } from './clones.js';
import {
  pageName,
  pageOptions,
  taxonomyName,
  taxonomyOptions,
  typeName,
  typeOptions,
} from './declarations.js';
import { type Draft, keyPattern, toDrafts } from './drafts.js';
import { GROUP, type Item, OPTIONS_PAGE, POST_TYPE, TAXONOMY } from './items.js';
import { describeRule, type Spot, type Subject, spotsOf } from './locations.js';
import { type Group, isGuarded, keysOf, type Placed, placeGroups } from './placing.js';
import { isOn, textsOf, wordsOf } from './settings.js';
import type { Sources } from './sources.js';
import { convertStoredValues } from './stored-values.js';
import { looksOf } from './unmatched.js';
import { idOf, toDefinitions, Workbench } from './workbench.js';
import { idsIn, namesIn } from './world.js';

/** Whether a meta key of a type's posts belongs to a field of ACF. */
export type IsAcfKey = (type: string, key: string) => boolean;

/**
 * Adds what an import brings of ACF to what earlier ones have, and makes the stored definitions follow all of it.
 * That is why the order of imports does not matter. Call it inside a transaction.
 */
export async function applyAcf(
  store: ImportStore,
  brought: Sources,
  { publicFields = false }: ImportOptions,
  tally: Tally,
  survey?: Survey,
): Promise<IsAcfKey | undefined> {
  const { db, schema } = store;
  const arrival = await arrive(db, brought, tally);
  if (!arrival) return undefined;
  const bench = new Workbench(schema, store.definitions);
  declare(bench, arrival);

  const groups = groupsOf(arrival);
  const ids = await idsIn(db, arrival.items, survey);
  const locate = (): [Group, Spot[][]][] => {
    const names = namesIn(schema, bench, survey);
    return groups.map((group) => [
      group,
      group.item.location.map((rules) => spotsOf(rules, { ...names, ...ids(group.item) })),
    ]);
  };
  // What one group names has to exist before another can be on "all types but one".
  for (const [{ drafts }, spots] of locate()) for (const spot of spots.flat()) provide(bench, spot, drafts);

  const bySubject = new Map<string, Placed[]>();
  for (const [group, lists] of locate()) {
    noteLocation(group, lists);
    for (const [id, spots] of groupBy(lists.flat(), idOf)) {
      const { of, name } = bench.piece(spots[0] as Spot);
      const isAsked =
        publicFields && (arrival.isNew(group.item) || (of === 'type' && survey?.types.has(name) === true));
      const isOpen = isAsked || (group.item.isActive && isOn(group.item.settings.show_in_rest));
      const publicity = isOpen ? 'public' : arrival.wasInApi(group.item) ? 'private' : 'kept';
      getOrSet(bySubject, id, () => []).push({ ...group, spots, publicity });
    }
  }
  for (const piece of bench.pieces)
    placeGroups(piece, bySubject.get(idOf(piece)) ?? [], declaredOn(store, piece));
  describePages(bench, arrival, (name) => bySubject.has(idOf({ of: 'settings', name })));
  bench.settleAddresses((reason, example) => tally.changed.add(reason, example));

  await storeChanges(store, bench, tally);
  const keys = new Map([...bySubject].map(([id, placed]) => [id, keysOf(placed)]));
  return (name, key) => keys.get(idOf({ of: 'type', name }))?.test(key) === true;
}

function declaredOn({ schema, userFields }: ImportStore, { of, name }: Subject): Fields {
  const declared = { type: schema.types, taxonomy: schema.taxonomies, settings: undefined, user: undefined }[
    of
  ];
  return of === 'user' ? userFields : (declared?.get(name)?.fields ?? {});
}

/** The post types and taxonomies that ACF itself registers. */
function declare(bench: Workbench, { items, noteOf }: Arrival): void {
  for (const item of items.filter(({ sort }) => sort === POST_TYPE || sort === TAXONOMY)) {
    const [isType, note] = [item.sort === POST_TYPE, noteOf(item)];
    const name = isType ? typeName(item) : taxonomyName(item);
    if (!item.isActive || name === '') {
      note('An inactive type or taxonomy of ACF was not declared', name);
      continue;
    }
    const piece = bench.piece({ of: isType ? 'type' : 'taxonomy', name });
    if ('of' in piece.now) note('Code declares a type or taxonomy of this name, and it stays as it is', name);
    else
      bench.set(piece, { ...(isType ? typeOptions : taxonomyOptions)(item, note), provisional: undefined });
    for (const other of textsOf(isType ? item.settings.taxonomies : item.settings.object_type).map(toKey)) {
      if (!(isType ? bench.file(name, other) : bench.file(other, name)))
        note(
          'Code declares a type and a taxonomy, and has to list the one in the other',
          `${name}, ${other}`,
        );
    }
  }
}

function groupsOf({ items, noteOf }: Arrival): Group[] {
  const all = items.filter(({ sort }) => sort === GROUP);
  const clones = new Clones(all);
  return all.flatMap((item) => {
    const note = noteOf(item);
    if (!item.isActive && clones.drawsOn(item)) {
      note('An inactive group is only where clones stand for it', '');
      return [];
    }
    if (!item.isActive)
      note('An inactive group is marked as such, and has no required fields or defaults', '');
    const hidden = textsOf(item.settings.hide_on_screen);
    if (hidden.length > 0) note('What a group hid on its screen is shown', hidden.join(', '));
    const fields = clones.expand(item.fields, note);
    const looks = looksOf(fields);
    if (looks.length > 0) note('Fields look, and read in templates, as Quoin’s own do', looks.join(', '));
    const title = `${wordsOf(item.title) || 'Details'}${item.isActive ? '' : ' (inactive)'}`;
    return { item, note, drafts: toDrafts(fields, note, title), keys: keyPattern(fields) };
  });
}

/** Makes the type or taxonomy that a group is on, and those that its fields point at. */
function provide(bench: Workbench, subject: Subject, drafts: readonly Draft[]): void {
  bench.piece(subject);
  for (const { field, inner, layouts } of drafts) {
    for (const name of textsOf(field.to)) if (name !== 'any') bench.piece({ of: 'type', name });
    if (field.kind === 'term') bench.piece({ of: 'taxonomy', name: String(field.taxonomy) });
    if (field.assigns && subject.of === 'type') bench.file(subject.name, String(field.taxonomy));
    provide(bench, subject, [...inner, ...layouts.flatMap((layout) => layout.inner)]);
  }
}

function noteLocation({ item, note }: Group, lists: readonly (readonly Spot[])[]): void {
  if (lists.length === 0) note('A group has no location, and is only where clones stand for it', '');
  for (const [at, [spot]] of lists.entries()) {
    const rules = (spot ? spot.untested : (item.location[at] ?? [])).map(describeRule).join(' and ');
    if (!spot)
      note('A location has no counterpart. Values that were stored there are kept as they are', rules);
    else if (isGuarded(spot))
      note(
        'Fields that only some roles saw are hidden from profiles, where users could set their own',
        rules,
      );
    else if (rules)
      note(
        'A rule of a location cannot be tested, so its fields show regardless, and are not required',
        rules,
      );
  }
}

function describePages(
  bench: Workbench,
  { items, noteOf }: Arrival,
  hasFields: (name: string) => boolean,
): void {
  const pages = items.filter(({ sort, isActive }) => sort === OPTIONS_PAGE && isActive);
  const shown = bench.names('settings').filter(hasFields);
  const itemOf = (name: string): Item | undefined => pages.find((item) => pageName(item) === name);
  for (const name of shown) bench.set({ of: 'settings', name }, pageOptions(name, itemOf(name), shown));
  for (const item of pages)
    if (!shown.includes(pageName(item)))
      noteOf(item)('An options page is in the admin once a group is on it', '');
}

async function storeChanges(store: ImportStore, bench: Workbench, tally: Tally): Promise<void> {
  const changed = bench.changed();
  if (changed.length === 0) return;
  const definitions = toDefinitions(changed);
  try {
    await store.reconfigure(async () => {
      await writeDefinitions(store.db, definitions);
      // Before the indexes are built, which would else take the flat values for misfits.
      for (const piece of changed) await convertStoredValues(store, piece, declaredOn(store, piece), tally);
    });
  } catch (error) {
    if (!(error instanceof DeclarationError)) throw error;
    throw new ImportError(`ACF’s definitions do not fit this site. ${error.message} Nothing was imported.`);
  }
  tally.addInferred(definitions);
  for (const { of, name, before } of changed)
    if (of === 'settings' && !before)
      tally.leftOut.add('The values of an options page are in no export, and have to be entered again', name);
}
