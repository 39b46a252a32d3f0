import { claimsSlug } from '../../content/slugs.js';
import type { StoredPost } from '../../content/write.js';
import type { Tables } from '../../db/tables.js';
import type { MapReference } from '../../fields/field.js';
import { distinct } from '../../kernel/collections.js';
import { fold, htmlToText, slugify } from '../../kernel/text.js';
import { toUtc } from '../../kernel/time.js';
import { toId, type WxrItem } from '../wxr/records.js';
import { ALT_KEY, attachmentFields } from './attachment.js';
import { commentStatus } from './comments.js';
import { followContentIds } from './content-ids.js';
import { convertMeta } from './meta.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';
import { termKey } from './survey.js';
import { completeMoment } from './time-zone.js';

/** What `posts.imported` holds. */
interface Imported {
  guid?: string;
  pingStatus?: string;
  /** As WordPress had it, where that is not the plain title. */
  title?: string;
}

/** A post to store, and the ids in it that lead nowhere yet. */
export interface ImportedPost extends StoredPost {
  readonly looseEnds: readonly Tables['loose_ends'][];
}

const IMAGE_KEY = '_thumbnail_id';
// Anything else between angle brackets is a part of the title, as in List<String>.
const NOT_A_TITLE_TAG =
  /<(?!\/?(?:a|abbr|b|br|cite|code|del|em|font|i|img|ins|mark|p|s|small|span|strong|sub|sup|u)[\s/>])/gi;
const TEMPLATE_KEY = '_wp_page_template';

export function toStoredPost(run: Run, item: WxrItem, id: number, place: number): ImportedPost {
  const { store, plan, tally } = run;
  const { timeZone } = store.settings;
  const isAttachment = item.type === 'attachment';
  const metaOf = (key: string): string | undefined => item.meta.find(([name]) => name === key)?.[1];
  // Some exporters escape a title that WordPress had escaped already.
  const title = htmlToText(item.title.replace(/&amp;(?=#?\w+;)/g, '&').replace(NOT_A_TITLE_TAG, '&lt;'));
  const imported: Imported = {
    guid: item.guid,
    pingStatus: item.pingStatus,
    ...(title !== item.title && { title: item.title }),
  };

  const looseEnds: Tables['loose_ends'][] = [];
  const follow =
    (what: string, reason: string): MapReference =>
    (target, old) => {
      const found = old === 0 ? null : run.follow(target, old);
      if (found === null && old !== 0) {
        if (target.kind !== 'user')
          looseEnds.push({ source: run.survey.oldSite.name, post_id: id, place: what, old_id: old });
        tally.leftOut.add(reason, `${describeItem(item)}: ${old}`);
      }
      return found;
    };
  const image = toId(metaOf(IMAGE_KEY));
  const ownKeys = [...(image ? [IMAGE_KEY] : []), TEMPLATE_KEY, ...(isAttachment ? [ALT_KEY] : [])];
  const fields = convertMeta(
    item.meta.filter(([key]) => !ownKeys.includes(key)),
    store.schema.type(item.type).fields,
    {
      follow: (key) =>
        follow(
          `fields.${key}`,
          `The field "${key}" of ${item.type} points at something that is not in the file`,
        ),
      onMisfit: (key, message) =>
        tally.changed.add(
          `A value was kept that the field "${key}" of ${item.type} does not allow`,
          `${describeItem(item)}: ${message}`,
        ),
    },
  );

  if (plan.closesLoop(place))
    tally.leftOut.add('A parent that made a post its own ancestor', describeItem(item));
  const parent = plan.closesLoop(place) ? 0 : item.parent;
  const known = completeMoment(item.date, timeZone) ?? completeMoment(item.modified, timeZone);
  if (!known) tally.changed.add('A post without a date got that of the import', describeItem(item));
  const date =
    known ??
    (completeMoment({ local: undefined, utc: toUtc(store.clock()) }, timeZone) as NonNullable<typeof known>);
  const modified = completeMoment(item.modified, timeZone) ?? date;
  const status = isAttachment && item.status === 'inherit' ? 'publish' : item.status;
  const before = metaOf('_wp_trash_meta_status')?.replace('inherit', 'publish');

  return {
    looseEnds,
    termIds: distinct(item.terms.map((term) => run.terms.byKey.get(termKey(term)))),
    row: {
      id,
      type: item.type,
      status,
      slug: item.slug || (claimsSlug(status) ? slugify(title) || String(id) : ''),
      title,
      author_id: run.authors.byLogin.get(fold(item.author)) ?? null,
      parent_id: follow('parent', 'The parent of a post is not in the file')({ kind: 'post' }, parent),
      image_id: follow('image', 'A featured image is not in the file')({ kind: 'media' }, image),
      menu_order: item.order,
      date: date.local,
      date_utc: date.utc,
      date_fixed: Number(item.date.utc !== undefined || claimsSlug(status)),
      modified: modified.local,
      modified_utc: modified.utc,
      version: 1,
      sticky: Number(item.sticky),
      password: item.password,
      template: metaOf(TEMPLATE_KEY) ?? '',
      comments_open: Number(item.commentStatus === 'open'),
      comment_count: item.comments.filter((comment) => commentStatus(comment) === 'approved').length,
      previous_status: status === 'trash' ? (before ?? 'draft') : null,
      imported: JSON.stringify(imported),
      fields: JSON.stringify(isAttachment ? { ...fields, ...attachmentFields(item) } : fields),
      excerpt: item.excerpt,
      content: plan.movesIds ? followContentIds(item.content, (old) => plan.idOf(old)) : item.content,
    },
  };
}
