import { toLocalTime, toUtc } from '../../kernel/time.js';
import type { ExportStore } from '../export/export.js';
import { elements, toWordPressTime } from '../export/markup.js';
import { serialize } from '../php.js';
import { withChanges } from './changes.js';
import { type AcfField, GROUP, type Item, type Rules } from './items.js';
import { POST_PARAMS } from './locations.js';
import { FIELD } from './posts.js';
import type { Settings } from './settings.js';
import { itemsOf, readSources } from './sources.js';
import { type Ids, idsIn } from './world.js';

interface Post {
  readonly type: string;
  readonly key: string;
  readonly title: string;
  readonly name: string;
  readonly order: number;
  readonly status: string;
  readonly settings: Settings;
  readonly children: readonly Post[];
}

function fieldPost(
  { key, label, name, sub_fields, layouts, ...own }: AcfField,
  order: number,
  layout?: string,
): Post {
  const { parent_layout: _layout, ...settings } = own;
  const bare = layouts.map(({ sub_fields: _fields, ...one }) => [one.key, one]);
  return {
    ...{ type: FIELD, key, title: label, name, order, status: 'publish' },
    settings: {
      ...settings,
      conditional_logic: own.conditional_logic.length > 0 ? own.conditional_logic : 0,
      ...(layouts.length > 0 && { layouts: Object.fromEntries(bare) }),
      ...(layout && { parent_layout: layout }),
    },
    children: [
      ...sub_fields.map((field, at) => fieldPost(field, at)),
      ...layouts.flatMap((one) => one.sub_fields.map((field, at) => fieldPost(field, at, one.key))),
    ],
  };
}

/** The export has this site's ids. */
const locationOf = ({ location }: Item, { post, term }: ReturnType<Ids>): Rules =>
  location.map((rules) =>
    rules.map((rule) => {
      const id = Number(rule.value);
      const here = POST_PARAMS.includes(rule.param ?? '')
        ? post(id)?.id
        : /^post_(category|taxonomy)$/.test(rule.param ?? '')
          ? term(id)
          : undefined;
      return { ...rule, value: String(here ?? rule.value) };
    }),
  );

/** The field groups, types, taxonomies and options pages that came from ACF, as its posts. Their ids follow `lastId`. */
export async function* acfItems(
  { db, definitions, settings, clock }: ExportStore,
  lastId: number,
): AsyncGenerator<string> {
  const items = withChanges(itemsOf(await readSources(db)), definitions);
  const [ids, now] = [await idsIn(db, items), clock().getTime()];
  let count = 0;

  function* write(post: Post, parent: number): Generator<string> {
    const id = lastId + ++count;
    // WordPress's importer passes over a post with the title and date of another, and many fields share a label.
    const date = new Date(now - count * 1000);
    yield [
      '<item>\n',
      elements('', {
        title: post.title,
        'dc:creator': '',
        'content:encoded': serialize(post.settings),
        'excerpt:encoded': post.name,
      }),
      elements('wp:', {
        post_id: id,
        post_date: toWordPressTime(toLocalTime(date, settings.timeZone)),
        post_date_gmt: toWordPressTime(toUtc(date)),
        post_name: post.key,
        status: post.status,
        post_parent: parent,
        menu_order: post.order,
        post_type: post.type,
      }),
      '</item>\n',
    ].join('');
    for (const child of post.children) yield* write(child, id);
  }

  for (const item of items) {
    const { sort, key, title, order } = item;
    yield* write(
      {
        ...{ type: sort, key, title, order, name: '', status: item.isActive ? 'publish' : 'acf-disabled' },
        settings: { ...(sort === GROUP && { location: locationOf(item, ids(item)) }), ...item.settings },
        children: item.fields.map((field, at) => fieldPost(field, at)),
      },
      0,
    );
  }
}
