import {
  COMMENT_STATUSES,
  deleteComment,
  neededToModerate,
  requireComment,
  statusToRestore,
  updateComment,
} from '../../content/moderation.js';
import { type Sql, sql } from '../../db/sql.js';
import type { CommentRow } from '../../db/tables.js';
import { field } from '../../fields/catalogue.js';
import { byId } from '../../kernel/collections.js';
import { NotFoundError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { and, or, TRUE } from '../../query/logic.js';
import type { Post } from '../../query/post.js';
import { queryPosts } from '../../query/run.js';
import { nameOf } from '../../schema/names.js';
import { titleOf } from '../edit/subject.js';
import { FORM, Form } from '../form/form.js';
import { asText, line } from '../form/inputs.js';
import { screen } from '../frame/layout.js';
import { neededForComments } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import {
  confirmation,
  Heading,
  listTools,
  PostButton,
  pager,
  ROWS_PER_PAGE,
  table,
  when,
} from '../frame/parts.js';
import { type AdminRoute, adminLink, idParam, ownLink, pageNumber, type Visit } from '../visit.js';

type CommentStatus = (typeof COMMENT_STATUSES)[number];

const TABS = inEachLanguage(() => ({
  '': t('All'),
  pending: t('Pending'),
  approved: t('Approved'),
  spam: t('Spam'),
  trash: t('Trash'),
}));

const DONE = {
  pending: t.later('The comment is waiting for approval.'),
  approved: t.later('The comment is approved.'),
  spam: t.later('The comment is marked as spam.'),
  trash: t.later('The comment is in the trash.'),
};

function stepsFor(comment: CommentRow): Partial<Record<CommentStatus, string>> {
  const away = { spam: t('Spam'), trash: t.context('verb', 'Trash') };
  if (comment.status === 'pending') return { approved: t('Approve'), ...away };
  if (comment.status === 'approved') return { pending: t('Unapprove'), ...away };
  return { [statusToRestore(comment)]: comment.status === 'spam' ? t('Not spam') : t('Restore') };
}

/** The comments that a user looks after: all, or those on their own posts. */
function inCareOf({ admin, user }: Visit): Sql {
  if (user.can('moderate_comments')) return TRUE;
  const types = admin.schema.typesWhere(
    ({ capabilities }) => user.can(capabilities.edit) && user.can(capabilities.editPublished),
  );
  return sql`post_id in (select id from posts where author_id = ${user.id} and ${admin.db.isIn('type', types.map(nameOf))})`;
}

export async function commentCounts(visit: Visit): Promise<Map<string, number>> {
  const rows = await visit.admin.db.all(
    sql<{
      status: string;
      count: number;
    }>`select status, count(*) as count from comments where ${inCareOf(visit)} group by status`,
  );
  return new Map(rows.map(({ status, count }) => [status, count]));
}

function row(visit: Visit, comment: CommentRow, post: Post | undefined): Html {
  const { admin, path, query } = visit;
  const { id, status } = comment;
  const [name, back] = [
    comment.author_name || t('Anonymous'),
    adminLink(admin, path, Object.fromEntries(query)),
  ];
  const link = (ending = ''): string => adminLink(admin, `/comments/${id}${ending}`, { back });
  return (
    <tr id={`comment-${id}`} class={status}>
      <th scope="row">
        {name}
        {status === 'pending' && <span class="badge">{t('Pending')}</span>}
        <small>{comment.author_email}</small>
      </th>
      <td class="prose">
        <p>{comment.content.length > 600 ? `${shorten(comment.content, 600)}…` : comment.content}</p>
        <div class="actions">
          {Object.entries(stepsFor(comment)).map(([next, label]) => (
            <PostButton action={link(`/status/${next}`)}>{label}</PostButton>
          ))}
          {status === 'approved' && post?.commentsOpen && (
            <a href={`${post.link}?replytocom=${id}#respond`}>{t('Reply')}</a>
          )}
          <a href={link()}>{t('Edit')}</a>
          {(status === 'spam' || status === 'trash') && (
            <a class="danger" href={link('/delete')}>
              {t('Delete for good')}
            </a>
          )}
        </div>
      </td>
      <td>{post && <a href={post.link}>{titleOf(post)}</a>}</td>
      <td>{when(admin, comment.date)}</td>
    </tr>
  );
}

/** The databases' lower() knows only ASCII, so other letters are tried in their usual cases. */
function holding(search: string): Sql {
  const small = search.toLowerCase();
  const spellings = [
    search,
    small,
    small.toUpperCase(),
    small.replace(/(?<!\p{L})\p{L}/gu, (first) => first.toUpperCase()),
  ];
  const patterns = new Set(
    spellings.map(
      (text) => `%${text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).replace(/[!%_]/g, '!$&')}%`,
    ),
  );
  return or(
    ['content', 'author_name', 'author_email'].flatMap((column) =>
      [...patterns].map((pattern) => sql`lower(${sql.ref(column)}) like ${pattern} escape '!'`),
    ),
  );
}

async function list(visit: Visit): Promise<Response> {
  const { admin, query, user } = visit;
  const { db } = admin;
  const [status, search, page] = [query.get('status') ?? '', query.get('s')?.trim() ?? '', pageNumber(visit)];
  const test = and([
    inCareOf(visit),
    db.isIn('status', status ? [status] : ['pending', 'approved']),
    search ? holding(search) : TRUE,
  ]);
  const comments = await db.all(sql<CommentRow>`
    select * from comments where ${test} order by date_utc desc, id desc limit ${ROWS_PER_PAGE} offset ${(page - 1) * ROWS_PER_PAGE}`);
  const [found] = await db.all(sql<{ total: number }>`select count(*) as total from comments where ${test}`);
  const where = { id: comments.map(({ post_id }) => post_id) };
  const posts = byId(
    (
      await queryPosts(admin, {
        types: [...admin.schema.types.keys()],
        where,
        status: 'any',
        limit: 'all',
        as: user,
      })
    ).posts,
  );

  const counts = await commentCounts(visit);
  const totalOf = (one: string): number =>
    one ? (counts.get(one) ?? 0) : totalOf('pending') + totalOf('approved');
  const tabs = Object.entries(TABS).map(([one, label]) => ({ label, status: one, total: totalOf(one) }));
  const empty = (
    <p>
      {search
        ? t('No comment has that in it.')
        : status === 'pending'
          ? t('No comment is waiting.')
          : t('There are no comments here. Visitors write them under your posts.')}
    </p>
  );
  return screen(visit, t('Comments'), [
    <Heading title={t('Comments')} />,
    listTools(visit, tabs, t('Search comments')),
    table(
      [t('Author'), t('Comment'), t.context('the post that was commented on', 'On'), t('Date')],
      comments.map((comment) => row(visit, comment, posts.get(comment.post_id))),
      empty,
    ),
    pager(visit, page, found?.total ?? 0),
  ]);
}

const backLink = ({ admin, query }: Visit): string =>
  ownLink(admin, query.get('back')) ?? adminLink(admin, '/comments');

async function edit(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const { id, author_name: authorName, content } = await requireComment(admin, idParam(visit));
  const form = new Form(
    visit,
    {
      authorName: line({ label: t('Name') }),
      content: field.longText({ label: t('Comment'), required: true }),
    },
    { authorName, content },
  );
  const isSaved =
    (await form.receive()) &&
    (await form.save((changes) => updateComment(admin, id, asText(changes), { as: user }).then(() => true)));
  if (isSaved) return redirect(admin, backLink(visit), t('Comment saved.'));
  const body = (
    <form {...FORM} class="card narrow stack">
      {await form.rows()}
      <div class="buttons">
        <button type="submit" class="primary">
          {t('Save')}
        </button>
      </div>
    </form>
  );
  return screen(visit, t('Edit comment'), [<Heading title={t('Edit comment')} />, body], {
    status: form.status,
  });
}

async function setStatus(visit: Visit): Promise<Response> {
  const { admin, user, params } = visit;
  const status = COMMENT_STATUSES.find((one) => one === params.status);
  if (!status) throw new NotFoundError(t('There is nothing at this address.'));
  const { id, status: before } = await requireComment(admin, idParam(visit));
  await updateComment(admin, id, { status }, { as: user });
  const undo = adminLink(admin, `/comments/${id}/status/${before}`, { back: backLink(visit) });
  return redirect(admin, backLink(visit), { text: t(DONE[status]), undo });
}

async function needs(visit: Visit): Promise<string[]> {
  const { admin, user } = visit;
  if (!user.can(neededForComments(visit))) return ['moderate_comments'];
  return neededToModerate(admin, await requireComment(admin, idParam(visit)), user);
}

export const commentRoutes: readonly AdminRoute[] = [
  { path: '/comments', needs: (visit) => [neededForComments(visit)], get: list },
  { path: '/comments/:id', needs, resumes: true, get: edit, post: edit },
  { path: '/comments/:id/status/:status', needs, post: setStatus },
  {
    path: '/comments/:id/delete',
    needs,
    async get(visit) {
      const question = t('Delete the comment by {name} for good?', {
        name: (await requireComment(visit.admin, idParam(visit))).author_name,
      });
      return screen(
        visit,
        question,
        confirmation({
          question,
          warning: <p>{t('This cannot be undone.')}</p>,
          button: t('Delete for good'),
          cancel: backLink(visit),
        }),
      );
    },
    async post(visit) {
      await deleteComment(visit.admin, idParam(visit), { as: visit.user });
      return redirect(visit.admin, backLink(visit), t('Comment deleted.'));
    },
  },
];
