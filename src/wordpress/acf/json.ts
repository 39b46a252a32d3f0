import { isRecord, toList } from '../../kernel/check.js';
import { messageOf } from '../../kernel/errors.js';
import type { ImportStore } from '../import/import.js';
import { type Importer, naming } from '../import/importer.js';
import type { Tally } from '../import/report.js';
import { FileFault } from '../wxr/errors.js';
import { applyAcf } from './apply.js';
import { GROUP, type Item, OPTIONS_PAGE, POST_TYPE, type Sort, TAXONOMY, toItem } from './items.js';
import { type Settings, textOf } from './settings.js';

const MAX_DEPTH = 64;

export function acfImporter(store: ImportStore): Importer<Item[]> {
  return {
    label: 'Advanced Custom Fields (.json)',
    offers: ['publicFields'],
    accepts: ({ name, start }) =>
      /\.json(\.gz)?$/i.test(name) ||
      /^\s*\[?\s*\{.*"key"\s*:\s*"(group|post_type|taxonomy|ui_options_page)_/s.test(start),
    async read(files, { report }) {
      const items: Item[] = [];
      for (const file of files) {
        const text = await file.text();
        items.push(...(await naming(file.name, async () => itemsIn(text))));
        if (text.includes('\ufffd'))
          report.changed.add('Characters that were unreadable in the file are \ufffd', file.name);
      }
      return items;
    },
    store: (items, { options, report }) =>
      store.write(() => applyAcf(store, { items, posts: [] }, options, report as Tally)),
  };
}

function itemsIn(text: string): Item[] {
  const json = parseJson(text);
  const entries = toList(json);
  if (entries.length === 0) throw new FileFault('It is an empty list.');
  if (isDeeperThan(json, MAX_DEPTH)) throw new FileFault('Its fields are nested too deeply.');
  return entries.map((entry, at) => {
    const sort = isRecord(entry) ? sortOf(entry) : undefined;
    if (sort) return toItem(sort, entry as Settings);
    throw new FileFault(
      `${Array.isArray(json) ? `Its entry ${at + 1}` : 'It'} is no field group, post type, taxonomy or options page of ACF. ` +
        'Take the file from ACF’s "Tools", or from the folder acf-json.',
    );
  });
}

function parseJson(text: string): unknown {
  if (text.trim() === '') throw new FileFault('It is empty.');
  if (/^\s*<\?php|acf_add_local_field_group\(/.test(text.slice(0, 500)))
    throw new FileFault('It is PHP. In ACF’s "Tools", choose "Export As JSON".');
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, cause, position] =
      /^(.*?)(?: in JSON)?(?: at position (\d+).*|, (?:\.\.\.)?".*)?$/s.exec(messageOf(error)) ?? [];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw new FileFault(`It is not valid JSON: ${cause}.`, line);
  }
}

const isDeeperThan = (value: unknown, depth: number): boolean =>
  typeof value === 'object' &&
  (depth === 0 || Object.values(value ?? {}).some((inner) => isDeeperThan(inner, depth - 1)));

function sortOf(entry: Settings): Sort | undefined {
  const key = textOf(entry.key);
  const hasFields = typeof entry.fields === 'object' && entry.fields !== null;
  if (hasFields && (key !== '' || 'location' in entry)) return GROUP;
  if (key.startsWith('post_type_') && textOf(entry.post_type)) return POST_TYPE;
  if (key.startsWith('taxonomy_') && textOf(entry.taxonomy)) return TAXONOMY;
  return key.startsWith('ui_options_page_') && textOf(entry.menu_slug) ? OPTIONS_PAGE : undefined;
}
