import { toList } from '../../kernel/check.js';
import { NotFoundError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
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
import { wordsForSort } from './words.js';

function deletable(visit: Visit): StoredSubject {
  const subject = storedSubjectOf(visit);
  if (isFieldSet(subject.stored)) throw new NotFoundError(t('Only its fields can be removed.'));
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
        .map(({ path }) => t('{field} of {type}', { field: path.join('.'), type: other.name })),
    );
  const question = wordsForSort(sort).askToDelete(declared.labels.plural);
  const warning = [
    // Translators: {holders} is such as "12 posts".
    t('It has {holders}. All that is stored stays in the database, out of sight of editors and visitors.', {
      holders: holders(sort, total),
    }),
    relations.length > 0 &&
      t('These fields can no longer point at it, and keep their values: {relations}.', {
        relations: relations.join(', '),
      }),
    t('You can restore it from the list of types.'),
  ].map((text) => text && <p>{text}</p>);
  const cancel = subjectLink(admin, subject);
  return screen(visit, question, confirmation({ question, warning, button: t('Delete'), cancel }));
}

export async function deleteDefinition(visit: Visit): Promise<Response> {
  const [{ admin }, subject] = [visit, deletable(visit)];
  await storeStep(admin, () => ({ ...storedSubjectOf(visit).stored, deleted: true }));
  return redirect(admin, adminLink(admin, '/types'), {
    text: wordsForSort(subject.sort).deleted(subject.declared.labels.plural),
    undo: subjectLink(admin, subject, '/restore'),
  });
}

export async function restoreDefinition(visit: Visit): Promise<Response> {
  const [{ admin }, sort, name] = [visit, sortOf(visit), visit.params.name ?? ''];
  await storeStep(admin, () => {
    const found = admin.definitions.deleted?.[LISTS[sort]].find((one) => one.name === name);
    if (!found) throw new NotFoundError(wordsForSort(sort).notDeleted(name));
    return { ...found, deleted: undefined };
  });
  return redirect(admin, subjectLink(admin, { sort, name }), wordsForSort(sort).restored);
}
