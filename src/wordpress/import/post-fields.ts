import type { MapReference } from '../../fields/field.js';
import { mediaFields } from '../../query/media.js';
import { ALT_KEY, IMAGE_KEY, type Imported, TEMPLATE_KEY } from '../imported.js';
import { metaIn, toId, type WxrItem } from '../wxr/records.js';
import { attachmentFields } from './attachment.js';
import { convertMeta, keepingForms, withTypedValues } from './meta.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';

/** The values to store for an item's meta, apart from the keys that have a column. Their old forms go to `imported`. */
export function fieldsOfItem(
  { store, tally }: Run,
  item: WxrItem,
  imported: Imported,
  follow: (place: string, reason: string) => MapReference,
): Record<string, unknown> {
  const isAttachment = item.type === 'attachment';
  const hasImage = toId(metaIn(item, IMAGE_KEY)) > 0;
  const meta = item.meta.filter(([key, text]) => {
    const hasColumn =
      key === TEMPLATE_KEY || (key === IMAGE_KEY && hasImage) || (key === ALT_KEY && isAttachment);
    const isInTheWay = hasColumn
      ? text !== metaIn(item, key)
      : isAttachment && Object.hasOwn(mediaFields, key);
    if (isInTheWay) imported.meta = [...(imported.meta ?? []), [key, text]];
    return !hasColumn && !isInTheWay;
  });

  const { fields } = store.schema.type(item.type);
  const subject = (path: string): string => `field "${path.split('.')[0]}" of ${item.type}`;
  const values = convertMeta(meta, fields, {
    follow: (path) =>
      follow(`fields.${path}`, `The ${subject(path)} points at something that is not in the file`),
    onMisfit: (path, message) =>
      tally.changed.add(
        `A value was kept that the ${subject(path)} does not allow`,
        `${describeItem(item)}: ${message}`,
      ),
    ...keepingForms(imported),
  });
  const typed = withTypedValues(values, fields, item.more);
  return isAttachment ? { ...typed, ...attachmentFields(item) } : typed;
}
