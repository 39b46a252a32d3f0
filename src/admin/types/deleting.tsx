import { toList } from '../../kernel/check.js';
import { NotFoundError } from '../../kernel/errors.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import { allFields } from './field-tree.js';
import { totalsOf } from './overview.js';
import { storeStep } from './store.js';
import {
  holders,
  isFieldSet,
  LISTS,
  type StoredSubject,
  sortOf,
  storedSubjectOf,
  subjectLink,
} from './subject.js';

function deletable(visit: Visit): StoredSubject {
  const subject = storedSubjectOf(visit);
  if (isFieldSet(subject.stored)) throw new NotFoundError('Only its fields can be removed.');
  return subject;
}

export async function askToDelete(visit: Visit): Promise<Response> {
  const [{ admin }, sort, subject] = [visit, sortOf(visit), deletable(visit)];
  const { name, declared } = subject;
  const total = (await totalsOf(admin, sort)).get(name) ?? 0;
  const relations = [...admin.definitions.types, ...admin.definitions.taxonomies]
    .filter((other) => sort === 'type' && other !== subject.stored)
    .flatMap((other) =>
      allFields(other.fields)
        .filter(({ field }) => toList(field.to).includes(name))
        .map(({ path }) => `${path.join('.')} of ${other.name}`),
    );
  const question = `Delete the ${sort} “${declared.labels.plural}”?`;
  const warning = [
    `It has ${holders(sort, total)}. All that is stored stays in the database, out of sight of editors and visitors.`,
    relations.length > 0 &&
      `These fields can no longer point at it, and keep their values: ${relations.join(', ')}.`,
    'You can restore it from the list of types.',
  ].map((text) => text && <p>{text}</p>);
  const cancel = subjectLink(admin, subject);
  return screen(visit, question, confirmation({ question, warning, button: 'Delete', cancel }));
}

export async function deleteDefinition(visit: Visit): Promise<Response> {
  const [{ admin }, subject] = [visit, deletable(visit)];
  await storeStep(admin, () => ({ ...storedSubjectOf(visit).stored, deleted: true }));
  return redirect(admin, adminLink(admin, '/types'), {
    text: `The ${subject.sort} “${subject.declared.labels.plural}” is deleted.`,
    undo: subjectLink(admin, subject, '/restore'),
  });
}

export async function restoreDefinition(visit: Visit): Promise<Response> {
  const [{ admin }, sort, name] = [visit, sortOf(visit), visit.params.name ?? ''];
  await storeStep(admin, () => {
    const found = admin.definitions.deleted?.[LISTS[sort]].find((one) => one.name === name);
    if (!found) throw new NotFoundError(`There is no deleted ${sort} “${name}”.`);
    return { ...found, deleted: undefined };
  });
  return redirect(admin, subjectLink(admin, { sort, name }), `The ${sort} is restored.`);
}
