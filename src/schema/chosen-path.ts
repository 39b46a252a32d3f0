import type { Values } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { t } from '../kernel/translate.js';
import { comparablePath } from './addresses.js';
import { pathShape, RESERVED_SEGMENTS } from './names.js';
import type { PostType } from './post-type.js';
import type { Schema } from './schema.js';

/** The type at the path that its setting names. While that is empty, it stays at its own. */
export function withChosenPath(type: PostType, groups: ReadonlyMap<string, Values>): PostType {
  if (!type.pathFrom) return type;
  const { settings, field, usual } = type.pathFrom;
  const path = readFields(settings.fields, groups.get(settings.name) ?? {})[field];
  if (!path || !pathShape.safeParse(path).success) return type;
  return {
    ...type,
    permalink: `/${path}${type.permalink.slice(usual.length + 1)}`,
    archive: type.archive === usual ? String(path) : type.archive,
  };
}

/** What is wrong with a setting's value as the path of the types that take theirs from it. */
export function pathFault(schema: Schema, group: string, field: string, value: unknown): string | undefined {
  const follows = ({ pathFrom }: PostType): boolean =>
    pathFrom?.settings.name === group && pathFrom.field === field;
  const [first] = schema.typesWhere(follows);
  if (!first?.pathFrom) return undefined;
  const path = comparablePath(String(value || first.pathFrom.usual));
  if (RESERVED_SEGMENTS.has(path.split('/')[0] ?? '')) return t('Quoin uses this address itself.');
  if (!pathShape.safeParse(value ?? '').success || /(^|\/)\.+(\/|$)/.test(path))
    return t('Write it like “cars” or “stock/cars”, with no spaces and no slash at either end.');
  const owner =
    schema.typesWhere(
      (type) =>
        type.public &&
        !follows(type) &&
        (comparablePath(type.archive ?? '') === path ||
          comparablePath(type.permalink).startsWith(`/${path}/%`)),
    )[0] ?? [...schema.taxonomies.values()].find((one) => one.public && comparablePath(one.path) === path);
  return owner && t('This is the address of “{name}”. Choose another.', { name: owner.labels.plural });
}
