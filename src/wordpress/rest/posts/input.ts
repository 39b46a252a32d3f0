import { z } from 'zod';
import type { PostInput } from '../../../content/input.js';
import type { Values } from '../../../fields/field.js';
import { own, withoutUndefined } from '../../../kernel/check.js';
import { decodePercent, suggest } from '../../../kernel/text.js';
import type { LocalTime } from '../../../kernel/time.js';
import type { Status, TermRef } from '../../../query/model.js';
import { findTerm } from '../../../query/terms.js';
import { hasTaxonomy } from '../../../schema/schema.js';
import { flag, idOrNone, integer, list, markup, moment, readMoment, text } from '../args.js';
import type { Json, RestSite } from '../call.js';
import { type Blame, invalidParam, RestError } from '../errors.js';
import { fieldsPatch, metaArgs, publicFields } from '../meta.js';
import { nameFromHtml } from '../text.js';
import type { PostHead } from './access.js';
import { FORMAT, type Parts, statusIn, when } from './parts.js';

const SETTABLE: readonly Status[] = ['publish', 'future', 'draft', 'pending', 'private'];
const FORMATS = [
  'standard',
  'aside',
  'chat',
  'gallery',
  'link',
  'image',
  'quote',
  'status',
  'video',
  'audio',
];

/** The parameters that write a post. Only an editor is told of what is private. */
export function postArgs(parts: Parts, { isNew, isEditor }: { isNew: boolean; isEditor: boolean }) {
  const { type, fields, has, isMedia, isBlog, hasParent } = parts;
  const openOrClosed = z.enum(['open', 'closed']).optional();
  const statuses = isMedia ? ['inherit', ...SETTABLE] : SETTABLE;
  const termIds = list(integer(z.int('Expected the id of a term').positive())).optional();
  const byTerms: object = Object.fromEntries(
    parts.taxonomies.filter(({ taxonomy }) => taxonomy.public || isEditor).map(({ key }) => [key, termIds]),
  );
  return z.object({
    ...when(isNew, { id: integer().optional().describe('Refused: a new post gets its own.') }),
    date: moment
      .nullable()
      .optional()
      .describe('On the site’s clock. With null it is the time of publishing.'),
    date_gmt: moment.nullable().optional(),
    slug: text.optional(),
    // A post may keep a status that cannot be set, such as the trash.
    status: (isNew ? z.enum(statuses) : text.meta({ enum: statuses })).optional(),
    ...when(!isMedia, { password: text.optional() }),
    ...when(has('title'), { title: markup.optional() }),
    ...when(has('editor') && !isMedia, { content: markup.optional() }),
    ...when(has('excerpt') && !isMedia, { excerpt: markup.optional() }),
    ...when(has('author'), { author: idOrNone.optional() }),
    ...when(has('image'), { featured_media: idOrNone.optional() }),
    ...when(hasParent, { parent: idOrNone.optional() }),
    ...when(has('order'), { menu_order: integer().optional() }),
    ...when(has('comments'), { comment_status: openOrClosed, ping_status: openOrClosed }),
    ...when(isBlog, {
      sticky: flag.optional(),
      format: z.enum(hasTaxonomy(type, FORMAT.taxonomy) ? FORMATS : ['standard']).optional(),
    }),
    template: text.optional(),
    ...when(isMedia, {
      alt_text: text.optional(),
      caption: markup.optional(),
      description: markup.optional(),
      post: idOrNone.optional().describe('The post that it is attached to.'),
    }),
    ...metaArgs(isEditor ? fields : publicFields(fields)),
    ...byTerms,
  });
}

export type PostArgs = ReturnType<typeof postArgs>;
export type PostParams = z.output<PostArgs>;

export const blameOf = ({ taxonomies, isMedia }: Parts): Blame => ({
  author: ['author', 'rest_invalid_author'],
  parent: [isMedia ? 'post' : 'parent', 'rest_post_invalid_id'],
  image: ['featured_media', 'rest_invalid_featured_media'],
  'fields.alt': [isMedia ? 'alt_text' : 'meta.alt'],
  ...Object.fromEntries(taxonomies.map(({ taxonomy, key }) => [`terms.${taxonomy.name}`, [key]])),
});

/** The date that a request sets. One that is sent back as it was read stays as it is, and so may go on floating. */
export function sentDate(
  { date, date_gmt }: { date?: string | null | undefined; date_gmt?: string | null | undefined },
  row: { date: string; date_utc: string } | undefined,
): Date | LocalTime | undefined {
  if (date && date !== row?.date) return readMoment(date);
  return date_gmt && date_gmt !== row?.date_utc ? readMoment(date_gmt, { isUtc: true }) : undefined;
}

/** The patch that a request means, for a new post or for `row`, whose fields hold `values`. */
export async function toInput(
  site: RestSite,
  parts: Parts,
  params: PostParams,
  row?: PostHead,
  values?: Values,
): Promise<PostInput> {
  const ref = (id: number | undefined): number | null | undefined => (id === 0 ? null : id);
  if ((params.sticky ?? row?.sticky) && (params.password ?? row?.password) && !(row?.sticky && row.password))
    throw new RestError(400, 'rest_invalid_field', 'A post cannot both be sticky and have a password.');
  const clearsDate = (params.date === null || params.date_gmt === null) && !params.date && !params.date_gmt;
  const fields = fieldsPatch(parts.fields, params, values);
  const status = statusOf(parts, params.status, row);
  const slug = params.slug === undefined ? row?.slug : decodePercent(params.slug);
  return withoutUndefined({
    id: row?.id,
    title: nameFromHtml(params.title, row?.title),
    content: params.content ?? params.description,
    excerpt: params.excerpt ?? params.caption,
    status,
    // WordPress marks the slugs in its trash, and so in its exports.
    slug: status && row?.status === 'trash' ? slug?.replace(/__trashed(-\d+)?$/, '') : slug,
    date: clearsDate ? null : sentDate(params, row),
    author: params.author || undefined,
    parent: ref(params.parent ?? params.post),
    image: ref(params.featured_media),
    order: params.menu_order,
    sticky: params.sticky,
    password: params.password,
    template: templateOf(site, params.template, row),
    commentsOpen: params.comment_status && params.comment_status === 'open',
    fields: params.alt_text === undefined ? fields : { ...fields, alt: params.alt_text },
    terms: await termsOf(site, parts, params, !row),
  });
}

function statusOf(parts: Parts, given: string | undefined, row: PostHead | undefined): Status | undefined {
  if (given === undefined || statusIn(parts, given) === row?.status) return undefined;
  const status = SETTABLE.find((one) => one === statusIn(parts, given));
  if (!status) throw invalidParam('status', `It cannot be set to "${given}". ${suggest(given, SETTABLE)}`);
  return status;
}

function templateOf(
  { theme }: RestSite,
  given: string | undefined,
  row: PostHead | undefined,
): string | undefined {
  if (given === undefined || given === row?.template) return undefined;
  // WordPress names a page template by its file.
  if (given === '' || own(theme.pageTemplates, given.replace(/^.*\/|\.php$/g, ''))) return given;
  throw invalidParam(
    'template',
    `The theme has no such template. ${suggest(given, Object.keys(theme.pageTemplates))}`,
  );
}

/** The category that a new post gets unless the request names some, if the site has it. */
export const defaultCategory = async (site: RestSite): Promise<number | undefined> =>
  (await findTerm(site, 'category', 'uncategorized'))?.id;

async function termsOf(
  site: RestSite,
  parts: Parts,
  params: PostParams,
  isNew: boolean,
): Promise<PostInput['terms']> {
  const terms: Record<string, readonly TermRef[]> = {};
  for (const { taxonomy, key } of parts.taxonomies) {
    const ids = (params as Json)[key] as number[] | undefined;
    if (ids) terms[taxonomy.name] = ids;
  }
  const usual = isNew && parts.isBlog && !terms.category ? await defaultCategory(site) : undefined;
  if (usual) terms.category = [usual];
  if (params.format && hasTaxonomy(parts.type, FORMAT.taxonomy)) {
    const name = FORMAT.prefix + params.format;
    terms[FORMAT.taxonomy] =
      params.format === 'standard' ? [] : [(await findTerm(site, FORMAT.taxonomy, name)) ?? { name }];
  }
  return Object.keys(terms).length > 0 ? terms : undefined;
}
