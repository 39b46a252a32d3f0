import { isDeepStrictEqual } from 'node:util';
import { joinList } from '../fields/cell.js';
import type { Field, Fields, Values } from '../fields/field.js';
import { labelOf } from '../fields/field-set.js';
import { toList } from '../kernel/check.js';
import type { Issue } from '../kernel/errors.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import type { Column } from './column.js';
import { findReference, writeReference } from './references.js';

type Trail = readonly (readonly [name: string, field: Field])[];

/** A column for each field, and for each part of a group. */
export function fieldColumns(store: Store, fields: Fields, above: Trail = []): Column[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    const trail: Trail = [...above, [name, field]];
    return field.cell.parts ? fieldColumns(store, field.cell.parts, trail) : fieldColumn(store, field, trail);
  });
}

function fieldColumn(store: Store, field: Field, trail: Trail): Column {
  const names = trail.map(([name]) => name);
  const key = names.join('.');
  const whole = field.keys.find(({ suffix }) => suffix === '');
  const target = whole?.target;
  const isComputed = trail.some(([, one]) => one.compute);
  const isQueryable = trail.every(([, one]) => one.options.queryable !== false);
  const isKey = whole && !whole.many && !whole.totalBy && !target && isQueryable && !isComputed;
  const valueIn = (post: Post): unknown =>
    names.reduce<unknown>((values, name) => (values as Values | null)?.[name], post.fields);

  return {
    key,
    label: trail.map(([name, one]) => labelOf(name, one)).join(': '),
    path: ['fields', ...names],
    isFigure: field.cell.isFigure,
    isComputed,
    queryKey: isKey ? `fields.${key}` : undefined,
    empty: null,
    isOpen: (post) => trail[0]?.[1].options.public === true && post.password === '',
    async write(post) {
      if (!target) return field.cell.write(valueIn(post));
      const references = await post.references(...names.slice(0, 1));
      const items = toList((valueIn(post) ?? []) as number).map((id) =>
        writeReference(
          id,
          target.kind === 'user' || target.kind === 'term'
            ? references[target.kind](id)?.name
            : references[target.kind](id)?.title,
        ),
      );
      return field.options.many ? joinList(items) : (items[0] ?? '');
    },
    read: field.cell.read,
    async resolve(value, { as }) {
      if (!target) return value;
      const ids: number[] = [];
      for (const text of toList(value)) ids.push(await findReference(store, target, String(text), as));
      return ids;
    },
    holds(post, input) {
      const issues: Issue[] = [];
      const value = field.read(field.accept(input, undefined, { path: key, issues }));
      return issues.length === 0 && isDeepStrictEqual(value, valueIn(post));
    },
  };
}
