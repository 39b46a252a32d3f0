import { z } from 'zod';
import type { CommentPatch } from '../../../content/moderation.js';
import { isEmail } from '../../../fields/kinds/email.js';
import { isWebAddress } from '../../../fields/kinds/url.js';
import { own } from '../../../kernel/check.js';
import { suggest } from '../../../kernel/text.js';
import { idOrNone, markup, moment, text } from '../args.js';
import { invalidParam, RestError } from '../errors.js';

const MAX_CONTENT_LENGTH = 10_000;

export const commentArgs = z.object({
  post: idOrNone.optional(),
  parent: idOrNone.optional(),
  content: markup.optional(),
  author: idOrNone.optional(),
  author_name: text.max(250).optional(),
  author_email: text
    .max(250)
    .refine((email) => !email || isEmail(email), 'Expected an email address')
    .optional(),
  author_url: text
    .max(2000)
    .refine((url) => !url || isWebAddress(url), 'Expected a web address')
    .optional(),
  author_ip: text.max(100).optional(),
  date: moment.optional(),
  date_gmt: moment.optional(),
  status: text
    .optional()
    .describe('approved, hold, spam or trash; unspam and untrash take the last two back.'),
  type: text.optional(),
  password: text.optional().describe('The password of a protected post.'),
});

export type CommentParams = z.output<typeof commentArgs>;

const STATUSES: Readonly<Record<string, CommentPatch['status']>> = {
  approved: 'approved',
  approve: 'approved',
  1: 'approved',
  hold: 'pending',
  0: 'pending',
  spam: 'spam',
  trash: 'trash',
};

export function statusIn(given: string): NonNullable<CommentPatch['status']> {
  const status = own(STATUSES, given);
  if (!status) throw invalidParam('status', suggest(given, ['approved', 'hold', 'spam', 'trash']));
  return status;
}

export function contentIn(given: string | undefined): string {
  const content = given?.replace(/\r\n?/g, '\n').trim();
  if (!content) throw new RestError(400, 'rest_comment_content_invalid', 'A comment needs some text.');
  if (content.length <= MAX_CONTENT_LENGTH) return content;
  throw new RestError(400, 'comment_content_column_length', 'A comment may have 10,000 characters at most.');
}
