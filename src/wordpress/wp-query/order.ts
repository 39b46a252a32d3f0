import { isRecord, own } from '../../kernel/check.js';
import type { OrderBy, Sort } from '../../query/model.js';
import type { Direction } from '../../schema/post-type.js';
import { type Arguments, isSet, oneOf, toIntegers, toItems, toText, wrong } from './arguments.js';
import type { MetaSort } from './meta-query.js';

const COLUMNS = {
  ID: 'id',
  id: 'id',
  name: 'slug',
  menu_order: 'order',
  comment_count: 'commentCount',
  ...Object.fromEntries(
    ['author', 'title', 'type', 'date', 'modified', 'parent'].map((name) => [name, name]),
  ),
};

export function translateOrder(args: Arguments, metaSorts: ReadonlyMap<string, MetaSort>): OrderBy {
  const directionOf = (name: string, value: unknown): Direction =>
    oneOf(name, value || 'desc', ['asc', 'desc']);
  const { orderby } = args;
  const isSearch = isSet(args.s) && (!isSet(orderby) || orderby === 'relevance');
  if (isSearch) return 'relevance';
  if (typeof orderby === 'string' && /^rand(\(\d+\))?$/i.test(orderby)) return 'random';

  const wanted = isRecord(orderby)
    ? Object.entries(orderby).map(
        ([name, direction]) => [name, directionOf(`orderby.${name}`, direction)] as const,
      )
    : toItems(isSet(orderby) ? orderby : 'date').map(
        (name) => [toText('orderby', name), directionOf('order', args.order)] as const,
      );
  const sorts = wanted.map(([name, direction]) => sortOf(name, direction, args, metaSorts));
  // Of a key that is named twice, the first counts.
  return Object.fromEntries(
    sorts.filter(([key], index) => sorts.findIndex(([other]) => other === key) === index),
  );
}

function sortOf(
  name: string,
  direction: Direction,
  args: Arguments,
  metaSorts: ReadonlyMap<string, MetaSort>,
): [string, Sort] {
  const column = own<string>(COLUMNS, name.replace(/^post_/, ''));
  if (column) return [column, direction];
  if (name === 'none') return ['id', 'asc'];
  if (name === 'relevance' || (name.endsWith('__in') && !isSet(args[name]))) return ['date', direction];
  if (name === 'post__in') return ['id', toIntegers(name, args[name])];
  if (name === 'post_parent__in') return ['parent', toIntegers(name, args[name])];
  if (name === 'post_name__in') return ['slug', toItems(args[name]).map((slug) => toText(name, slug))];

  const first = metaSorts.get('');
  const meta =
    name === 'meta_value' || name === 'meta_value_num' || name === first?.key ? first : metaSorts.get(name);
  if (!meta)
    throw wrong('orderby', name, 'a column, the name of a meta_query clause, or meta_value beside meta_key');
  return [`meta.${meta.key}`, { direction, as: name === 'meta_value_num' ? 'number' : meta.as }];
}
