import { revisionsOf } from '../../content/revisions.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import type { PostType } from '../../schema/post-type.js';
import { DEFAULT_BUTTON, FORM, type Form } from '../form/form.js';
import { screen } from '../frame/layout.js';
import { listPath } from '../frame/navigation.js';
import { adminLink, type Visit } from '../visit.js';
import { renderBox } from './boxes.js';
import type { MetaBox } from './meta-box.js';
import { mayEdit } from './subject.js';

export interface EditState {
  readonly type: PostType;
  readonly post: Post | null;
  readonly form: Form;
  readonly boxes: readonly MetaBox[];
  /** The version of the post that what is in the form was typed over. */
  readonly version: number | undefined;
  /** Stands above the form. */
  readonly banner?: Html;
  readonly status?: number;
  /** Whether the form holds something that is not saved. */
  readonly isUnsaved: boolean;
}

function saveButtons({ user }: Visit, { type, post }: EditState): Html {
  const isDraft = !post || post.status === 'draft' || post.status === 'pending';
  const publishes = user.can(type.capabilities.publish);
  if (!isDraft || (!publishes && post?.status === 'pending'))
    return (
      <button type="submit" class="primary">
        {t('Update')}
      </button>
    );
  return [
    <button type="submit" name="intent" value="draft">
      {post?.status === 'pending' ? t('Save') : t('Save draft')}
    </button>,
    <button type="submit" class="primary" name="intent" value="publish">
      {publishes ? t('Publish') : t('Submit for review')}
    </button>,
  ];
}

export async function editScreen(visit: Visit, state: EditState): Promise<Response> {
  const { admin, user, path } = visit;
  const { type, post, form } = state;
  const link = (ending = ''): string => adminLink(admin, path + ending);
  const column = async (place: string): Promise<Html> => {
    const shown: Html[] = [];
    for (const box of state.boxes)
      if ((box.place ?? 'main') === place) shown.push(await renderBox(visit, box, post, form));
    return shown;
  };
  const [top, main, side] = [await form.rows('title', 'content'), await column('main'), await column('side')];
  const revisions = post ? (await revisionsOf(admin.db, post.id)).length : 0;
  const [title, isFile] = [post ? type.labels.edit : type.labels.add, type.name === 'attachment'];
  const isLive = type.public && (post?.status === 'publish' || post?.status === 'private');

  // What a form has sent is on the server by now, as a save or as an autosave.
  const settled = visit.request.method === 'POST' ? path : visit.notice?.settled;

  const body = (
    <form
      {...FORM}
      class={`edit edit-${type.name}`}
      action={link()}
      data-autosave={link('/autosave')}
      data-user={user.id}
      data-settled={settled && adminLink(admin, `${settled}/autosave`)}
      data-unsaved={state.isUnsaved ? '' : undefined}
      data-sign-in={adminLink(admin, '/login')}
    >
      {DEFAULT_BUTTON}
      <input type="hidden" name="version" value={state.version} />
      <div class="heading sticky">
        <h1>{title}</h1>
        <p class="help" role="status" data-autosave-status />
        <div class="buttons">
          {isLive && <a href={post.link}>{type.labels.view}</a>}
          {type.public && !isFile && (
            <button type="submit" formaction={link('/preview')} formtarget="_blank">
              {t('Preview')}
            </button>
          )}
          {saveButtons(visit, state)}
        </div>
      </div>
      {state.banner}
      {form.summary()}
      <div class="columns">
        <div class="stack">
          <div class="stack writing">{top}</div>
          {main}
        </div>
        <div class="stack">
          {side}
          <div class="buttons spread">
            {revisions > 1 && (
              <a href={link('/revisions')}>{t.plural(revisions, '{count} revision', '{count} revisions')}</a>
            )}
            {post &&
              mayEdit(admin, user, post, 'delete') &&
              (isFile ? (
                <a class="danger" href={link('/delete')}>
                  {t('Delete for good')}
                </a>
              ) : (
                <button type="submit" class="link danger" form="trash">
                  {t('Move to trash')}
                </button>
              ))}
          </div>
        </div>
      </div>
    </form>
  );
  const others = [
    <form id="trash" method="post" action={link('/trash')} />,
    <form id="discard" method="post" action={link('/discard')} />,
  ];
  return screen(visit, post ? `${title}: ${post.title}` : title, [body, others], {
    status: state.status ?? form.status,
    here: listPath(type),
  });
}
