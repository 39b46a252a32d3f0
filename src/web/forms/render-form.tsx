import type { Field, Fields, Values } from '../../fields/field.js';
import { labelOf } from '../../fields/field-set.js';
import { checkboxes, select } from '../../fields/form/controls.js';
import { fieldRow } from '../../fields/form/field-row.js';
import { type FormContext, type Input, idOfInput } from '../../fields/form/form.js';
import { groupOf } from '../../fields/kinds/group.js';
import { own } from '../../kernel/check.js';
import { increase } from '../../kernel/collections.js';
import type { Issue } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { loadPosts } from '../../query/load.js';
import { queryIds } from '../../query/run.js';
import { visitor } from '../../users/roles.js';
import { currentRequest, FORM_PARAMETER, rendering } from '../request.js';
import type { Web } from '../web.js';
import {
  type AnyForm,
  checkFormFields,
  givenFor,
  isUpload,
  type Placement,
  type RefusedForm,
  tokenOf,
} from './public-form.js';

/** The name of the script and style that forms use. */
export const FORM_BUNDLE = 'quoin-form';
/** People never see this input, and programs that fill in every one do. */
export const TRAP = 'website';
const MAX_CHOICES = 500;

/** What a browser can fill in for a visitor, by the field's name. */
const AUTOCOMPLETE = {
  name: 'name',
  firstName: 'given-name',
  lastName: 'family-name',
  email: 'email',
  phone: 'tel',
  company: 'organization',
};

/** The admin's pickers search all content, so visitors get a file input or a plain list in their place. */
function forVisitors(web: Web, key: string, field: Field): Field {
  const [{ source }, { many }, autocomplete] = [field.form, field.options, own(AUTOCOMPLETE, key)];
  if (!source && autocomplete) {
    const filled: Input = (props) =>
      field.form.Input({ ...props, attributes: { ...props.attributes, autocomplete } });
    return { ...field, form: { ...field.form, Input: filled } };
  }
  if (!source) return field;
  const upload: Input = ({ name, attributes }) => (
    <input type="file" name={name} accept={source.accept?.join()} multiple={many} {...attributes} />
  );
  const list: Input = async (props) => {
    const { ids } = await queryIds(web, {
      types: source.types ?? [],
      orderBy: { title: 'asc' },
      limit: MAX_CHOICES,
      as: visitor,
    });
    const options = (await loadPosts(web, ids, { content: false })).map(({ id, title }) => ({
      value: String(id),
      label: title,
    }));
    return many ? checkboxes(props, options) : select(props, options, '—');
  };
  const label = many && !isUpload(field) ? 'set' : 'above';
  return { ...field, form: { ...field.form, label, Input: isUpload(field) ? upload : list } };
}

function summary(id: string, fields: Fields, { issues, hadFiles }: RefusedForm): Html {
  const fieldOf = ({ path }: Issue): string => path.split('.')[0] ?? '';
  const general = issues.filter((issue) => !Object.hasOwn(fields, fieldOf(issue)));
  const faulty = Object.entries(fields).filter(([name]) => issues.some((issue) => fieldOf(issue) === name));
  return (
    <p class="quoin-form-alert" role="alert" tabindex={-1}>
      {general.map(({ message }) => `${message} `)}
      {faulty.length > 0 && [
        t.html('Nothing was sent yet. Please check: {fields}.', {
          fields: faulty.map(([name, field], index) => [
            index > 0 && ', ',
            <a href={`#${idOfInput(`${id}.${name}`)}`}>{labelOf(name, field)}</a>,
          ]),
        }),
        ' ',
      ]}
      {hadFiles && t('Choose your files again too.')}
    </p>
  );
}

export async function thanksOf(form: AnyForm, { id, context }: Placement): Promise<Html> {
  const thanks = await givenFor<Html>(form.thanks ?? t('Thank you. It has been sent.'), context);
  return (
    <div class="quoin-form-thanks" id={id} role="status" tabindex={-1}>
      {typeof thanks === 'string' ? t.label(thanks) : thanks}
    </div>
  );
}

export async function markupOf(
  web: Web,
  form: AnyForm,
  placement: Placement,
  start: Values = {},
  refused?: RefusedForm,
): Promise<Html> {
  const { name, id, context } = placement;
  const all = checkFormFields(name, await givenFor(form.fields, context));
  const fields = Object.fromEntries(
    Object.entries(all).filter(([, field]) => !field.compute && !field.options.hidden),
  );
  const node = refused?.node ?? groupOf(all).form.fill(start);
  const inputs: FormContext = {
    canUpload: false,
    errorsAt: (path) =>
      refused?.issues.filter((issue) => issue.path === path).map(({ message }) => message) ?? [],
    lookUp: async () => [],
    searchOf: async () => ({ text: '', found: undefined }),
  };
  const rows: Html[] = [];
  for (const [key, field] of Object.entries(fields)) {
    const place = {
      name: `${id}.${key}`,
      path: key,
      label: labelOf(key, field),
      node: node.at(key),
      form: inputs,
    };
    rows.push(await fieldRow(forVisitors(web, key, field), place));
  }
  web.bundles.use(FORM_BUNDLE);
  const action = `${currentRequest().link({ [FORM_PARAMETER]: tokenOf(web.secret, placement) })}#${id}`;
  return (
    <form
      class={`quoin-form form-${name}`}
      id={id}
      method="post"
      action={action}
      enctype="multipart/form-data"
      novalidate
    >
      {refused && summary(id, fields, refused)}
      {rows}
      <input name={TRAP} hidden autocomplete="off" aria-label={t('Leave this empty')} />
      <p>
        <button type="submit">{t.label(await givenFor(form.button ?? t('Send'), context))}</button>
      </p>
    </form>
  );
}

/** A form as it stands on the page that is being rendered: new, refused, or sent. */
export async function renderForm(web: Web, name: string, context: unknown, start?: Values): Promise<Html> {
  const [form, page] = [web.forms.get(name), rendering.get()];
  if (!form) return null;
  const { user } = currentRequest();
  if (form.needs !== 'nobody' && !user?.can(form.needs))
    return (
      !user && (
        <p>
          <a href={web.addresses.link('/admin/login')}>{t('Sign in to use this form.')}</a>
        </p>
      )
    );
  if (page) increase(page.forms, name);
  const number = page?.forms.get(name) ?? 1;
  const placement = { name, id: number === 1 ? `form-${name}` : `form-${name}--${number}`, context };
  const refused = page?.refused?.placement.id === placement.id ? page.refused : undefined;
  if (refused) refused.isShown = true;
  if (page?.sent !== placement.id) return markupOf(web, form, placement, start, refused);
  web.bundles.use(FORM_BUNDLE);
  return thanksOf(form, placement);
}
