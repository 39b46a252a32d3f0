import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { Check, Field } from '../../fields/field.js';
import type { MetaContext } from '../import/meta.js';
import { type Imported, type KeptForm, metaText } from '../imported.js';
import { looksSerialized, unserialize } from '../php.js';
import { fromAcf, toAcf } from './values.js';

// One value of an ACF field, from its meta and back.

const TABLES = { post: 'posts', media: 'posts', term: 'terms', user: 'users' } as const;

/** What ACF's meta holds for a stored value, before that is serialized. */
export function toAcfMeta(field: Field, stored: unknown): unknown {
  const place = { path: '', issues: [] };
  const read = field.read(stored, place);
  // A text that its field would store otherwise is still the one that came.
  if (place.issues.length > 0 || (typeof stored === 'string' && read !== stored)) return stored;
  const value = toAcf(field, read);
  if (!Array.isArray(value)) return value;
  // ACF looks for an id in a list as "12", with its quotes.
  return value.length === 0 ? '' : value.map((item) => (typeof item === 'object' ? item : metaText(item)));
}

function unpacked({ kind, options }: Field, texts: readonly string[]): unknown {
  if (options.many && !texts.some(looksSerialized)) return texts;
  // Of a key that is there twice, ACF reads the first.
  const [first = ''] = texts;
  const isText = !options.many && ['text', 'longText', 'richText'].includes(kind);
  return unserialize(first)?.[isText ? 'repaired' : 'value'] ?? first;
}

/** What to store for the meta of an ACF field. Nothing, if the field cannot read it. */
export function fromAcfMeta(
  field: Field,
  [key, path]: readonly [key: string, path: string],
  texts: readonly string[],
  { follow, onMisfit, onForm }: MetaContext,
): unknown {
  const place: Check = { path, issues: [], complete: false };
  const given = fromAcf(field, unpacked(field, texts));
  const staysText = given === '' || (given === texts[0] && !field.form.source && !field.inner);
  const stored = staysText ? given : field.accept(given, undefined, place);
  const value = field.read(stored, place);
  const isReadable = place.issues.length === 0;
  if (isReadable) field.check(value, undefined, place);
  if (place.issues[0]) onMisfit?.(path, place.issues[0].message);
  else if (given === '' && value !== null && !field.inner)
    onMisfit?.(path, 'It is empty, and so reads as the default.');
  if (!isReadable) return undefined;

  const absent: [table: string, id: number][] = [];
  let hasMoved = false;
  // An id that leads nowhere must not stay, or it would point at whatever has that id here.
  const followed =
    field.mapReferences(stored, (target, old) => {
      const id = follow(path)(target, old);
      if (id === null) absent.push([TABLES[target.kind], old]);
      else hasMoved ||= id !== old;
      return id;
    }) ?? '';
  const ours = metaText(toAcfMeta(field, followed));
  if (!hasMoved && texts.some((text) => text !== ours))
    onForm?.(key, { ours, came: [...texts], ...(absent.length > 0 && { absent }) });
  return followed;
}

/** Without the forms that hold an id which led nowhere, and has come to mean something else here. */
export async function withSoundForms(db: Database, imported: Imported): Promise<Imported> {
  if (!imported.forms) return imported;
  const sound: [string, KeptForm][] = [];
  for (const [key, form] of Object.entries(imported.forms)) {
    const selects = (form.absent ?? []).map(
      ([table, id]) => sql`select id from ${sql.id(table)} where id = ${id}`,
    );
    const found =
      selects.length > 0 ? await db.all(sql`${sql.join(selects.slice(0, 400), sql` union all `)}`) : [];
    if (found.length === 0) sound.push([key, form]);
  }
  return { ...imported, forms: Object.fromEntries(sound) };
}
