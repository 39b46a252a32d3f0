import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { CommentRow } from '../../db/tables.js';
import { own } from '../../kernel/check.js';
import { elements, metaElements, toHtml, toWordPressTime } from './markup.js';
import { toMeta } from './meta.js';

const BATCH = 500;
const APPROVAL = { approved: '1', pending: '0' };

/** A post's comments, a batch at a time. */
export async function* commentsOf(db: Database, postId: number): AsyncGenerator<string> {
  for (let after = 0; ; ) {
    const rows = await db.all(sql<CommentRow>`
      select * from comments where post_id = ${postId} and id > ${after} order by id limit ${BATCH}`);
    yield rows.map(commentElement).join('');
    if (rows.length < BATCH) return;
    after = rows.at(-1)?.id ?? 0;
  }
}

function commentElement(row: CommentRow): string {
  const parts = elements('wp:comment_', {
    id: row.id,
    author: toHtml(row.author_name),
    author_email: row.author_email,
    author_url: row.author_url,
    author_IP: row.author_ip,
    date: toWordPressTime(row.date),
    date_gmt: toWordPressTime(row.date_utc),
    content: row.content,
    approved: own(APPROVAL, row.status) ?? row.status,
    type: row.kind,
    parent: row.parent_id ?? 0,
    user_id: row.user_id ?? 0,
  });
  const { meta } = toMeta(JSON.parse(row.fields), {}, row.origin === null ? undefined : {});
  return `<wp:comment>\n${parts}${metaElements('wp:commentmeta', meta)}</wp:comment>\n`;
}
