import { savePost } from '../../content/save-post.js';
import { NotFoundError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { postForm } from '../edit/post-form.js';
import { storedOf, titleOf, typeOf } from '../edit/subject.js';
import { DEFAULT_BUTTON, FORM } from '../form/form.js';
import { redirect } from '../frame/notice.js';
import { adminLink, type Visit } from '../visit.js';
import { layoutOf } from './layout.js';
import { panel, panelButtons } from './panel.js';
import { backLink } from './state.js';

/** Edits some parts of a post, or with `only` one. What it does not show is not touched. */
export async function quickEdit(visit: Visit): Promise<Response> {
  const { admin, user, query } = visit;
  const [type, stored] = [typeOf(visit), await storedOf(visit)];
  const layout = await layoutOf(admin, user, type);
  const only = query.has('only') ? layout.all.get(query.get('only') ?? '') : undefined;
  if (!stored || (query.has('only') && !only?.input))
    throw new NotFoundError(t('There is nothing to edit at this address.'));
  const { form, toPatch } = await postForm(visit, type, stored, { isVersioned: false });
  const back = backLink(visit, type.name);

  const saved =
    (await form.receive()) &&
    (await form.save((changes) => savePost(admin, type, toPatch(changes), { as: user })));
  if (saved) return redirect(admin, back, t('“{title}” was saved.', { title: titleOf(saved) }));
  const part = await form.part();
  if (part) return part;

  const inputs = (only ? [only] : layout.quickEdit).flatMap(({ input = '', taxonomy }) =>
    taxonomy && only ? [input, `newTerms.${taxonomy.name}`] : input,
  );
  const rows = await form.rows(...inputs);
  const body = (
    <form
      {...FORM}
      class="stack"
      action={adminLink(admin, visit.path, Object.fromEntries(query))}
      data-small={only ? '' : undefined}
    >
      {DEFAULT_BUTTON}
      {form.summary()}
      <div class={only ? 'stack' : 'input-grid'}>{rows}</div>
      {panelButtons(t('Save'), back)}
    </form>
  );
  return panel(visit, type.name, titleOf(stored.row), body, form.status);
}
