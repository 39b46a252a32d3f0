import { isDeepStrictEqual } from 'node:util';
import { own } from '../../kernel/check.js';
import { ConflictError, DeclarationError, type Issue, ValidationError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { type StoredTaxonomy, writeDefinitions } from '../../schema/definitions.js';
import type { Admin } from '../visit.js';
import { isFieldSet, isType, type Stored } from './subject.js';

/** Stores definitions and puts them in force. If the site's declarations then fail their checks, nothing is kept. */
function storeDefinitions(admin: Admin, changed: readonly Stored[]): Promise<void> {
  const { types, taxonomies, fieldSets = [] } = admin.definitions;
  const earlier = (one: Stored): Stored | undefined =>
    isFieldSet(one)
      ? fieldSets.find(({ of, name }) => of === one.of && name === one.name)
      : (isType(one) ? types : taxonomies).find(({ name }) => name === one.name);
  const all = changed.map((one) => withSettled(earlier(one) ?? one, one));
  return admin.reconfigure(() =>
    writeDefinitions(admin.db, {
      types: all.filter(isType),
      taxonomies: all.filter((one): one is StoredTaxonomy => !isType(one) && !isFieldSet(one)),
      fieldSets: all.filter(isFieldSet),
    }),
  );
}

/** Notes each change that another import would otherwise take back. */
function withSettled(before: Stored, after: Stored): Stored {
  const [old, now] = [entriesOf(before), entriesOf(after)];
  const changed = Object.keys({ ...old, ...now }).filter(
    (key) => !isDeepStrictEqual(own(old, key), own(now, key)),
  );
  return { ...after, settled: [...new Set([...(before.settled ?? []), ...changed])] };
}

const NO_OPTIONS = ['fields', 'taxonomies', 'parent', 'types', 'hierarchical', 'settled', 'deleted'];

function entriesOf(stored: Stored): Record<string, unknown> {
  const listed = (list: string, names: readonly string[] = []): [string, true][] =>
    names.map((name) => [`${list}.${name}`, true]);
  return Object.fromEntries([
    ...Object.entries(stored).filter(([option]) => !NO_OPTIONS.includes(option)),
    ...Object.entries(stored.fields ?? {}).map(([name, field]) => [`fields.${name}`, field]),
    ...(isType(stored)
      ? [
          ...listed('taxonomies', stored.taxonomies),
          ...listed('parent', [...(stored.parent ?? []), ...(stored.hierarchical ? [stored.name] : [])]),
        ]
      : isFieldSet(stored)
        ? []
        : [...listed('types', stored.types), ['hierarchical', stored.hierarchical ?? false]]),
  ]);
}

/** Puts each fault of a declaration beside the input of the option that it names. */
export function refusal(message: string, inputs: readonly string[]): ValidationError {
  const faults = message.replace(/^(Type|Taxonomy) "[^"]*": /, '').split(/(?<=\.) (?="[\w.]+": )/);
  const issues = faults.map((fault): Issue => {
    const named = [...fault.matchAll(/(?<!type |taxonomy |field )"(\w+)[.\w]*"/gi)].map(
      (match) => match[1] ?? '',
    );
    const path = named.find((name) => inputs.includes(name)) ?? '';
    return { path, message: path ? fault.replace(/^"[\w.]+": /, '') : fault };
  });
  return new ValidationError('The definition', issues);
}

/** For a save that has a form with these inputs. */
export async function storeFromForm(
  admin: Admin,
  changed: readonly Stored[],
  inputs: readonly string[],
): Promise<void> {
  try {
    await storeDefinitions(admin, changed);
  } catch (error) {
    throw error instanceof DeclarationError ? refusal(error.message, inputs) : error;
  }
}

/** For a step that has no form. `change` is asked inside the transaction. */
export async function storeStep(admin: Admin, change: () => Stored): Promise<void> {
  try {
    await admin.write(() => storeDefinitions(admin, [change()]));
  } catch (error) {
    if (!(error instanceof DeclarationError)) throw error;
    throw new ConflictError(
      t('Nothing was changed, since the site would no longer start. {message}', { message: error.message }),
    );
  }
}
