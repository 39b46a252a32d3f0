import { deletePost, restorePost } from '../../content/delete-post.js';
import { loadPost, savePost } from '../../content/save-post.js';
import type { Html } from '../../kernel/html.js';
import type { Query } from '../../query/model.js';
import type { Post } from '../../query/post.js';
import { queryIds, queryPosts } from '../../query/run.js';
import type { PostType } from '../../schema/post-type.js';
import { unsavedNotices } from '../edit/autosave.js';
import { mayEdit, neededFor, STATUS_LABELS, titleOf, typeOf } from '../edit/subject.js';
import { screen } from '../frame/layout.js';
import { editPath, listPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import {
  changedLink,
  confirmation,
  Heading,
  listTools,
  PostButton,
  pager,
  ROWS_PER_PAGE,
  table,
  when,
} from '../frame/parts.js';
import { usesBox } from '../media/file-box.js';
import { type AdminRoute, adminLink, idParam, pageNumber, type Visit } from '../visit.js';

function row(visit: Visit, type: PostType, post: Post): Html {
  const { admin, user } = visit;
  const [title, link] = [titleOf(post), (ending = ''): string => adminLink(admin, editPath(post) + ending)];
  const [edits, deletes, isTrashed] = [
    mayEdit(admin, user, post),
    mayEdit(admin, user, post, 'delete'),
    post.status === 'trash',
  ];
  return (
    <tr id={`post-${post.id}`}>
      <th scope="row">
        {edits && !isTrashed ? <a href={link()}>{title}</a> : title}
        {post.status !== 'publish' && !isTrashed && (
          <span class="badge">{STATUS_LABELS[post.status] ?? post.status}</span>
        )}
        <div class="actions">
          {type.public && !isTrashed && (
            <a href={post.link} aria-label={`View ${title}`}>
              View
            </a>
          )}
          {deletes && !isTrashed && (
            <PostButton action={link('/trash')} label={`Trash ${title}`}>
              Trash
            </PostButton>
          )}
          {deletes &&
            isTrashed && [
              <PostButton action={link('/restore')} label={`Restore ${title}`}>
                Restore
              </PostButton>,
              <a class="danger" href={link('/delete')} aria-label={`Delete ${title} for good`}>
                Delete for good
              </a>,
            ]}
        </div>
      </th>
      {type.supports.includes('author') && <td>{post.author?.name}</td>}
      {type.taxonomies.map(({ name }) => (
        <td>{post.terms[name]?.map((term) => term.name).join(', ')}</td>
      ))}
      <td>{when(admin, post.localDate)}</td>
    </tr>
  );
}

async function list(visit: Visit): Promise<Response> {
  const { admin, user, query } = visit;
  const type = typeOf(visit);
  const [orderby, direction] = [
    query.get('orderby'),
    query.get('order') === 'desc' ? ('desc' as const) : ('asc' as const),
  ];
  const [status, search, page] = [query.get('status') || 'any', query.get('s') ?? '', pageNumber(visit)];
  const all: Query = { types: [type.name], as: user };
  const { posts, total } = await queryPosts(admin, {
    ...all,
    status,
    search,
    page,
    limit: ROWS_PER_PAGE,
    orderBy: orderby ? { [orderby]: direction } : undefined,
  });

  const tabs = [];
  for (const [one, label] of Object.entries({ any: 'All', ...STATUS_LABELS })) {
    const found = (await queryIds(admin, { ...all, status: one, limit: 0 })).total;
    if (found > 0 || one === 'any' || one === status)
      tabs.push({ label, status: one === 'any' ? '' : one, total: found });
  }
  const sortable = (label: string, key: string): Html => (
    <a
      href={changedLink(visit, {
        orderby: key,
        order: orderby === key && direction === 'asc' ? 'desc' : 'asc',
      })}
    >
      {label}
      {orderby === key && (direction === 'asc' ? ' ↑' : ' ↓')}
    </a>
  );
  const headings = [
    sortable('Title', 'title'),
    ...(type.supports.includes('author') ? ['Author'] : []),
    ...type.taxonomies.map(({ labels }) => labels.plural),
    sortable('Date', 'date'),
  ];
  const add = user.can(type.capabilities.create) && (
    <a class="button primary" href={adminLink(admin, `/content/${type.name}/new`)}>
      {type.labels.add}
    </a>
  );
  const empty = [
    <p>{type.labels.notFound}</p>,
    search ? <a href={changedLink(visit, { s: null })}>Clear the search</a> : status === 'any' && add,
  ];
  const body = [
    <Heading title={type.labels.plural}>{add}</Heading>,
    await unsavedNotices(visit, type),
    listTools(visit, tabs, type.labels.search),
    table(
      headings,
      posts.map((post) => row(visit, type, post)),
      empty,
    ),
    pager(visit, page, total),
  ];
  return screen(visit, type.labels.plural, body, { here: listPath(type) });
}

async function confirmDeleting(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const [type, post] = [typeOf(visit), await loadPost(admin, idParam(visit))];
  const isFile = type.name === 'attachment';
  const body = confirmation({
    question: `Delete “${titleOf(post)}” for good?`,
    warning: [
      <p>
        {isFile ? 'The file goes with it, in all its sizes.' : 'Its comments and revisions go with it.'} This
        cannot be undone.
      </p>,
      isFile && (await usesBox(visit, post)),
    ],
    button: 'Delete for good',
    cancel: adminLink(admin, listPath(type)),
  });
  return screen(visit, 'Delete for good', body, { here: listPath(type) });
}

const needs = neededFor('delete');

export const listRoutes: readonly AdminRoute[] = [
  { path: '/content/:type', needs: (visit) => [typeOf(visit).capabilities.edit], get: list },
  {
    path: '/content/:type/:id/trash',
    needs,
    async post(visit) {
      const [{ admin, user }, type] = [visit, typeOf(visit)];
      const post = await savePost(admin, type, { id: idParam(visit), status: 'trash' }, { as: user });
      const undo = adminLink(admin, `${editPath(post)}/restore`);
      return redirect(admin, adminLink(admin, listPath(type)), {
        text: `“${titleOf(post)}” is in the trash.`,
        undo,
      });
    },
  },
  {
    path: '/content/:type/:id/restore',
    needs,
    async post(visit) {
      const [{ admin, user }, type] = [visit, typeOf(visit)];
      const post = await restorePost(admin, type, idParam(visit), { as: user });
      return redirect(admin, adminLink(admin, listPath(type)), `“${titleOf(post)}” was restored.`);
    },
  },
  {
    path: '/content/:type/:id/delete',
    needs,
    get: confirmDeleting,
    async post(visit) {
      const [{ admin, user }, type] = [visit, typeOf(visit)];
      await deletePost(admin, type, idParam(visit), { as: user });
      return redirect(admin, adminLink(admin, listPath(type)), type.labels.deleted);
    },
  },
];
