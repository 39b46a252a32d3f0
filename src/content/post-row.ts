import type { PostRow } from '../db/tables.js';
import { decodePercent, slugify } from '../kernel/text.js';
import { type LocalTime, parseLocalTime, toInstant, toLocalTime, toUtc } from '../kernel/time.js';
import type { PostType } from '../schema/post-type.js';
import { idOf, type PostInput } from './input.js';
import { claimsSlug } from './slugs.js';

export function datesOf(date: Date | LocalTime, timeZone: string): Pick<PostRow, 'date' | 'date_utc'> {
  const instant = typeof date === 'string' ? toInstant(parseLocalTime(date) ?? date, timeZone) : date;
  return { date: toLocalTime(instant, timeZone), date_utc: toUtc(instant) };
}

export function blankRow(type: PostType, id: number, author: number | null): PostRow {
  return {
    id,
    type: type.name,
    status: 'draft',
    slug: '',
    title: '',
    author_id: author,
    parent_id: null,
    image_id: null,
    menu_order: 0,
    date: '',
    date_utc: '',
    date_fixed: 0,
    modified: '',
    modified_utc: '',
    version: 0,
    sticky: 0,
    password: '',
    template: '',
    comments_open: Number(type.name !== 'page' && type.supports.includes('comments')),
    comment_count: 0,
    previous_status: null,
    imported: null,
    fields: '{}',
    excerpt: '',
    content: '',
  };
}

/** A post's row after a patch, apart from its fields. The slug is not unique yet. */
export function patchRow(row: PostRow, input: PostInput, now: Date, timeZone: string): PostRow {
  const today = datesOf(now, timeZone);
  const keepsDate = row.date_fixed === 1 && input.date !== null;
  const dates = input.date ? datesOf(input.date, timeZone) : keepsDate ? row : today;
  const wanted = input.status ?? row.status;
  const isTimed = (wanted === 'publish' || wanted === 'future') && (input.status ?? input.date) !== undefined;
  const status = isTimed ? (dates.date_utc > today.date_utc ? 'future' : 'publish') : wanted;
  const title = input.title ?? row.title;
  const slug =
    input.slug === undefined || input.slug === row.slug ? row.slug : slugify(decodePercent(input.slug));
  const flag = (given: boolean | undefined, stored: number): number =>
    given === undefined ? stored : Number(given);
  return {
    ...row,
    status,
    previous_status: status === 'trash' ? (row.previous_status ?? row.status) : null,
    title,
    slug: slug || (claimsSlug(status) ? slugify(title) || String(row.id) : ''),
    content: input.content ?? row.content,
    excerpt: input.excerpt ?? row.excerpt,
    author_id: input.author === undefined ? row.author_id : idOf(input.author),
    parent_id: input.parent === undefined ? row.parent_id : idOf(input.parent),
    image_id: input.image === undefined ? row.image_id : idOf(input.image),
    menu_order: input.order ?? row.menu_order,
    date: dates.date,
    date_utc: dates.date_utc,
    date_fixed: Number(keepsDate || Boolean(input.date) || claimsSlug(status)),
    modified: today.date,
    modified_utc: today.date_utc,
    version: row.version + 1,
    sticky: flag(input.sticky, row.sticky),
    password: input.password ?? row.password,
    template: input.template ?? row.template,
    comments_open: flag(input.commentsOpen, row.comments_open),
  };
}
