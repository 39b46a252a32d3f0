import { fieldFromStored, innerOf, LAYOUT, type StoredField } from '../../fields/catalogue.js';
import { type Fields, isEmpty } from '../../fields/field.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { lookupOf } from '../../schema/lookup.js';
import { type Misfit, MisfitReport } from '../../schema/misfits.js';
import type { PostType } from '../../schema/post-type.js';
import type { Admin } from '../visit.js';
import { fieldAt, type Path } from './field-tree.js';
import { holders, type Stored, type StoredSubject, type Subject } from './subject.js';

const BATCH = 1000;

/** The stored values of a type's posts, or of a taxonomy's terms. */
async function* rowsOf(
  { db }: Admin,
  { sort, name }: Subject,
): AsyncGenerator<{ id: number; fields: string }> {
  for (let after = 0; ; ) {
    const rows = await (sort === 'type'
      ? db.kysely
          .selectFrom('posts')
          .select(['id', 'fields'])
          .where('type', '=', name)
          .where('id', '>', after)
          .orderBy('id')
          .limit(BATCH)
      : db.kysely
          .selectFrom('terms')
          .select(['id', 'fields'])
          .where('taxonomy', '=', name)
          .where('id', '>', after)
          .orderBy('id')
          .limit(BATCH)
    ).execute();
    const last = rows.at(-1);
    if (!last) return;
    after = last.id;
    yield* rows;
  }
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

/** What a person should know before the field at `from`, if there was one, becomes that at `to` in `next`. */
export async function consequences(
  admin: Admin,
  subject: StoredSubject,
  next: Stored,
  from: Path | undefined,
  to: Path,
): Promise<string[]> {
  const { sort, stored } = subject;
  const [old, field] = [from && fieldAt(stored, from), fieldAt(next, to)];
  const isSameName = from?.at(-1) === to.at(-1);
  const said: string[] = [];

  const left = from && !isSameName ? await countHolders(admin, subject, stored, from) : 0;
  if (left > 0) {
    said.push(
      `The values of ${holders(sort, left)} stay stored under “${from?.at(-1)}”, and do not move to “${to.at(-1)}”. They show again when it has its old name.`,
    );
  }
  const inner = Object.keys((old && innerOf(old)) ?? {}).filter((name) => !own(innerOf(field) ?? {}, name));
  if (inner.length > 0)
    said.push(`What is declared inside it goes: ${inner.join(', ')}. Stored values stay.`);

  // Only rich text is sanitised when it is saved.
  const becomesHtml = field.kind === 'richText' && !(isSameName && old?.kind === 'richText');
  const unchecked = becomesHtml ? await countHolders(admin, subject, next, to) : 0;
  if (unchecked > 0) {
    said.push(
      `The text of ${holders(sort, unchecked)} will be shown as HTML, with any scripts in it. Go on only if you trust those who wrote it.`,
    );
  }

  const [top = ''] = to;
  const [before, after] = [own(stored.fields ?? {}, top), fieldAt(next, [top])];
  if (before && signatureOf(before) === signatureOf(after)) return said;
  const [misfit] = await misfitsOf(admin, subject, { [top]: fieldFromStored(after) });
  if (misfit) {
    said.push(
      `What is stored for ${holders(sort, misfit.count)} will not fit, for example: ${misfit.examples[0]?.message} All of it is kept, but a value that this kind cannot read shows as empty.`,
    );
  }
  return said;
}
