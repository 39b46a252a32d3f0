import { innerOf, LAYOUT } from '../../fields/catalogue.js';
import { type Condition, namesIn } from '../../fields/condition.js';
import type { Values } from '../../fields/field.js';
import { fingerprintOf } from '../../fields/form/node.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, Heading } from '../frame/parts.js';
import { adminLink, sentValue, type Visit } from '../visit.js';
import { describeCondition } from './condition.js';
import { type Editing, fieldInputs, readField, showField } from './field-form.js';
import { addField, fieldAt, fieldsIn, moveField, type Path, replaceField } from './field-tree.js';
import { rewriteValues } from './rewrite.js';
import { storeFromForm, storeStep } from './store.js';
import { consequences, countHolders } from './stored-values.js';
import { holders, type StoredSubject, storedSubjectOf, subjectLink } from './subject.js';
import { wordsForKind } from './words.js';

const pathOf = ({ params }: Visit): Path => params.field?.split('.') ?? [];

const SECTIONS: readonly (readonly [title: string, inputs: string])[] = [
  [
    '',
    'label name kind choices to taxonomy currency currencies min max places minLength maxLength pattern accept maxSize default',
  ],
  [t.later('Rules'), 'required many minCount maxCount assigns public searchable secret queryable hidden'],
  [t.later('On the edit screen'), 'description box heading note ifField ifTest ifValue'],
];

function editingOf(
  { sort, stored, declared }: StoredSubject,
  within: Path,
  name: string | undefined,
): Editing {
  const all = fieldsIn(stored, within);
  const holder = within.length > 0 ? fieldAt(stored, within).kind : undefined;
  const reserved = holder === LAYOUT ? ['layout'] : [];
  return {
    name,
    field:
      name === undefined
        ? { kind: holder === 'flexible' ? LAYOUT : 'text' }
        : fieldAt(stored, [...within, name]),
    neighbours: Object.fromEntries(Object.entries(all).filter(([other]) => other !== name)),
    taken: holder ? reserved : Object.keys(declared.fields),
    without:
      holder || sort === 'taxonomy' || sort === 'user'
        ? ['box', 'searchable']
        : sort === 'settings'
          ? ['public', 'searchable']
          : [],
  };
}

/** Adds a field, inside the one that `in` names if any, or changes the one in the address. */
export async function editField(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const [subject, path, inside] = [storedSubjectOf(visit), pathOf(visit), visit.query.get('in') ?? ''];
  const name = path.at(-1);
  const within = name === undefined && inside ? inside.split('.') : path.slice(0, -1);
  const editing = editingOf(subject, within, name);
  const inputs = fieldInputs(admin.schema, editing);
  const form = new Form(visit, inputs, showField(admin.schema, editing));
  const words = wordsForKind(editing.field.kind);
  let warnings: string[] = [];

  async function save(changes: Values): Promise<string | undefined> {
    const now = storedSubjectOf(visit);
    const current = editingOf(now, within, name);
    const made = readField(admin.schema, current, changes);
    if (form.issues.length > 0) return undefined;
    const next =
      name === undefined ? addField(now.stored, within, ...made) : replaceField(now.stored, path, made);
    const old = name === undefined ? undefined : { name, field: current.field };
    const change = { next, within, name: made[0], old };
    warnings = await consequences(admin, now, change);
    if (warnings.length > 0 && sentValue(visit, 'agreed') !== fingerprintOf(warnings)) return undefined;
    await rewriteValues(admin, now, change);
    await storeFromForm(admin, [next], Object.keys(inputs));
    return made[0];
  }
  const saved = (await form.receive()) && (await form.save(save));
  if (saved) return redirect(admin, subjectLink(admin, subject), words.saved(saved));

  const sections: Html[] = [];
  for (const [title, all] of SECTIONS) {
    const names = all.split(' ').filter((input) => input in inputs);
    if (names.length === 0) continue;
    sections.push(
      <section class="card builder-inputs">
        {title && <h2>{t(title)}</h2>}
        {await form.rows(...names)}
      </section>,
    );
  }
  const title = name === undefined ? words.add : words.edit;
  const body = (
    <form {...FORM} class="builder narrow stack" action={adminLink(admin, visit.path, { in: inside })}>
      {DEFAULT_BUTTON}
      <Heading title={title} />
      <p class="help">
        {t.html('In {link}', {
          link: <a href={subjectLink(admin, subject)}>{subject.declared.labels.plural}</a>,
        })}
        {within.map((holder) => ` › ${holder}`)}
      </p>
      {form.summary()}
      {warnings.length > 0 && form.issues.length === 0 && agreement(warnings)}
      {sections}
      {editing.field.showIf !== undefined && !inputs.ifField && (
        <p class="help">{t('It has a condition with several tests, which stays as it is.')}</p>
      )}
      {editing.field.showOn !== undefined && (
        <p class="help">
          {t('It is only on some posts: {condition}.', {
            condition: describeCondition(editing.field.showOn as Condition),
          })}
        </p>
      )}
      <div class="buttons">
        <button type="submit" class="primary">
          {words.save}
        </button>
        <a class="button" href={subjectLink(admin, subject)}>
          {t('Cancel')}
        </a>
      </div>
    </form>
  );
  return screen(visit, title, body, { status: form.status });
}

// The button agrees to these very words, so a change that is typed after them is asked about again.
const agreement = (warnings: readonly string[]): Html => (
  <div class="notice warn" role="alert" tabindex={-1} data-summary>
    <strong>{t('Nothing was saved yet. This change affects what is stored.')}</strong>
    <ul>
      {warnings.map((warning) => (
        <li>{warning}</li>
      ))}
    </ul>
    <button type="submit" name="agreed" value={fingerprintOf(warnings)}>
      {t('Save anyway')}
    </button>
  </div>
);

export async function askToRemoveField(visit: Visit): Promise<Response> {
  const [subject, path] = [storedSubjectOf(visit), pathOf(visit)];
  const [name = '', field] = [path.at(-1), fieldAt(subject.stored, path)];
  const held = await countHolders(visit.admin, subject, subject.stored, path);
  const inner = Object.keys(innerOf(field) ?? {});
  const depending = Object.entries(fieldsIn(subject.stored, path.slice(0, -1)))
    .filter(([, { showIf = [] }]) => namesIn(showIf as Condition).includes(name))
    .map(([other]) => other);
  const question = wordsForKind(field.kind).askToRemove(name);
  const warning = [
    held === 0
      ? t('Nothing is stored for it.')
      : wordsForKind(field.kind).valuesStay(holders(subject.sort, held)),
    inner.length > 0 && t('What is declared inside it goes too: {inner}.', { inner: inner.join(', ') }),
    depending.length > 0 &&
      t('These lose their condition, and will always be shown: {depending}.', {
        depending: depending.join(', '),
      }),
  ].map((text) => text && <p>{text}</p>);
  const cancel = subjectLink(visit.admin, subject);
  return screen(visit, question, confirmation({ question, warning, button: t('Remove'), cancel }));
}

export async function removeField(visit: Visit): Promise<Response> {
  const [{ admin }, subject, path] = [visit, storedSubjectOf(visit), pathOf(visit)];
  const words = wordsForKind(fieldAt(subject.stored, path).kind);
  await storeStep(admin, () => replaceField(storedSubjectOf(visit).stored, path));
  return redirect(admin, subjectLink(admin, subject), words.removed(path.at(-1) ?? ''));
}

export async function shiftField(visit: Visit): Promise<Response> {
  const by = visit.query.get('to') === 'up' ? -1 : 1;
  await storeStep(visit.admin, () => moveField(storedSubjectOf(visit).stored, pathOf(visit), by));
  return redirect(visit.admin, subjectLink(visit.admin, storedSubjectOf(visit)));
}
