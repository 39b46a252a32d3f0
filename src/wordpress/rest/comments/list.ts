import { z } from 'zod';
import { type Sql, sql } from '../../../db/sql.js';
import type { CommentRow } from '../../../db/tables.js';
import { own } from '../../../kernel/check.js';
import { toLocalTime } from '../../../kernel/time.js';
import { and, or, TRUE } from '../../../query/logic.js';
import { ids, ifAny, moment, readMoment, text } from '../args.js';
import { type Call, endpoint } from '../call.js';
import { allow } from '../errors.js';
import { among, direction, inOrderOf, listArgs, pageOfRows } from '../paging.js';
import { isPasswordOf, may, postHeads, readable } from '../posts/access.js';
import { looksAfter, moderates, readsComment } from './access.js';
import { showComments } from './show.js';

const args = z.object({
  ...listArgs,
  after: moment.optional(),
  before: moment.optional(),
  author: ids.optional(),
  author_exclude: ids.optional(),
  author_email: text.optional(),
  order: direction.default('desc'),
  orderby: z.enum(['date', 'date_gmt', 'id', 'include', 'post', 'parent', 'type']).default('date_gmt'),
  parent: ids.optional(),
  parent_exclude: ids.optional(),
  post: ids.optional(),
  status: text.default('approve').describe('approve, hold, spam, trash, or all for the first two.'),
  type: text.default('comment'),
  password: text.optional().describe('Opens the comments of a protected post.'),
});

type Params = z.output<typeof args>;

const STATUSES: Readonly<Record<string, readonly string[]>> = {
  approve: ['approved'],
  1: ['approved'],
  hold: ['pending'],
  0: ['pending'],
  all: ['approved', 'pending'],
  any: [],
};

/** Refuses the comments of a post that the caller cannot read. Gives the protected ones that the password opens. */
export async function openedPosts(
  call: Call,
  postIds: readonly number[],
  password: string | undefined,
  code: string,
): Promise<number[]> {
  const rows = moderates(call) ? [] : await postHeads(call.site, postIds);
  const locked = rows.filter((row) => row.password !== '' && !may(call, 'edit', row));
  const isOpen =
    (await readable(call, rows)).length === rows.length &&
    (locked.length === 0 || (!!password && (await isPasswordOf(call, locked, password))));
  allow(call.actor, isOpen, code, 'read the post that this is about');
  return locked.map(({ id }) => id);
}

export const listComments = endpoint({
  methods: ['GET'],
  summary: 'List comments',
  returns: 'list',
  args,
  permit(call, params) {
    const { actor, context } = call;
    const { author, author_exclude, author_email, status, type, post = [] } = params;
    allow(actor, !post.includes(0) || moderates(call), 'rest_cannot_read', 'read comments that have no post');
    allow(actor, context !== 'edit' || moderates(call), 'rest_forbidden_context', 'edit comments');
    const isPlain =
      !ifAny(author) && !ifAny(author_exclude) && !author_email && status === 'approve' && type === 'comment';
    const isStaff = actor.can('edit_posts') || moderates(call);
    allow(actor, isPlain || isStaff, 'rest_forbidden_param', 'find comments by their author, status or type');
  },
  async run(call, params) {
    const { db } = call.site;
    const opened = await openedPosts(call, params.post ?? [], params.password, 'rest_cannot_read_post');
    // Finding a comment by its address would tell the address.
    const isAllowed = params.author_email ? await looksAfter(call) : await readsComment(call, opened);
    const date = sql`c.date_utc`;
    const order = {
      date: sql`c.date`,
      date_gmt: date,
      id: sql`c.id`,
      include: inOrderOf(db, sql`c.id`, params.include, date),
      post: sql`c.post_id`,
      parent: sql`coalesce(c.parent_id, 0)`,
      type: sql`c.kind`,
    }[params.orderby];
    const way = sql.raw(params.orderby === 'include' && ifAny(params.include) ? 'asc' : params.order);
    const { rows, list } = await pageOfRows<CommentRow>(
      db,
      {
        columns: sql`c.*`,
        from: sql`from comments c where ${and([testOf(call, params), isAllowed])}`,
        order: sql`${order} ${way}, c.id ${way}`,
      },
      params,
    );
    return { list, body: await showComments(call, rows) };
  },
});

function testOf(call: Call, params: Params): Sql {
  const { db, settings } = call.site;
  const { after, before, status, type, author_email: email } = params;
  const local = (given: string): string => {
    const time = readMoment(given);
    return typeof time === 'string' ? time : toLocalTime(time, settings.timeZone);
  };
  const part = params.search?.trim();
  // The databases change the case of ASCII alone, so the text is tried as it is too.
  const holds = (column: string, wanted: string): Sql =>
    or([
      db.syntax.contains(sql`lower(${sql.id('c', column)})`, wanted.toLowerCase()),
      db.syntax.contains(sql.id('c', column), wanted),
    ]);
  const searched = [
    'content',
    'author_name',
    ...(moderates(call) ? ['author_email', 'author_url', 'author_ip'] : []),
  ];
  return and([
    among(db, sql`c.status`, own(STATUSES, status) ?? [status]),
    among(db, sql`c.kind`, type === 'all' ? [] : type === 'pings' ? ['pingback', 'trackback'] : [type]),
    among(db, sql`c.id`, params.include, params.exclude),
    among(db, sql`c.post_id`, params.post),
    among(db, sql`coalesce(c.parent_id, 0)`, params.parent, params.parent_exclude),
    among(db, sql`coalesce(c.user_id, 0)`, params.author, params.author_exclude),
    email ? sql`lower(c.author_email) = ${email.toLowerCase()}` : TRUE,
    after ? sql`c.date > ${local(after)}` : TRUE,
    before ? sql`c.date < ${local(before)}` : TRUE,
    part ? or(searched.map((column) => holds(column, part))) : TRUE,
  ]);
}
