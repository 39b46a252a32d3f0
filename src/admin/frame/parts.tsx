import type { Html } from '../../kernel/html.js';
import type { JSX } from '../../kernel/jsx-runtime.js';
import { forReader, inSentence, readerLanguage } from '../../kernel/language.js';
import { formatNumber } from '../../kernel/numbers.js';
import { formatLocalTime, type LocalTime, toLocalTime } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import type { PostType } from '../../schema/post-type.js';
import { type Admin, adminLink, type OpenVisit } from '../visit.js';

export const ROWS_PER_PAGE = 20;

export const count = (number: number): string => formatNumber(number, readerLanguage());

/** What so many posts of a type are called, within a sentence. */
export const nounFor = ({ labels }: Pick<PostType, 'labels'>, total: number): string =>
  inSentence(total === 1 ? labels.singular : labels.plural);

/** A moment on the site's clock, briefly. */
export function when({ settings }: Admin, time: Date | LocalTime): Html {
  const local = typeof time === 'string' ? time : toLocalTime(time, settings.timeZone);
  const dateFormat = settings.dateFormat === 'iso' ? 'iso' : 'medium';
  return (
    <time datetime={local}>{formatLocalTime(local, { ...forReader(settings), dateFormat }, 'dateTime')}</time>
  );
}

/** A screen's heading, with its main actions beside it. */
export function Heading({ title, children }: { title: string; children?: Html }): JSX.Element {
  return (
    <div class="heading">
      <h1>{title}</h1>
      <div class="buttons">{children}</div>
    </div>
  );
}

/** A button that is a form of its own. */
export function PostButton(props: {
  action: string;
  class?: string;
  label?: string;
  children: Html;
}): JSX.Element {
  return (
    <form class="inline" method="post" action={props.action}>
      <button type="submit" class={props.class ?? 'link'} aria-label={props.label}>
        {props.children}
      </button>
    </form>
  );
}

/** The address that is open, with some parameters changed and the page number dropped. */
export const changedLink = (
  { admin, path, query }: OpenVisit,
  changes: Record<string, string | number | null>,
): string => adminLink(admin, path, { ...Object.fromEntries(query), paged: null, ...changes });

interface Tab {
  readonly label: string;
  /** What the parameter `status` is in it. */
  readonly status: string;
  readonly total: number;
}

/** The tabs and the search box above a list. */
export function listTools(visit: OpenVisit, tabs: readonly Tab[], searchLabel?: string): Html {
  const current = visit.query.get('status') ?? '';
  return (
    <div class="tools">
      {tabs.length > 0 && (
        <nav class="tabs" aria-label={t('Views')}>
          {tabs.map(({ label, status, total }) => (
            <a href={changedLink(visit, { status })} aria-current={status === current ? 'page' : undefined}>
              {t.label(label)} <span>{count(total)}</span>
            </a>
          ))}
        </nav>
      )}
      {searchLabel && (
        <form class="joined" action={adminLink(visit.admin, visit.path)}>
          {current && <input type="hidden" name="status" value={current} />}
          <input
            type="search"
            name="s"
            value={visit.query.get('s') ?? ''}
            aria-label={searchLabel}
            placeholder={searchLabel}
          />
          <button type="submit">{t('Search')}</button>
        </form>
      )}
    </div>
  );
}

export function pager(visit: OpenVisit, page: number, total: number, perPage = ROWS_PER_PAGE): Html {
  const pages = Math.ceil(total / perPage);
  if (pages < 2 && page < 2) return null;
  return (
    <nav class="pager" aria-label={t.context('of a list', 'Pages')}>
      <span>{t('Page {page} of {pages}', { page: count(page), pages: count(pages) })}</span>
      {page > 1 && (
        <a class="button" rel="prev" href={changedLink(visit, { paged: Math.min(page - 1, pages) })}>
          {t('Previous')}
        </a>
      )}
      {page < pages && (
        <a class="button" rel="next" href={changedLink(visit, { paged: page + 1 })}>
          {t('Next')}
        </a>
      )}
    </nav>
  );
}

/** Rows under headings, or with no rows what to do next. */
export function table(headings: readonly Html[], rows: readonly Html[], empty: Html): Html {
  if (rows.length === 0) return <div class="empty card">{empty}</div>;
  return (
    <table class="list">
      <thead>
        <tr>
          {headings.map((heading) => (
            <th scope="col">{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
}

/** Asks before a step that cannot be undone. */
export function confirmation(props: {
  question: string;
  warning: Html;
  button: string;
  cancel: string;
}): Html {
  return (
    <form class="card narrow stack" method="post">
      <h1>{props.question}</h1>
      <div class="stack">{props.warning}</div>
      <div class="buttons">
        <button type="submit" class="danger">
          {props.button}
        </button>
        <a class="button" href={props.cancel}>
          {t('Cancel')}
        </a>
      </div>
    </form>
  );
}
