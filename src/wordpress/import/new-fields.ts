import { isDeepStrictEqual } from 'node:util';
import { readStored, replacePosts } from '../../content/write.js';
import { toList } from '../../kernel/check.js';
import { importedOf } from '../imported.js';
import { mapStoredLinks } from '../links.js';
import type { WxrItem } from '../wxr/records.js';
import { convertMeta, keepingForms } from './meta.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';

// The import itself has changed the links.
const withoutLinks = (value: unknown): unknown => mapStoredLinks(value, () => '/');

/** A field that was declared after its posts came in gets their ids, lists and rows, where nobody has changed them. */
export async function convertForNewFields(
  { store, follow, tally }: Run,
  posts: readonly { id: number; item: WxrItem }[],
): Promise<void> {
  for (const { id, item } of posts) {
    const { fields } = store.schema.type(item.type);
    const asText = convertMeta(item.meta);
    if (isDeepStrictEqual(asText, convertMeta(item.meta, fields, { follow: () => follow }))) continue;
    const [before] = await readStored(store.db, [id]);
    if (!before) continue;

    const stored: Record<string, unknown> = JSON.parse(before.row.fields);
    const isUntouched = (key: string): boolean =>
      isDeepStrictEqual(withoutLinks(stored[key]), withoutLinks(asText[key]));
    const touched = Object.fromEntries(Object.entries(stored).filter(([key]) => !isUntouched(key)));
    const meta = Object.keys(stored)
      .filter(isUntouched)
      .flatMap((key) => toList(stored[key]).map((text) => [key, String(text)] as const));
    const open = Object.entries(fields).filter(
      ([name, { inner }]) => !inner || !Object.hasOwn(touched, name),
    );
    const imported = importedOf(before.row);
    const converted = convertMeta(meta, Object.fromEntries(open), {
      follow: () => follow,
      ...keepingForms(imported),
    });
    if (isDeepStrictEqual({ ...converted, ...touched }, stored)) continue;

    const row = {
      ...before.row,
      fields: JSON.stringify({ ...converted, ...touched }),
      imported: JSON.stringify(imported),
    };
    await replacePosts(store, [before], [{ ...before, row }]);
    tally.changed.add('Values were converted for fields that have been declared since', describeItem(item));
  }
}
