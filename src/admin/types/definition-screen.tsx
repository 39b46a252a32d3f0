import type { Values } from '../../fields/field.js';
import { NotFoundError, ValidationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { Heading } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import { fieldTable } from './field-table.js';
import { pageSettings } from './page-settings.js';
import type { Settings } from './settings.js';
import { storeFromForm } from './store.js';
import {
  contentPath,
  type Definition,
  isFieldSet,
  type Stored,
  type Subject,
  sortOf,
  storedSubjectOf,
  subjectLink,
  subjectOf,
} from './subject.js';
import { taxonomySettings } from './taxonomy-settings.js';
import { typeSettings } from './type-settings.js';
import { toTypeScript } from './typescript.js';
import { wordsForSort } from './words.js';

/** The form of a definition's settings, or where to go once it is saved. */
async function settingsForm(
  visit: Visit,
  isNew: boolean,
): Promise<Response | { html: Html; status: number }> {
  const { admin } = visit;
  const sort = visit.params.sort === 'settings' && !isNew ? 'settings' : sortOf(visit);
  const noun = sort === 'settings' ? 'page' : sort;
  const settings: Settings<Stored> = {
    type: typeSettings,
    taxonomy: taxonomySettings,
    settings: pageSettings,
  }[sort];
  const current = (): Stored => (isNew ? settings.blank : storedSubjectOf(visit).stored);
  const inputs = settings.inputs(admin, current());
  const names = Object.keys(inputs);
  const form = new Form(visit, inputs, settings.show(admin, current()));

  async function save(changes: Values): Promise<string> {
    const [next, ...others] = settings.read(admin, current(), changes);
    await storeFromForm(admin, [next, ...others], names);
    const faults = settings.faults(admin, next, changes);
    if (faults.length > 0) throw new ValidationError(`The ${noun}`, faults);
    return next.name;
  }
  const name = (await form.receive()) && (await form.save(save));
  if (name)
    return redirect(
      admin,
      subjectLink(admin, { sort, name }),
      sort === 'settings' ? t('The page is saved, and live.') : wordsForSort(sort).saved,
    );

  const usual = await form.rows(...names.filter((input) => !settings.rare.includes(input)));
  const rare = await form.rows(...names.filter((input) => settings.rare.includes(input)));
  const html = (
    <form {...FORM} class="card stack" action={adminLink(admin, visit.path)}>
      {DEFAULT_BUTTON}
      {!isNew && <h2>{t('Settings')}</h2>}
      {form.summary()}
      {usual}
      {settings.rare.length > 0 && (
        <details class="more" open={form.issues.some(({ path }) => settings.rare.includes(path))}>
          <summary>{t('More options')}</summary>
          <div class="stack">{rare}</div>
        </details>
      )}
      <div class="buttons spread">
        <button type="submit" class="primary">
          {isNew ? wordsForSort(sort).add : t('Save settings')}
        </button>
        {!isNew && sort !== 'settings' && (
          <a class="danger" href={adminLink(admin, `${visit.path}/delete`)}>
            {wordsForSort(sort).delete}
          </a>
        )}
      </div>
    </form>
  );
  return { html, status: form.status };
}

export async function addDefinition(visit: Visit): Promise<Response> {
  const [title, form] = [wordsForSort(sortOf(visit)).add, await settingsForm(visit, true)];
  if (form instanceof Response) return form;
  const body = [<Heading title={title} />, <div class="builder narrow">{form.html}</div>];
  return screen(visit, title, body, { status: form.status });
}

function heading({ admin }: Visit, subject: Subject): Html {
  const { sort, declared } = subject;
  return (
    <Heading title={declared.labels.plural}>
      <a class="button" href={adminLink(admin, contentPath(subject))}>
        {sort === 'settings' ? t('Open the page') : declared.labels.all}
      </a>
      <a class="button" href={subjectLink(admin, subject, '/check')}>
        {t('Check values')}
      </a>
    </Heading>
  );
}

const fieldsSection = ({ admin }: Visit, subject: Subject): Html => [
  <div class="buttons spread">
    <h2>{t('Fields')}</h2>
    <a class="button primary" href={subjectLink(admin, subject, '/fields')}>
      {t('Add field')}
    </a>
  </div>,
  fieldTable(admin, subject),
];

const codeSection = ({ admin }: Visit, stored: Definition): Html => (
  <section class="card stack">
    <div>
      <h2 id="as-code">{t('As TypeScript')}</h2>
      <p class="help">
        {t.html(
          'Put this in {code} to keep it with your code. It then takes the place of what is stored here, and all content stays.',
          { code: <code>quoin.config.ts</code> },
        )}
      </p>
    </div>
    {/* biome-ignore lint/a11y: what scrolls has to be named and reached by keyboard */}
    <pre tabindex={0} role="group" aria-labelledby="as-code">
      {toTypeScript(admin, stored)}
    </pre>
  </section>
);

/** For what has no stored settings: a type or taxonomy in code, and the users. */
function fieldsScreen(visit: Visit, subject: Subject): Promise<Response> {
  const { sort, name, declared, stored } = subject;
  if (visit.request.method === 'POST') throw new NotFoundError(t('This can only be changed in code.'));
  return screen(visit, declared.labels.plural, [
    heading(visit, subject),
    <div class="builder stack">
      {sort !== 'user' && (
        <p class="help">
          {wordsForSort(sort).inCode(<code>{name}</code>)}
          {stored && ` ${t('The fields that an import has added can be changed here.')}`}
        </p>
      )}
      {stored ? fieldsSection(visit, subject) : fieldTable(visit.admin, subject)}
    </div>,
  ]);
}

export async function editDefinition(visit: Visit): Promise<Response> {
  const subject = subjectOf(visit);
  const { sort, declared, stored } = subject;
  if (!stored || (isFieldSet(stored) && sort !== 'settings')) return fieldsScreen(visit, subject);
  const form = await settingsForm(visit, false);
  if (form instanceof Response) return form;
  const body = (
    <div class="builder columns">
      <div class="stack">
        {fieldsSection(visit, subject)}
        {!isFieldSet(stored) && codeSection(visit, stored)}
      </div>
      {form.html}
    </div>
  );
  return screen(visit, declared.labels.plural, [heading(visit, subject), body], { status: form.status });
}
