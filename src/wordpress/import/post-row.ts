import { claimsSlug } from '../../content/slugs.js';
import type { StoredPost } from '../../content/write.js';
import type { Tables } from '../../db/tables.js';
import type { MapReference } from '../../fields/field.js';
import { distinct } from '../../kernel/collections.js';
import { fold, slugify } from '../../kernel/text.js';
import { toUtc } from '../../kernel/time.js';
import {
  ALT_KEY,
  FORMER_STATUS_KEY,
  IMAGE_KEY,
  type Imported,
  plainTitle,
  TEMPLATE_KEY,
} from '../imported.js';
import { metaIn, toId, type WxrItem } from '../wxr/records.js';
import { commentStatus } from './comments.js';
import { followContentIds } from './content-ids.js';
import { fieldsOfItem } from './post-fields.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';
import { termKey } from './survey.js';
import { completeMoment } from './time-zone.js';

/** A post to store, and the ids in it that lead nowhere yet. */
export interface ImportedPost extends StoredPost {
  readonly looseEnds: readonly Tables['loose_ends'][];
}

/** Whether an export would escape this text, or find it changed. */
const needsKeeping = (written: string, plain: string): boolean => written !== plain || /[<&]/.test(written);

export function toStoredPost(run: Run, given: WxrItem, id: number, place: number): ImportedPost {
  const { store, plan, tally } = run;
  const { timeZone } = store.settings;
  const item = run.localizer.item(given);
  const isAttachment = item.type === 'attachment';
  const title = plainTitle(item.title);
  const imported: Imported = { guid: item.guid, pingStatus: item.pingStatus, links: item.links };
  if (needsKeeping(item.title, title)) imported.title = item.title;
  if (item.writtenSlug !== undefined) imported.slug = [item.writtenSlug, item.slug];

  const looseEnds: Tables['loose_ends'][] = [];
  const addLooseEnd = (what: string, old_id: number): void =>
    void looseEnds.push({ source: run.survey.oldSite.name, post_id: id, place: what, old_id });
  const follow =
    (what: string, reason: string): MapReference =>
    (target, old) => {
      const found = old === 0 ? null : run.follow(target, old);
      if (found === null && old !== 0) {
        if (target.kind === 'post' || target.kind === 'media') addLooseEnd(what, old);
        tally.leftOut.add(reason, `${describeItem(item)}: ${old}`);
      }
      return found;
    };
  const followInContent = (old: number, position: number): number | undefined => {
    if (old !== 0 && plan.idOf(old) === undefined) addLooseEnd(`content.${position}`, old);
    return plan.idOf(old);
  };
  const fields = fieldsOfItem(run, item, imported, follow);
  if (isAttachment) {
    const alt = metaIn(item, ALT_KEY);
    if (alt && needsKeeping(alt, String(fields.alt))) imported.alt = alt;
    if (item.status === 'publish') imported.status = item.status;
  }

  if (plan.closesLoop(place))
    tally.leftOut.add('A parent that made a post its own ancestor', describeItem(item));
  const parent = plan.closesLoop(place) ? 0 : item.parent;
  const known = completeMoment(item.date, timeZone) ?? completeMoment(item.modified, timeZone);
  if (!known) tally.changed.add('A post without a date got that of the import', describeItem(item));
  const date =
    known ??
    (completeMoment({ local: undefined, utc: toUtc(store.clock()) }, timeZone) as NonNullable<typeof known>);
  if (item.writtenDate !== undefined) imported.date = [item.writtenDate, date.local];
  const modified = completeMoment(item.modified, timeZone) ?? date;
  const status = isAttachment && item.status === 'inherit' ? 'publish' : item.status;
  const before = metaIn(item, FORMER_STATUS_KEY)?.replace('inherit', 'publish');
  const image = toId(metaIn(item, IMAGE_KEY));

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
      template: metaIn(item, TEMPLATE_KEY) ?? '',
      comments_open: Number(item.commentStatus === 'open'),
      comment_count: item.comments.filter((comment) => commentStatus(comment) === 'approved').length,
      previous_status: status === 'trash' ? (before ?? 'draft') : null,
      imported: JSON.stringify(imported),
      fields: JSON.stringify(fields),
      excerpt: item.excerpt,
      content:
        plan.movesIds || plan.sharesSite ? followContentIds(item.content, followInContent) : item.content,
    },
  };
}
