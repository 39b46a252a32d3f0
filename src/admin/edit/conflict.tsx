import { type Snapshot, snapshotOf } from '../../content/revisions.js';
import { requireStored } from '../../content/save-post.js';
import type { StoredPost } from '../../content/write.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import { lookUp } from '../form/look-up.js';
import { differences } from '../revisions/differences.js';
import type { Visit } from '../visit.js';
import { type Editing, trySaving } from './editing.js';
import type { EditState } from './screen.js';
import { STATUS_LABELS } from './subject.js';

interface Side {
  readonly snapshot: Snapshot;
  readonly settings: Record<string, string>;
}

/** The parts of a post that a revision does not hold. */
async function settingsOf(visit: Visit, { row }: StoredPost): Promise<Side['settings']> {
  const nameOf = async (kind: 'user' | 'post', id: number | null): Promise<string> =>
    (await lookUp(visit, { kind }, id ? [String(id)] : []))[0]?.label ?? '';
  return {
    [t('Status')]: STATUS_LABELS[row.status] ?? row.status,
    [t('Slug')]: row.slug,
    [t('Date')]: row.date_fixed ? row.date : '',
    [t('Author')]: await nameOf('user', row.author_id),
    [t('Password')]: row.password,
    [t('Sticky')]: row.sticky ? t('Yes') : t('No'),
    [t('Allow comments')]: row.comments_open ? t('Yes') : t('No'),
    [t('Parent')]: await nameOf('post', row.parent_id),
    [t('Template')]: row.template,
    [t('Order')]: String(row.menu_order),
  };
}

/** Shows what saving would replace. Only a user who has seen that gets the version that lets them. */
export async function conflictOf(visit: Visit, editing: Editing): Promise<Partial<EditState>> {
  const { admin } = visit;
  const { type, form } = editing;
  const describe = async (post: Post): Promise<Side> => {
    const stored = await requireStored(admin.db, type, post.id);
    return { snapshot: snapshotOf(stored), settings: await settingsOf(visit, stored) };
  };
  const faults = form.issues.splice(0);
  const mine = await trySaving(visit, editing, describe);
  form.issues.push(...faults.filter(({ path }) => form.errorsAt(path).length === 0));
  if (!mine || !editing.post) return {};
  const theirs = await describe(editing.post);
  const banner: Html = (
    <section class="card conflict stack" aria-labelledby="conflict">
      <h2 id="conflict">{t('Someone else saved this while you were editing')}</h2>
      <p>
        {t(
          'Nothing of yours is saved yet. The form below has your changes, and theirs to what you left alone. This is what saving it would change.',
        )}
      </p>
      {
        await differences(
          admin,
          type,
          [theirs.snapshot, mine.snapshot],
          [t('Theirs, saved'), t('Yours')],
          [theirs.settings, mine.settings],
        )
      }
      <div class="buttons">
        <button type="submit" class="primary" name="intent" value={form.node.at('intent').value}>
          {t('Save mine over theirs')}
        </button>
        <button type="submit" form="discard">
          {t('Discard mine')}
        </button>
      </div>
    </section>
  );
  return { banner, version: editing.post.version, status: 409 };
}
