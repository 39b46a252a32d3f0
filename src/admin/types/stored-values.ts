import { sql } from '../../db/sql.js';
import { fieldFromStored, innerOf, LAYOUT, type StoredField } from '../../fields/catalogue.js';
import { type Fields, isEmpty } from '../../fields/field.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { increase } from '../../kernel/collections.js';
import { t } from '../../kernel/translate.js';
import { lookupOf } from '../../schema/lookup.js';
import { type Misfit, MisfitReport } from '../../schema/misfits.js';
import type { PostType } from '../../schema/post-type.js';
import type { Admin } from '../visit.js';
import { conversionFor, type Remark } from './conversion.js';
import { type FieldChange, fieldAt, type Path } from './field-tree.js';
import { HOLDERS, holders, type Stored, type StoredSubject, type Subject } from './subject.js';

const BATCH = 500;

/** All rows, read a batch at a time in the order of their ids. */
export async function* inBatches<Row extends { id: number }>(
  read: (after: number, limit: number) => Promise<Row[]>,
): AsyncGenerator<Row> {
  for (let after = 0; ; ) {
    const rows = await read(after, BATCH);
    const last = rows.at(-1);
    if (!last) return;
    after = last.id;
    yield* rows;
  }
}

/** The stored values of a type's posts, a taxonomy's terms or the users. Those of a page of settings have the id 0. */
export async function* rowsOf(
  { db, settingsGroups }: Admin,
  { sort, name }: Subject,
): AsyncGenerator<{ id: number; fields: string }> {
  if (sort === 'settings') return yield { id: 0, fields: JSON.stringify(settingsGroups.get(name) ?? {}) };
  const theirs = sort === 'user' ? sql`` : sql`${sql.id(sort)} = ${name} and`;
  yield* inBatches((after, limit) =>
    db.all(sql<{ id: number; fields: string }>`
      select id, fields from ${sql.id(`${HOLDERS[sort]}s`)} where ${theirs} id > ${after} order by id limit ${limit}`),
  );
}

/** The stored values that these fields do not allow. */
export async function misfitsOf(admin: Admin, subject: Subject, fields: Fields): Promise<Misfit[]> {
  const report = new MisfitReport({ name: subject.name, fields } as PostType);
  for await (const row of rowsOf(admin, subject)) report.inspect(row);
  return report.misfits;
}

/** How many posts or terms hold a value for the field that a definition has at this path. */
export async function countHolders(
  admin: Admin,
  subject: Subject,
  stored: Stored,
  path: Path,
): Promise<number> {
  const isLayout = path.map((_, index) => fieldAt(stored, path.slice(0, index + 1)).kind === LAYOUT);
  const step = (values: unknown[], name: string, index: number): unknown[] => {
    const rows = values.flatMap((value) => toList(value)).filter(isRecord);
    return isLayout[index] ? rows.filter((row) => row.layout === name) : rows.map((row) => own(row, name));
  };
  let total = 0;
  for await (const { fields } of rowsOf(admin, subject)) {
    if (!path.reduce(step, [JSON.parse(fields)]).every(isEmpty)) total++;
  }
  return total;
}

const signatureOf = (field: StoredField): string =>
  lookupOf('', { field: fieldFromStored(field) }, /^/).signature;

/** What a person should know before a change is made. */
export async function consequences(
  admin: Admin,
  subject: StoredSubject,
  change: FieldChange,
): Promise<string[]> {
  const { sort, stored } = subject;
  const { next, within, old, name } = change;
  const field = fieldAt(next, [...within, name]);
  const said: string[] = [];
  const inner = Object.keys((old && innerOf(old.field)) ?? {}).filter(
    (one) => !own(innerOf(field) ?? {}, one),
  );
  if (inner.length > 0)
    said.push(
      t('What is declared inside it goes: {inner}. Stored values stay.', { inner: inner.join(', ') }),
    );

  const [top = name] = within;
  const [before, after] = [within.length > 0 ? fieldAt(stored, [top]) : old?.field, fieldAt(next, [top])];
  const convert = conversionFor(change);
  const readsAlike = before && signatureOf(before) === signatureOf(after);
  if (readsAlike && !convert) return said;

  const report = new MisfitReport({
    name: subject.name,
    fields: { [top]: fieldFromStored(after) },
  } as PostType);
  const counts = new Map<Remark, number>();
  for await (const { id, fields } of rowsOf(admin, subject)) {
    const remarks = new Set<Remark>();
    report.inspect({
      id,
      fields: convert ? JSON.stringify(await convert(JSON.parse(fields), remarks)) : fields,
    });
    for (const remark of remarks) increase(counts, remark, 1);
  }
  const words: Record<Remark, (some: string) => string> = {
    displaced: (some) =>
      t('In {holders}, another value is stored under “{name}” already. It is kept, and moves to “{other}”.', {
        holders: some,
        name,
        other: old?.name ?? '',
      }),
    escaped: (some) =>
      t('The plain text of {holders} is rewritten as HTML that reads the same.', { holders: some }),
    sanitised: (some) =>
      t(
        'The HTML of {holders} is tidied, and loses any scripts and frames. The text as it was is kept beside it, under a name that ends in “_original”.',
        { holders: some },
      ),
  };
  for (const [remark, count] of counts) said.push(words[remark](holders(sort, count)));
  const [misfit] = report.misfits;
  if (misfit && !readsAlike) {
    said.push(
      t(
        'What is stored for {holders} will not fit, for example: {message} All of it is kept, but a value that this kind cannot read shows as empty.',
        { holders: holders(sort, misfit.count), message: misfit.examples[0]?.message ?? '' },
      ),
    );
  }
  return said;
}
