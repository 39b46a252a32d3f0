import type { Html, Post, Site } from 'quoin';
import { t } from '../words.js';
import type { Column } from './columns.js';
import type { Asked } from './request.js';

/** The link to this page with some of the table's parameters changed. */
export type LinkTo = (changes: Readonly<Record<string, string | number | null>>) => string;

const classOf = ({ key, isFigure, isLong }: Column): string | undefined =>
  key === 'image' ? 'is-picture' : isFigure ? 'is-figure' : isLong ? 'is-long' : undefined;

function heading(column: Column, { sort, order }: Asked, linkTo: LinkTo): Html {
  const { key, label, sortBy } = column;
  const isSorted = column === sort;
  const link = linkTo({ sort: key, order: isSorted && order === 'asc' ? 'desc' : null, page: null });
  return (
    <th scope="col" class={classOf(column)} aria-sort={isSorted ? `${order}ending` : undefined}>
      {sortBy.length > 0 ? (
        <a href={link} rel="nofollow" data-step={`sort-${key}`}>
          {label}
        </a>
      ) : (
        <span>{label}</span>
      )}
    </th>
  );
}

async function row(site: Site, columns: readonly Column[], post: Post): Promise<Html> {
  const naming =
    columns.find(({ key }) => key === 'title') ?? columns.find(({ sortBy }) => sortBy.length > 0);
  const edit = site.editLink(post);
  const cells: Html[] = [];
  for (const column of columns) {
    const value = await column.cell(post);
    cells.push(
      column === naming ? (
        <th scope="row">
          <a href={post.link}>{value || t('Untitled')}</a>{' '}
          {edit && (
            <a class="post-table-edit" href={edit} aria-label={t('Edit {title}', { title: post.title })}>
              {t('Edit')}
            </a>
          )}
        </th>
      ) : (
        <td class={classOf(column)} data-label={column.label}>
          {value}
        </td>
      ),
    );
  }
  return <tr>{cells}</tr>;
}

export async function rows(site: Site, asked: Asked, posts: readonly Post[], linkTo: LinkTo): Promise<Html> {
  const body: Html[] = [];
  for (const post of posts) body.push(await row(site, asked.columns, post));
  return (
    <div class="post-table-rows">
      <table aria-label={asked.type.labels.plural}>
        <thead>
          <tr>{asked.columns.map((column) => heading(column, asked, linkTo))}</tr>
        </thead>
        <tbody>{body}</tbody>
      </table>
    </div>
  );
}

export function pager(page: number, pages: number, linkTo: LinkTo): Html {
  if (pages < 2) return null;
  const link = (to: number, step: string, text: string | number, label?: string): Html => (
    <a
      href={linkTo({ page: to > 1 ? to : null })}
      data-step={step}
      aria-label={label}
      aria-current={to === page ? 'page' : undefined}
    >
      {text}
    </a>
  );
  const shown = [...new Set([1, page - 1, page, page + 1, pages])].filter((one) => one >= 1 && one <= pages);
  return (
    <p class="post-table-pages">
      {page > 1 && link(page - 1, 'page-previous', t('Previous'))}
      {shown.map((one, place) => [
        one - (shown[place - 1] ?? 0) > 1 && <span aria-hidden="true">…</span>,
        link(one, `page-${one}`, one, t('Page {page}', { page: one })),
      ])}
      {page < pages && link(page + 1, 'page-next', t('Next'))}
    </p>
  );
}
