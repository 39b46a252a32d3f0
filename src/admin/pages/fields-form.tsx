import type { Fields, Values } from '../../fields/field.js';
import { groupOf } from '../../fields/kinds/group.js';
import { groupBy } from '../../kernel/collections.js';
import { ValidationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { Refusal } from '../../web/calls/call.js';
import { currentRequest, FORM_PARAMETER } from '../../web/request.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { redirect } from '../frame/notice.js';
import { ownLink, type Visit } from '../visit.js';
import type { Saved } from './page.js';

interface FieldsForm {
  /** Tells it from the other forms of its page. */
  readonly id: string;
  readonly fields: Fields;
  readonly stored: Values;
  readonly button: string;
  /** Validates and saves what was changed, as it was typed. Faults are at `fields.NAME`. */
  save(patch: Values): Promise<Saved>;
}

/** A form of fields in their boxes. A request that saves it, or asks for a part of it, gets a response in its place. */
export async function fieldsForm(
  visit: Visit,
  { id, fields, stored, button, save }: FieldsForm,
): Promise<Response | { html: Html; status: number }> {
  const { admin, query } = visit;
  const { link } = currentRequest();
  const form = new Form(visit, { fields: groupOf(fields) }, { fields: stored }, { unchecked: ['fields'] });
  if (query.get(FORM_PARAMETER) === id) {
    const refuse = (error: unknown): never => {
      throw error instanceof Refusal
        ? new ValidationError('The form', [{ path: '', message: error.message }])
        : error;
    };
    const saved =
      (await form.receive()) &&
      (await form.save((changes) => save((changes.fields ?? {}) as Values).catch(refuse)));
    if (saved) return redirect(admin, ownLink(admin, saved.redirect) ?? link(), saved.message ?? t('Saved.'));
    const part = await form.part();
    if (part) return part;
  }
  const shown = Object.entries(fields).filter(([, field]) => !field.options.hidden && !field.compute);
  const boxes: Html[] = [];
  for (const [title, inBox] of groupBy(shown, ([, field]) => field.options.box)) {
    // A box with one field of its own name needs no label beside its title.
    const isLone = inBox.length === 1 && inBox[0]?.[1].options.label === title && title !== undefined;
    boxes.push(
      <section class={isLone ? 'card stack lone' : 'card stack'}>
        {title && <h2>{t.label(title)}</h2>}
        {await form.rows(...inBox.map(([name]) => `fields.${name}`))}
      </section>,
    );
  }
  const html = (
    <form {...FORM} class="narrow stack" action={link({ [FORM_PARAMETER]: id })}>
      {DEFAULT_BUTTON}
      {form.summary()}
      {boxes}
      <div class="buttons">
        <button type="submit" class="primary">
          {t.label(button)}
        </button>
      </div>
    </form>
  );
  return { html, status: form.status };
}
