import { isDeepStrictEqual } from 'node:util';
import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { OriginRow, Tables } from '../../db/tables.js';
import { fieldsFromStored } from '../../fields/catalogue.js';
import type { Fields, MapReference, Values } from '../../fields/field.js';
import { mapFieldHtml } from '../../fields/field-set.js';
import { own } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { CONTENT_HTML, sanitizeHtml } from '../../kernel/sanitize.js';
import { markStale } from '../../schema/lookup-table.js';
import { DELETED } from '../import/deleted.js';
import { convertStored, keepingForms } from '../import/meta.js';
import type { Tally } from '../import/report.js';
import { importedOf } from '../imported.js';
import { fieldsOf, type Piece } from './workbench.js';

const BATCH = 500;

interface Row {
  readonly id: number;
  readonly fields: string;
  readonly imported: string | null;
  readonly version: number;
  readonly source: string | null;
}

/** Turns the ids of an imported site into this one's. */
async function followerOf(db: Database, source: string): Promise<MapReference> {
  const rows = await db.all(
    sql<OriginRow>`select * from origins where source = ${source} order by new_id desc`,
  );
  const deleted = new Set(rows.flatMap(({ kind, new_id }) => (kind === DELETED ? new_id : [])));
  const ids = new Map(
    rows
      .filter(({ kind, new_id }) => kind !== 'post' || !deleted.has(new_id))
      .map(({ kind, marks, old_id, new_id }) => [
        `${kind} ${kind === 'term' ? marks : ''} ${old_id}`,
        new_id,
      ]),
  );
  return ({ kind, taxonomy = '' }, id) =>
    ids.get(`${kind === 'media' ? 'post' : kind} ${taxonomy} ${id}`) ?? null;
}

/** Only rich text is sanitised when it is saved, so what anyone may have typed here is made safe before it becomes that. */
async function withSafeHtml(fields: Fields, values: Values, trusted: ReadonlySet<string>): Promise<Values> {
  const safe = new Map<string, string>();
  for (const html of htmlIn(fields, values))
    if (html.includes('<') && !trusted.has(html)) safe.set(html, await sanitizeHtml(html, CONTENT_HTML));
  const next = mapFieldHtml(fields, values, (html) => safe.get(html) ?? html);
  const altered = Object.keys(fields).filter((name) => !isDeepStrictEqual(next[name], values[name]));
  return { ...Object.fromEntries(altered.map((name) => [`${name}_original`, values[name]])), ...next };
}

function htmlIn(fields: Fields, values: Values): string[] {
  const found: string[] = [];
  mapFieldHtml(fields, values, (html) => {
    found.push(html);
    return html;
  });
  return found;
}

/**
 * Converts the values that came in before their fields did: flat keys become rows, and ids follow the import that
 * brought them. `declared` are the fields from before this change.
 */
export async function convertStoredValues(
  { db }: { db: Database },
  piece: Piece,
  declared: Fields,
  tally: Tally,
): Promise<void> {
  const { of, name } = piece;
  if (of !== 'type' && of !== 'taxonomy') return;
  const [before, now] = [fieldsOf(piece.before), fieldsOf(piece.now)];
  const fresh = Object.entries(now).filter(
    ([key, field]) =>
      field.acf && !isDeepStrictEqual({ ...field, public: true }, { ...own(before, key), public: true }),
  );
  if (fresh.length === 0) return;
  const fields = fieldsFromStored(Object.fromEntries(fresh));
  const inCode = Object.entries(declared).filter(([key]) => !own(before, key));
  const change = {
    fields: { ...fieldsFromStored(now), ...Object.fromEntries(inCode) },
    fresh: Object.keys(fields),
    earlier: declared,
  };
  const [table, kind] = of === 'type' ? (['posts', 'post'] as const) : (['terms', 'term'] as const);
  const followers = new Map<string, Promise<MapReference>>();

  async function convert(row: Row): Promise<void> {
    const { id, source } = row;
    const [stored, imported] = [JSON.parse(row.fields) as Values, importedOf(row)];
    const follow =
      source === null ? undefined : await getOrSet(followers, source, () => followerOf(db, source));
    const looseEnds: Tables['loose_ends'][] = [];
    const subject = (path: string): string => `field "${path.split('.')[0]}" of ${name}`;
    let values = convertStored(stored, change, {
      ...keepingForms(imported),
      follow: (path) => (target, old_id) => {
        const found = follow ? follow(target, old_id) : old_id;
        if (found !== null) return found;
        tally.leftOut.add(
          `The ${subject(path)} points at something that is not in the file`,
          `${name} ${id}: ${old_id}`,
        );
        if (source !== null && of === 'type' && (target.kind === 'post' || target.kind === 'media'))
          looseEnds.push({ source, post_id: id, place: `fields.${path}`, old_id });
        return null;
      },
      onMisfit: (path, message) =>
        tally.changed.add(
          `A value was kept that the ${subject(path)} does not allow`,
          `${name} ${id}: ${message}`,
        ),
    });
    if (row.version > 1 || row.imported === null) {
      const safe = await withSafeHtml(fields, values, new Set(htmlIn(declared, stored)));
      if (!isDeepStrictEqual(safe, values))
        tally.changed.add(
          'Text that became rich text was sanitised. It is kept as it was under a name that ends in "_original"',
          `${name} ${id}`,
        );
      values = safe;
    }
    const forms = row.imported === null ? null : JSON.stringify(imported);
    if (isDeepStrictEqual(values, stored) && forms === row.imported) return;
    await db.update(table, id, { fields: JSON.stringify(values), imported: forms });
    await db.insert('loose_ends', looseEnds);
    tally.changed.add('Values were converted for fields that have been declared since', `${name} ${id}`);
  }

  for (let after = 0; ; ) {
    const rows = await db.all(sql<Row>`
      select id, fields, imported, ${of === 'type' ? sql`version` : sql`1`} as version,
        (select min(source) from origins where kind = ${kind} and new_id = id) as source
      from ${sql.id(table)} where ${sql.id(of)} = ${name} and id > ${after} order by id limit ${BATCH}`);
    for (const row of rows) await convert(row);
    if (rows.length < BATCH) break;
    after = rows.at(-1)?.id ?? 0;
  }
  if (of === 'type') await markStale(db, name);
}
